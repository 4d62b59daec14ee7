// A browser's bundle has src/browser/re2.ts in place of this file, by the `browser` field of package.json.
import { RE2JS, RE2JSException } from 're2js';

export type Re2 = Pick<typeof import('re2js'), 'RE2JS' | 'RE2JSException'>;

const library: Re2 = { RE2JS, RE2JSException };

export function re2(): Re2 {
  return library;
}

/** Here it is loaded from the start. */
export async function loadRe2(_isNeeded: () => boolean): Promise<void> {}

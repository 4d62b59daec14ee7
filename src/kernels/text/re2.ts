// A browser's bundle has src/browser/re2.ts in place of this file, by the `browser` field of package.json.
import { regexOf } from './regex-engine.js';

export type Re2 = typeof import('./regex-engine.js');

const library: Re2 = { regexOf };

export function re2(): Re2 {
  return library;
}

/** Here it is loaded from the start. */
export async function loadRe2(_isNeeded: () => boolean): Promise<void> {}

// Takes the place of src/kernels/text/re2.ts, as RE2 is an eighth of what a page would fetch, and half of a worker.
import { messageOf, MillraceError } from '../ir/errors.js';
import type { Re2 } from '../kernels/text/re2.js';

let library: Re2 | undefined;

export function re2(): Re2 {
  if (library) return library;
  throw new MillraceError('unsupported', 'regular expressions are not loaded, as no plan has named one');
}

export async function loadRe2(isNeeded: () => boolean): Promise<void> {
  if (library || !isNeeded()) return;
  try {
    library = await import('../kernels/text/regex-engine.js');
  } catch (cause) {
    throw new MillraceError('io', `cannot load the code for regular expressions: ${messageOf(cause)}`, { cause });
  }
}

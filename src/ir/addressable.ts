import { MillraceError } from './errors.js';

const MAX_OFFSET = 2 ** 31 - 1;
const MAX_ELEMENTS = 2 ** 29;

/** Refuses a total length of values that 32-bit offsets cannot address. */
export function addressable(length: number): number {
  if (length <= MAX_OFFSET) return length;
  throw new MillraceError('limit', 'one batch of a column holds more than 2 GiB of text or binary values');
}

/** Refuses more elements of lists than a buffer of their positions can hold. */
export function addressableElements(count: number): number {
  if (count <= MAX_ELEMENTS) return count;
  throw new MillraceError('limit', `one batch of a column holds more than ${MAX_ELEMENTS} elements of lists`);
}

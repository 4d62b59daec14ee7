import type { TextDictionary } from './chunk.js';
import { sharedBytes } from './shared-bytes.js';

/** Codes take 16 bits, and each thread copies the text into the query's memory. */
export const LARGEST_DICTIONARY = { entries: 2 ** 16, bytes: 2 ** 21 } as const;

/** Ids are only compared for equality, so no result depends on the count. */
let made = 0;

/** Copies the entries between `offsets` to where all threads can read them. Absent if there are none, or too many. */
export function textDictionary(values: Uint8Array, offsets: Int32Array): TextDictionary | undefined {
  const [count, first] = [offsets.length - 1, offsets[0]];
  const length = offsets[count] - first;
  if (count === 0 || count > LARGEST_DICTIONARY.entries || length > LARGEST_DICTIONARY.bytes) return undefined;
  const dictionary = {
    id: ++made,
    values: sharedBytes(length),
    offsets: new Int32Array(sharedBytes(offsets.byteLength).buffer),
  };
  dictionary.values.set(values.subarray(first, first + length));
  for (let entry = 1; entry <= count; entry++) dictionary.offsets[entry] = offsets[entry] - first;
  return dictionary;
}

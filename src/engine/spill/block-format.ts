// A chunk in the spill file: a count of buffers and the length of each, and then the buffers, each padded to 8 bytes.
// Every vector has three: validity, values and offsets. A list or a struct has no values, and gives the number of its
// children, complemented, in the place of their length. The children follow it.
import { type Chunk, NO_VALUES, type Vector, withDescendants } from '../../ir/chunk.js';

const BUFFERS_PER_VECTOR = 3;
const ABSENT = -1;
const PADDINGS = Array.from({ length: 8 }, (_, length) => new Uint8Array(length));

/** What to write, in order. It copies none of the values. */
export function partsOf({ vectors }: Chunk): Uint8Array[] {
  const all = vectors.flatMap(withDescendants);
  const buffers = all.flatMap(buffersOf);
  const lengths = buffers.map((buffer) => buffer?.length ?? ABSENT);
  all.forEach(({ children }, i) => children && (lengths[BUFFERS_PER_VECTOR * i + 1] = ~children.length));
  const header = Int32Array.from([buffers.length].concat(lengths));
  const parts: Uint8Array[] = [];
  for (const buffer of [new Uint8Array(header.buffer), ...buffers]) {
    if (!buffer?.length) continue;
    parts.push(buffer);
    if (buffer.length % 8 !== 0) parts.push(PADDINGS[8 - (buffer.length % 8)]);
  }
  return parts;
}

/** The chunk takes the bytes over. They must start at a multiple of 8. */
export function chunkIn(bytes: Uint8Array, rowCount: number): Chunk {
  const words = (start: number, count: number): Int32Array => new Int32Array(bytes.buffer, start, count);
  const lengths = words(bytes.byteOffset + 4, words(bytes.byteOffset, 1)[0]);
  let at = padded(4 + lengths.byteLength);
  const take = (length: number): Uint8Array | undefined => {
    if (length < 0) return undefined;
    const start = at;
    at += padded(length);
    return bytes.subarray(start, start + length);
  };
  let next = 0;
  const read = (): Vector => {
    const own = lengths.subarray(next, (next += BUFFERS_PER_VECTOR));
    const [validity, values, bounds] = [take(own[0]), take(own[1]), take(own[2])];
    const offsets = bounds && words(bounds.byteOffset, bounds.length / 4);
    if (!values) return { validity, values: NO_VALUES, offsets, children: Array.from({ length: ~own[1] }, read) };
    if (offsets) for (let row = offsets.length - 1; row >= 0; row--) offsets[row] -= offsets[0];
    return { validity, values, offsets };
  };
  const vectors: Vector[] = [];
  while (next < lengths.length) vectors.push(read());
  return { rowCount, vectors };
}

function buffersOf({ validity, values, offsets, children }: Vector): (Uint8Array | undefined)[] {
  if (!offsets) return [validity, children ? undefined : values, undefined];
  const bounds = new Uint8Array(offsets.buffer, offsets.byteOffset, offsets.byteLength);
  return [validity, children ? undefined : values.subarray(offsets[0], offsets.at(-1)), bounds];
}

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

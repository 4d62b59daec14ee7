/** Levels or dictionary indices, of at most 24 bits. */
export type SmallIntegers = Uint8Array | Uint32Array;

/** Packing works on groups of this many values. */
const GROUP = 8;
/** A shorter run is cheaper packed, given the two headers that it adds. */
const MIN_RUN = 24;

export function bitWidthFor(max: number): number {
  return Math.max(1, 32 - Math.clz32(max));
}

/** Parquet's hybrid of runs and bit packing. */
export function encodeRunLength(values: SmallIntegers, bitWidth: number): Uint8Array {
  const count = values.length;
  const out = new Uint8Array(Math.ceil(count / GROUP) * (bitWidth + 2) + 16);
  let at = 0;
  let packedUpTo = 0;
  for (let start = 0; start < count;) {
    const value = values[start];
    let end = start + 1;
    while (end < count && values[end] === value) end++;
    if (end - start < MIN_RUN) {
      start += GROUP;
      continue;
    }
    at = writeVarint(out, pack(out, at, values, packedUpTo, start, bitWidth), 2 * (end - start));
    for (let shift = 0; shift < bitWidth; shift += 8) out[at++] = value >>> shift;
    start = packedUpTo = end;
  }
  return out.subarray(0, pack(out, at, values, packedUpTo, count, bitWidth));
}

/** Only the last call may end within a group, which is padded with zeros. */
function pack(out: Uint8Array, at: number, values: SmallIntegers, start: number, end: number, width: number): number {
  if (start === end) return at;
  const groups = Math.ceil((end - start) / GROUP);
  const first = writeVarint(out, at, 2 * groups + 1);
  let write = first;
  let held = 0;
  let heldBits = 0;
  for (let i = start; i < end; i++) {
    held |= values[i] << heldBits;
    for (heldBits += width; heldBits >= 8; heldBits -= 8, held >>>= 8) out[write++] = held;
  }
  if (heldBits > 0) out[write] = held;
  return first + groups * width;
}

function writeVarint(out: Uint8Array, at: number, value: number): number {
  for (; value >= 0x80; value >>>= 7) out[at++] = value | 0x80;
  out[at] = value;
  return at + 1;
}

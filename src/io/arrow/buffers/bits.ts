/** One byte, 0 or 1, for each of `count` bits from bit `start`, least significant first. */
export function unpackBits(bitmap: Uint8Array, start: number, count: number): Uint8Array {
  const flags = new Uint8Array(count);
  for (let i = 0, bit = start; i < count; i++, bit++) flags[i] = (bitmap[bit >>> 3] >> (bit & 7)) & 1;
  return flags;
}

/** The reverse of `unpackBits`, padded to a multiple of 8 bytes as Arrow asks. */
export function packBits(flags: Uint8Array, count: number): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(count / 64) * 8);
  for (let i = 0; i < count; i++) bitmap[i >>> 3] |= (flags[i] & 1) << (i & 7);
  return bitmap;
}

export function countSet(flags: Uint8Array, count: number): number {
  let set = 0;
  for (let i = 0; i < count; i++) set += flags[i];
  return set;
}

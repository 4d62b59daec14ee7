import { bytesOf } from './views.js';

/** Half-precision floats as single-precision ones, which hold each of them exactly. */
export function widenFloat16(bytes: Uint8Array, count: number): Uint8Array {
  const floats = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    const high = bytes[2 * i + 1];
    const exponent = (high >> 2) & 0x1f;
    const fraction = ((high & 3) << 8) | bytes[2 * i];
    let magnitude = fraction === 0 ? Infinity : NaN;
    if (exponent < 0x1f) magnitude = (exponent === 0 ? fraction : (fraction + 0x400) * (1 << (exponent - 1))) / 2 ** 24;
    floats[i] = high & 0x80 ? -magnitude : magnitude;
  }
  return bytesOf(floats);
}

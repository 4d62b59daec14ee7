import { LAYOUT_WIDTH, layoutOf } from '../../../ir/chunk.js';
import { MillraceError } from '../../../ir/errors.js';
import { type DataType, formatType, rangeOf, withNullable } from '../../../ir/types.js';
import { aligned, bytesOf, wordsOf } from './views.js';

const WORD = 2 ** 32;

/**
 * Signed little-endian integers of `width` bytes (a multiple of 4) in the layout of `type`, a decimal or an
 * interval_day. Throws if one that is not null lies outside the type.
 */
export function fitIntegers(bytes: Uint8Array, width: number, type: DataType, validity?: Uint8Array): Uint8Array {
  const words = wordsOf(bytes);
  const stride = width / 4;
  const { min, max } = rangeOf(type)!;
  // A double settles every value but those within rounding of the bound.
  const surelyInside = Number(max) * (1 - 2 ** -40);
  for (let at = 0; (at = nextBeyond(words, stride, at, surelyInside)) < words.length; at += stride) {
    if (validity?.[at / stride] === 0) continue;
    let value = BigInt(words[at + stride - 1]);
    for (let i = stride - 2; i >= 0; i--) value = (value << 32n) | BigInt(words[at + i] >>> 0);
    if (value < min || value > max) throw outsideType(type, `${type.kind === 'decimal' ? 'unscaled ' : ''}${value}`);
  }
  return resizeIntegers(bytesOf(words), width, LAYOUT_WIDTH[layoutOf(type)]);
}

/** Sign-extends or truncates little-endian integers. Both widths are multiples of 4 bytes. */
export function resizeIntegers(bytes: Uint8Array, fromWidth: number, toWidth: number): Uint8Array {
  if (fromWidth === toWidth) return aligned(bytes, toWidth);
  const source = wordsOf(bytes);
  const from = fromWidth >> 2;
  const to = toWidth >> 2;
  const target = new Int32Array((source.length / from) * to);
  if (to === 2) {
    for (let read = 0, write = 0; write < target.length; read += from, write += 2) {
      target[write] = source[read];
      target[write + 1] = from === 1 ? source[read] >> 31 : source[read + 1];
    }
  } else {
    for (let read = 0, write = 0; write < target.length; read += from, write += to) {
      const sign = source[read + from - 1] >> 31;
      for (let i = 0; i < to; i++) target[write + i] = i < from ? source[read + i] : sign;
    }
  }
  return bytesOf(target);
}

/** For unsigned integers of 128 bits, which would otherwise pass as negative. */
export function refuseTopBit(bytes: Uint8Array, type: DataType, validity?: Uint8Array): void {
  const words = wordsOf(bytesOf(bytes));
  for (let row = 0; 4 * row < words.length; row++) {
    if (words[4 * row + 3] < 0 && validity?.[row] !== 0) throw outsideType(type, '2^127 or more');
  }
}

export function outsideType(type: DataType, found?: string): MillraceError {
  return new MillraceError('invalid_data', `a value does not fit ${formatType(withNullable(type, false))}`, { found });
}

/** The position of the first integer from `start` whose magnitude is about `bound` or more, or the end. */
function nextBeyond(words: Int32Array, stride: number, start: number, bound: number): number {
  let at = start;
  if (stride === 2) {
    while (at < words.length && Math.abs(words[at + 1] * WORD + (words[at] >>> 0)) < bound) at += 2;
    return at;
  }
  for (; at < words.length; at += stride) {
    let value = words[at + stride - 1];
    for (let i = stride - 2; i >= 0; i--) value = value * WORD + (words[at + i] >>> 0);
    if (Math.abs(value) >= bound) break;
  }
  return at;
}

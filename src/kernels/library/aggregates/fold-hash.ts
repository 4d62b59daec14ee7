// The 64-bit foldhash 0.2 of quality, with the seed 0, of a value as Arrow holds it. Text is held as a view.
import { type DataType, isBinary, isText, rangeOf } from '../../../ir/types.js';
import { encodeBytes } from '../../../ir/value-bytes.js';
import { heldAsBigint, toInteger, type Value } from '../../../ir/values.js';

export const START = 0x082efa98ec4e6c89n;
export const FINAL_FACTOR = 0x243f6a8885a308d3n;
export const SEEDS = [
  0xc0ac29b7c97c50ddn,
  0x3f84d5b5b5470917n,
  0x9216d5d98979fb1bn,
  0xd1310ba698dfb5acn,
  0x2ffd72dbd01adfb7n,
  0xb8e1afed6a267e96n,
];

/** A view holds up to this many bytes itself, after their length. */
export const INLINE_BYTES = 12;
/** While more than `above` bytes are left, each of so many lanes takes two words at a time. */
export const STAGES = [
  { lanes: 6, above: 256 },
  { lanes: 4, above: 128 },
];
/** Two lanes take 32 of the last bytes from both ends, and again for each of these lengths that those reach. */
export const TAIL_LENGTHS = [0, 32, 64, 96];

export function isFoldHashed(type: DataType): boolean {
  return rangeOf(type) !== undefined || isText(type) || isBinary(type);
}

/** Of a type with a range. */
export function hashedBits(type: DataType): 32 | 64 | 128 {
  return type.kind === 'decimal' ? 128 : heldAsBigint(type) ? 64 : 32;
}

export function foldHash(value: Value, type: DataType): bigint {
  const hash = rangeOf(type)
    ? ofNumber(BigInt.asUintN(hashedBits(type), toInteger(value)))
    : ofBytes(encodeBytes(value, type));
  return fold(hash, FINAL_FACTOR);
}

function fold(a: bigint, b: bigint): bigint {
  const product = BigInt.asUintN(64, a) * BigInt.asUintN(64, b);
  return BigInt.asUintN(64, product ^ (product >> 64n));
}

function ofNumber(bits: bigint, start = START): bigint {
  return fold(bits ^ start, (bits >> 64n) ^ SEEDS[0]);
}

function ofBytes(bytes: Uint8Array): bigint {
  const length = BigInt(bytes.length);
  if (bytes.length <= INLINE_BYTES) {
    return ofNumber((bytes.reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n) << 32n) | length);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): bigint => view.getBigUint64(at, true);
  const start = BigInt.asUintN(64, ((START << 64n) | START) >> (length % 64n));
  const content =
    bytes.length <= 16 ? fold(start ^ word(0), SEEDS[1] ^ word(bytes.length - 8)) : inLanes(word, bytes.length, start);
  return ofNumber(length, content);
}

function inLanes(word: (at: number) => bigint, end: number, start: bigint): bigint {
  const states = SEEDS.map((seed, lane) => (lane === 0 ? start : start + seed));
  const take = (lane: number, first: number, second: number): void => {
    states[lane] = fold(word(first) ^ states[lane], word(second) ^ SEEDS[0]);
  };
  let at = 0;
  for (const { lanes, above } of STAGES) {
    if (end - at <= above) continue;
    for (; end - at > above; at += 16 * lanes) {
      for (let lane = 0; lane < lanes; lane++) take(lane, at + 8 * lane, at + 8 * (lanes + lane));
    }
    for (const lane of [0, 1]) states[lane] ^= states[lanes - 2 + lane];
  }
  for (const [step, least] of TAIL_LENGTHS.entries()) {
    if (end - at < least) break;
    for (const lane of [0, 1]) take(lane, at + 16 * step + 8 * lane, end - 16 * (step + 1) + 8 * lane);
  }
  return states[0] ^ states[1];
}

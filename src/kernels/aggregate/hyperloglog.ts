import { MillraceError } from '../../ir/errors.js';
import { type Value, valueKey } from '../../ir/values.js';

/**
 * The distinct 52-bit hashes in ascending order while they are few, and then HyperLogLog's registers, with a standard
 * error of 0.8%. Either depends only on the set of values.
 */
export type Sketch = number[] | Uint8Array;

export const REGISTERS = 2 ** 14;
/** The bits of a hash that follow the register's number. */
export const RANK_BITS = 38;
const RANK_VALUES = 2 ** RANK_BITS;
/** As many as fit in the space of the registers. */
export const MOST_HASHES = REGISTERS / 8;

/** The first byte of an encoded sketch. */
export const FORMAT = { hashes: 1, registers: 2 };

export const NOT_A_SKETCH = 'an intermediate value of approx_count_distinct is not a sketch by Millrace';

export function addValue(sketch: Sketch, value: Value): Sketch {
  return addHash(sketch, hashOf(valueKey(value)));
}

export function mergeSketches(sketch: Sketch, later: Sketch): Sketch {
  if (Array.isArray(later)) return later.reduce<Sketch>(addHash, sketch);
  if (Array.isArray(sketch)) return sketch.reduce<Sketch>(addHash, later.slice());
  return sketch.map((rank, i) => Math.max(rank, later[i]));
}

/** Ertl's estimator ("New cardinality estimation algorithms for HyperLogLog sketches"), which needs no bias tables. */
export function estimateCount(sketch: Sketch): number {
  if (Array.isArray(sketch)) return sketch.length;
  let [empty, sum] = [0, 0];
  for (const rank of sketch) {
    if (rank === 0) empty++;
    else sum += 2 ** -rank;
  }
  let share = empty / REGISTERS;
  let correction = share;
  for (let weight = 1; share > 0 && weight < 2 ** 64; weight *= 2) correction += (share *= share) * weight;
  return Math.round((REGISTERS * REGISTERS) / (2 * Math.LN2 * (sum + REGISTERS * correction)));
}

export function encodeSketch(sketch: Sketch): Uint8Array {
  if (!Array.isArray(sketch)) return Uint8Array.of(FORMAT.registers, ...sketch);
  const view = new DataView(new ArrayBuffer(1 + 8 * sketch.length));
  view.setUint8(0, FORMAT.hashes);
  sketch.forEach((hash, i) => view.setFloat64(1 + 8 * i, hash, true));
  return new Uint8Array(view.buffer);
}

export function decodeSketch(bytes: Uint8Array): Sketch {
  const body = bytes.slice(1);
  if (bytes[0] === FORMAT.registers && body.length === REGISTERS && body.every((rank) => rank <= RANK_BITS + 1)) {
    return body;
  }
  if (bytes[0] === FORMAT.hashes && body.length % 8 === 0) {
    const view = new DataView(body.buffer, body.byteOffset);
    const hashes = Array.from({ length: body.length / 8 }, (_, i) => view.getFloat64(8 * i, true));
    if (hashes.every((hash) => Number.isInteger(hash) && hash >= 0 && hash < REGISTERS * RANK_VALUES)) {
      return mergeSketches([], hashes);
    }
  }
  throw new MillraceError('execution', NOT_A_SKETCH);
}

export function addHash(sketch: Sketch, hash: number): Sketch {
  if (!Array.isArray(sketch)) {
    const register = Math.floor(hash / RANK_VALUES);
    const rest = hash - register * RANK_VALUES;
    const zeros = rest >= 64 ? Math.clz32(rest / 64) : 6 + Math.clz32(rest);
    sketch[register] = Math.max(sketch[register], zeros + 1);
    return sketch;
  }
  let [low, high] = [0, sketch.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sketch[middle] < hash) low = middle + 1;
    else high = middle;
  }
  if (sketch[low] !== hash) sketch.splice(low, 0, hash);
  return sketch.length > MOST_HASHES ? sketch.reduce<Sketch>(addHash, new Uint8Array(REGISTERS)) : sketch;
}

/** Two words that feed each other, so that a collision needs all 64 bits to agree. */
function hashOf(key: string): number {
  let [high, low] = [0x9e3779b9, key.length];
  for (let i = 0; i < key.length; i++) {
    low = scramble(low ^ key.charCodeAt(i)) + high;
    high = scramble(high + low);
  }
  return (high >>> 0) * 2 ** 20 + (scramble(low) >>> 12);
}

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

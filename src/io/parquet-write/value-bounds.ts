import { bytesOf, wordsOf } from '../arrow/buffers/views.js';
import type { LeafFormat } from './leaf-format.js';
import { startOf, type StoredValues } from './stored-values.js';

/** In the physical type. They share no memory with the values. */
export interface Bounds {
  readonly min: Uint8Array;
  readonly max: Uint8Array;
  /** Whether the bound is one of the values, and not a shortened one. */
  readonly minIsExact: boolean;
  readonly maxIsExact: boolean;
}

/** Keeps the footer small. */
const MAX_BOUND_BYTES = 64;

export function valueBounds(values: StoredValues, { physical, order }: LeafFormat): Bounds | undefined {
  if (values.count === 0 || order === 'none') return undefined;
  if (order === 'float') return floatBounds(values);
  const extremes = physical === 'INT32' || physical === 'INT64' ? integerExtremes : byteExtremes;
  const [min, max] = extremes(values, order === 'signed').map((index) =>
    values.bytes.subarray(startOf(values, index), startOf(values, index + 1)),
  );
  const [minIsExact, maxIsExact] = [min.length <= MAX_BOUND_BYTES, max.length <= MAX_BOUND_BYTES];
  if (!maxIsExact && physical !== 'BYTE_ARRAY') return undefined;
  const lower = minIsExact ? min : prefix(min, order === 'text');
  const upper = maxIsExact ? max : successor(prefix(max, order === 'text'), order === 'text');
  return upper && { min: new Uint8Array(lower), max: new Uint8Array(upper), minIsExact, maxIsExact };
}

export function countNaNs(values: StoredValues): number {
  const floats = floatsOf(values);
  let count = 0;
  for (let i = 0; i < floats.length; i++) if (Number.isNaN(floats[i])) count++;
  return count;
}

function floatsOf({ bytes: { buffer, byteOffset }, width, count }: StoredValues): Float32Array | Float64Array {
  return width === 4 ? new Float32Array(buffer, byteOffset, count) : new Float64Array(buffer, byteOffset, count);
}

function floatBounds(values: StoredValues): Bounds | undefined {
  const floats = floatsOf(values);
  let [min, max] = [Infinity, -Infinity];
  for (let i = 0; i < floats.length; i++) {
    const x = floats[i];
    // Bounds may not be NaN, and without it they mislead readers that order NaN above every number.
    if (Number.isNaN(x)) return undefined;
    if (x < min) min = x;
    if (x > max) max = x;
  }
  const stored = (x: number): Uint8Array => bytesOf(values.width === 4 ? Float32Array.of(x) : Float64Array.of(x));
  // The format asks for bounds that take in both zeros.
  return { min: stored(min === 0 ? -0 : min), max: stored(max === 0 ? 0 : max), minIsExact: true, maxIsExact: true };
}

/** The indices of the least and the greatest value. */
function integerExtremes({ bytes, width, count }: StoredValues, signed: boolean): [number, number] {
  const words = wordsOf(bytes);
  const wide = width >> 3;
  // Flipping the top bit turns unsigned order into signed order.
  const flip = signed ? 0 : 1 << 31;
  const less = (a: number, b: number): boolean => {
    const x = words[(a << wide) + wide] ^ flip;
    const y = words[(b << wide) + wide] ^ flip;
    return x < y || (x === y && words[a << wide] >>> 0 < words[b << wide] >>> 0);
  };
  let [min, max] = [0, 0];
  for (let i = 1; i < count; i++) {
    if (less(i, min)) min = i;
    else if (less(max, i)) max = i;
  }
  return [min, max];
}

function byteExtremes(values: StoredValues, signed: boolean): [number, number] {
  const { bytes, count } = values;
  const less = (a: number, b: number): boolean => {
    const x = startOf(values, a);
    const y = startOf(values, b);
    const xLength = startOf(values, a + 1) - x;
    const yLength = startOf(values, b + 1) - y;
    for (let i = 0; i < xLength && i < yLength; i++) {
      if (bytes[x + i] === bytes[y + i]) continue;
      const flip = signed && i === 0 ? 0x80 : 0;
      return (bytes[x + i] ^ flip) < (bytes[y + i] ^ flip);
    }
    return xLength < yLength;
  };
  let [min, max] = [0, 0];
  for (let i = 1; i < count; i++) {
    if (less(i, min)) min = i;
    else if (less(max, i)) max = i;
  }
  return [min, max];
}

function continuesCharacter(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

function prefix(value: Uint8Array, isText: boolean): Uint8Array {
  let end = MAX_BOUND_BYTES;
  while (isText && continuesCharacter(value[end])) end--;
  return value.subarray(0, end);
}

/** A value above all that start with `start`. Text stays valid UTF-8. */
function successor(start: Uint8Array, isText: boolean): Uint8Array | undefined {
  for (let last = start.length - 1; last >= 0; last--) {
    const byte = start[last];
    const canRise = isText ? !continuesCharacter(start[last + 1]) && byte !== 0x7f && byte !== 0xbf : byte !== 0xff;
    if (canRise) return Uint8Array.of(...start.subarray(0, last), byte + 1);
  }
  return undefined;
}

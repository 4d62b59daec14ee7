import { countSet } from '../arrow/buffers/bits.js';
import { damaged } from './damage.js';
import { decodeLevels, decodeRuns } from './run-length.js';

/** The repetition or definition levels of a page. */
export interface StoredLevels {
  readonly bytes: Uint8Array;
  /** In the deprecated BIT_PACKED encoding, not in runs. */
  readonly isBitPacked: boolean;
}

export function levelWidth(max: number): number {
  return 32 - Math.clz32(max);
}

export function readLevels(stored: StoredLevels | undefined, max: number, count: number): Int32Array {
  if (!stored) return new Int32Array(count);
  const { bytes, isBitPacked } = stored;
  const width = levelWidth(max);
  const levels = isBitPacked ? unpackFromHighBit(bytes, width, count) : decodeRuns(bytes, width, count).slice();
  for (let i = 0; i < count; i++) if (levels[i] > max) throw damaged('a level is deeper than its column');
  return levels;
}

/** The definition levels of a leaf in no list. There need be no validity if all rows are present. */
export function readValidity(
  stored: StoredLevels | undefined,
  max: number,
  count: number,
): { validity?: Uint8Array; present: number } {
  if (!stored) return { present: count };
  if (max === 1 && !stored.isBitPacked) return decodeLevels(stored.bytes, count);
  const levels = readLevels(stored, max, count);
  const validity = new Uint8Array(count);
  for (let i = 0; i < count; i++) validity[i] = levels[i] === max ? 1 : 0;
  if (!validity.includes(0)) return { present: count };
  return { validity, present: countSet(validity, count) };
}

function unpackFromHighBit(bytes: Uint8Array, width: number, count: number): Int32Array {
  const levels = new Int32Array(count);
  for (let i = 0, bit = 0; i < count; i++) {
    for (const end = bit + width; bit < end; bit++) {
      levels[i] = (levels[i] << 1) | ((bytes[bit >>> 3] >> (7 - (bit & 7))) & 1);
    }
  }
  return levels;
}

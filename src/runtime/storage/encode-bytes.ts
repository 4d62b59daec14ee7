import type { Piece } from '../../ir/chunk.js';
import { type DataType, isText } from '../../ir/types.js';
import { decodeText } from '../../ir/value-bytes.js';
import { compareValues } from '../../ir/values.js';
import { DistinctCounter } from './distinct-counter.js';
import { concatenate, countNulls, type Steps, type StoredColumn, textOf } from './stored-column.js';

/** A query applies its functions to every entry while it compiles, so a dictionary must stay small. */
const MOST_ENTRIES = 1024;
const LONGEST_ENTRY = 256;

/** Stores text with few distinct values as codes into a sorted dictionary, and all else as it is. */
export function* encodeBytesColumn(pieces: readonly Piece[], type: DataType): Steps<StoredColumn> {
  const nullCount = countNulls(pieces);
  const hasNulls = nullCount > 0;
  const coded = isText(type) ? yield* dictionaryCodes(pieces) : undefined;
  if (!coded) {
    const statistics = { nullCount, distinctCount: yield* estimateDistinct(pieces) };
    return {
      segments: yield* concatenate(pieces, 'bytes', textOf),
      encoding: { layout: 'bytes', hasNulls },
      statistics,
    };
  }
  const dictionary = coded.entries.toSorted(compareValues);
  const ranks = Uint16Array.from(coded.entries, (entry) => dictionary.indexOf(entry));
  const layout = dictionary.length > 256 ? 'u16' : 'u8';
  const convert = (_: Piece, index: number): Uint8Array => {
    const codes = coded.codes[index];
    for (let row = 0; row < codes.length; row++) codes[row] = ranks[codes[row]];
    return layout === 'u8' ? new Uint8Array(codes) : new Uint8Array(codes.buffer);
  };
  const statistics = { min: dictionary[0], max: dictionary.at(-1), nullCount, distinctCount: dictionary.length };
  return {
    segments: yield* concatenate(pieces, layout, convert),
    encoding: { layout, hasNulls, dictionary },
    statistics,
  };
}

/** Codes in order of first appearance. Absent if there is no value, or too many. */
function* dictionaryCodes(pieces: readonly Piece[]): Steps<{ entries: string[]; codes: Uint16Array[] } | undefined> {
  const builder = new DictionaryBuilder();
  const codes: Uint16Array[] = [];
  for (const piece of pieces) {
    const encoded = builder.encode(piece);
    if (!encoded) return undefined;
    codes.push(encoded);
    yield;
  }
  const entries = builder.entries.map((entry) => decodeText(entry, 0, entry.length));
  return entries.length > 0 ? { entries, codes } : undefined;
}

class DictionaryBuilder {
  readonly entries: Uint8Array[] = [];
  private readonly slots = new Int16Array(4 * MOST_ENTRIES).fill(-1);

  encode({ rowCount, vector: { values, offsets, validity } }: Piece): Uint16Array | undefined {
    const codes = new Uint16Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      if (validity?.[row] === 0) continue;
      const code = this.codeOf(values, offsets![row], offsets![row + 1]);
      if (code < 0) return undefined;
      codes[row] = code;
    }
    return codes;
  }

  private codeOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots, entries } = this;
    if (end - start > LONGEST_ENTRY) return -1;
    for (let slot = hashOf(bytes, start, end) >>> 16; ; slot++) {
      const code = slots[slot & (slots.length - 1)];
      if (code < 0) {
        if (entries.length === MOST_ENTRIES) return -1;
        return (slots[slot & (slots.length - 1)] = entries.push(new Uint8Array(bytes.subarray(start, end))) - 1);
      }
      const entry = entries[code];
      let matched = entry.length === end - start ? 0 : -1;
      while (matched >= 0 && matched < entry.length && entry[matched] === bytes[start + matched]) matched++;
      if (matched === entry.length) return code;
    }
  }
}

function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x9e3779b1);
  return hash;
}

function* estimateDistinct(pieces: readonly Piece[]): Steps<number> {
  const counter = new DistinctCounter();
  for (const piece of pieces) {
    addValues(counter, piece);
    yield;
  }
  return counter.estimate();
}

function addValues(counter: DistinctCounter, { rowCount, vector: { values, offsets, validity } }: Piece): void {
  for (let row = 0; row < rowCount; row++)
    if (validity?.[row] !== 0) counter.add(hashOf(values, offsets![row], offsets![row + 1]));
}

import type { Piece } from '../../ir/chunk.js';
import { LARGEST_DICTIONARY, textDictionary } from '../../ir/text-dictionary.js';
import { type DataType, isText } from '../../ir/types.js';
import { decodeText } from '../../ir/value-bytes.js';
import { compareValues } from '../../ir/values.js';
import { DictionaryBuilder, hashOf } from './dictionary-builder.js';
import { DistinctCounter } from './distinct-counter.js';
import { concatenate, countNulls, type Steps, type StoredColumn, textOf } from './stored-column.js';

/** A query applies its functions to every entry of a sorted dictionary while it compiles, so that must stay small. */
const LARGEST_SORTED = { entries: 1024, entryBytes: 256 };
/** A larger dictionary pays where an entry serves this many rows. */
const LEAST_REPEATS = 2;

interface Coded {
  readonly values: Uint8Array;
  readonly offsets: Int32Array;
  /** For each piece. */
  readonly codes: readonly Uint16Array[];
}

/** Stores text whose values repeat as codes into a dictionary, which is sorted if it is small, and all else as it is. */
export function* encodeBytesColumn(pieces: readonly Piece[], type: DataType): Steps<StoredColumn> {
  const nullCount = countNulls(pieces);
  const hasNulls = nullCount > 0;
  const valueCount = pieces.reduce((sum, { rowCount }) => sum + rowCount, -nullCount);
  const coded = isText(type) && valueCount > 0 ? yield* dictionaryCodes(pieces, valueCount) : undefined;
  if (!coded) {
    const statistics = { nullCount, distinctCount: yield* estimateDistinct(pieces) };
    return {
      segments: yield* concatenate(pieces, 'bytes', textOf),
      encoding: { layout: 'bytes', hasNulls },
      statistics,
    };
  }
  if (isSmall(coded)) return yield* withSortedDictionary(pieces, coded, nullCount);
  const dictionary = textDictionary(coded.values, coded.offsets);
  const segments = yield* concatenate(pieces, 'u16', (_, index) => new Uint8Array(coded.codes[index].buffer));
  return {
    segments: segments.map(({ rowCount, vector }) => ({ rowCount, vector: { ...vector, dictionary } })),
    encoding: { layout: 'bytes', hasNulls, carriesDictionary: true },
    statistics: { nullCount, distinctCount: coded.offsets.length - 1 },
  };
}

/** Absent if there are too many distinct values. */
function* dictionaryCodes(pieces: readonly Piece[], valueCount: number): Steps<Coded | undefined> {
  const worthwhile = Math.max(LARGEST_SORTED.entries, Math.floor(valueCount / LEAST_REPEATS));
  const builder = new DictionaryBuilder(Math.min(LARGEST_DICTIONARY.entries, worthwhile));
  const codes: Uint16Array[] = [];
  for (const piece of pieces) {
    const encoded = builder.encode(piece);
    if (!encoded) return undefined;
    codes.push(encoded);
    yield;
  }
  return { ...builder.entries, codes };
}

function isSmall({ offsets }: Coded): boolean {
  return (
    offsets.length - 1 <= LARGEST_SORTED.entries &&
    offsets.every((end, entry) => entry === 0 || end - offsets[entry - 1] <= LARGEST_SORTED.entryBytes)
  );
}

function* withSortedDictionary(pieces: readonly Piece[], coded: Coded, nullCount: number): Steps<StoredColumn> {
  const { values, offsets } = coded;
  const entries = Array.from(offsets.subarray(1), (end, entry) => decodeText(values, offsets[entry], end));
  const dictionary = entries.toSorted(compareValues);
  const ranks = Uint16Array.from(entries, (entry) => dictionary.indexOf(entry));
  const layout = dictionary.length > 256 ? 'u16' : 'u8';
  const convert = (_: Piece, index: number): Uint8Array => {
    const codes = coded.codes[index];
    for (let row = 0; row < codes.length; row++) codes[row] = ranks[codes[row]];
    return layout === 'u8' ? new Uint8Array(codes) : new Uint8Array(codes.buffer);
  };
  const statistics = { min: dictionary[0], max: dictionary.at(-1), nullCount, distinctCount: dictionary.length };
  return {
    segments: yield* concatenate(pieces, layout, convert),
    encoding: { layout, hasNulls: nullCount > 0, dictionary },
    statistics,
  };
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

import { layoutOf } from '../../ir/chunk.js';
import type { Encoding } from '../../ir/table.js';
import { contains, type DataType, INTEGER_RANGES, type Range } from '../../ir/types.js';
import { compareValues } from '../../ir/values.js';

/** What a file claims of all the values of a column. */
export interface ColumnFacts {
  readonly hasNulls: boolean;
  /** There is nothing but nulls. */
  readonly isEmpty?: boolean;
  readonly range?: Range;
  /** Each text is one of these. */
  readonly entries?: ReadonlySet<string>;
}

/** A query applies its functions to every entry while it compiles, so a dictionary must stay small. */
export const MOST_ENTRIES = 1024;
const NARROWEST_FIRST = ['u8', 'i8', 'u16', 'i16', 'i32', 'u32', 'i64'] as const;

/** The tightest encoding that suits a column in each of its files. */
export function encodingOf(files: readonly ColumnFacts[], type: DataType): Encoding {
  const hasNulls = files.some((facts) => facts.hasNulls);
  const filled = files.filter(({ isEmpty }) => !isEmpty);
  const range = unionOfRanges(filled.map((facts) => facts.range));
  const narrow = range && NARROWEST_FIRST.find((layout) => contains(INTEGER_RANGES[layout], range));
  if (narrow) return { layout: narrow, hasNulls, range };
  const entries = new Set(filled.every((facts) => facts.entries) ? filled.flatMap((facts) => [...facts.entries!]) : []);
  if (entries.size === 0 || entries.size > MOST_ENTRIES) return { layout: layoutOf(type), hasNulls };
  return { layout: entries.size > 256 ? 'u16' : 'u8', hasNulls, dictionary: [...entries].sort(compareValues) };
}

/** Undefined unless there are some, and all are known. */
export function unionOfRanges(ranges: readonly (Range | undefined)[]): Range | undefined {
  if (ranges.length === 0 || !ranges.every((range) => range !== undefined)) return undefined;
  return ranges.reduce((a, b) => ({ min: a.min < b.min ? a.min : b.min, max: a.max > b.max ? a.max : b.max }));
}

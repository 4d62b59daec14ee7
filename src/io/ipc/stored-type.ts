import * as arrow from 'apache-arrow';
import { bounded, damaged } from './damage.js';
import type { FlatTable } from './flat-table.js';

/** A type with no children. */
export interface FlatType {
  readonly kind: 'null' | 'bits' | 'fixed' | 'runs' | 'views';
  readonly arrowType: arrow.DataType;
  /** Bytes for each value; for `runs`, for each offset. */
  readonly width: number;
  /** Polars' integers of 128 bits, which Arrow lacks. They have the layout of a decimal. */
  readonly int128?: 'signed' | 'unsigned';
}

/** How an array is laid out, apart from its children. */
export type StoredType =
  | FlatType
  | { readonly kind: 'list' | 'map' | 'list view'; readonly width: number }
  | { readonly kind: 'fixed list'; readonly size: number }
  | { readonly kind: 'struct' | 'run ends' | 'sparse union' | 'dense union' };

const MAX_SIZE = 2 ** 31 - 1;

const fixed = (arrowType: arrow.DataType, width: number): FlatType => ({ kind: 'fixed', arrowType, width });
const runs = (arrowType: arrow.DataType, width: number): FlatType => ({ kind: 'runs', arrowType, width });
const views = (arrowType: arrow.DataType): FlatType => ({ kind: 'views', arrowType, width: 16 });

/** By the number of the type in Schema.fbs. Each reader asks for the type's parameters only if it has any. */
const READERS: Readonly<Record<number, ((parameters: () => FlatTable) => StoredType) | undefined>> = {
  1: () => ({ kind: 'null', arrowType: new arrow.Null(), width: 0 }),
  2: (parameters) => {
    const table = parameters();
    if (table.int(0) !== 128) return integerType(table);
    return { ...fixed(new arrow.Decimal(0, 38, 128), 16), int128: table.byte(1) ? 'signed' : 'unsigned' };
  },
  3: (parameters) => {
    const precision = bounded(parameters().short(0), 2, 'the precision of a float');
    return fixed(new arrow.Float(precision), 2 << precision);
  },
  4: () => runs(new arrow.Binary(), 4),
  5: () => runs(new arrow.Utf8(), 4),
  6: () => ({ kind: 'bits', arrowType: new arrow.Bool(), width: 0 }),
  7: (parameters) => {
    const table = parameters();
    const bits = bitWidth(table.int(2, 128), [32, 64, 128, 256]);
    return fixed(new arrow.Decimal(table.int(1), table.int(0), bits), bits / 8);
  },
  8: (parameters) => {
    const unit = bounded(parameters().short(0, 1), 1, 'the unit of a date');
    return fixed(new arrow.Date_(unit), 4 << unit);
  },
  9: (parameters) => {
    const unit = timeUnit(parameters(), arrow.TimeUnit.MILLISECOND);
    const bits = bitWidth(parameters().int(1, 32), [unit < arrow.TimeUnit.MICROSECOND ? 32 : 64] as const);
    return fixed(new arrow.Time(unit, bits), bits / 8);
  },
  10: (parameters) =>
    fixed(new arrow.Timestamp(timeUnit(parameters(), arrow.TimeUnit.SECOND), parameters().string(1)), 8),
  11: (parameters) => {
    const unit = bounded(parameters().short(0), 2, 'the unit of an interval');
    return fixed(new arrow.Interval(unit), 4 << unit);
  },
  12: () => ({ kind: 'list', width: 4 }),
  13: () => ({ kind: 'struct' }),
  14: (parameters) => ({ kind: parameters().short(0) ? 'dense union' : 'sparse union' }),
  15: (parameters) => {
    const width = bounded(parameters().int(0), MAX_SIZE, 'the width of a binary type');
    return fixed(new arrow.FixedSizeBinary(width), width);
  },
  16: (parameters) => ({ kind: 'fixed list', size: bounded(parameters().int(0), MAX_SIZE, 'the size of a list') }),
  17: () => ({ kind: 'map', width: 4 }),
  18: (parameters) => fixed(new arrow.Duration(timeUnit(parameters(), arrow.TimeUnit.MILLISECOND)), 8),
  19: () => runs(new arrow.LargeBinary(), 8),
  20: () => runs(new arrow.LargeUtf8(), 8),
  21: () => ({ kind: 'list', width: 8 }),
  22: () => ({ kind: 'run ends' }),
  23: () => views(new arrow.BinaryView()),
  24: () => views(new arrow.Utf8View()),
  25: () => ({ kind: 'list view', width: 4 }),
  26: () => ({ kind: 'list view', width: 8 }),
};

export function readStoredType(id: number, parameters: () => FlatTable): StoredType {
  const read = READERS[id];
  // Without the number of its buffers, the columns after this one cannot be found either.
  if (!read) throw damaged(`a field has the unknown type ${id}`);
  return read(parameters);
}

/** Without parameters, the default type of a dictionary's indices. */
export function integerType(parameters: FlatTable | undefined): FlatType {
  if (!parameters) return fixed(new arrow.Int32(), 4);
  const bits = bitWidth(parameters.int(0), [8, 16, 32, 64] as const);
  return fixed(new arrow.Int(parameters.byte(1) !== 0, bits), bits / 8);
}

function timeUnit(parameters: FlatTable, absent: arrow.TimeUnit): arrow.TimeUnit {
  return bounded(parameters.short(0, absent), arrow.TimeUnit.NANOSECOND, 'a unit of time');
}

function bitWidth<T extends number>(bits: number, allowed: readonly T[]): T {
  if (!allowed.includes(bits as T)) throw damaged(`a type is ${bits} bits wide, not ${allowed.join(' or ')}`);
  return bits as T;
}

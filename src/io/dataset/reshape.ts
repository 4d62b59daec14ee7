import type { ArrowForm } from '../../ir/arrow-form.js';
import { type Chunk, fieldOf, type Layout, layoutTreeOf, sliceChunk, type Vector } from '../../ir/chunk.js';
import { isValueError, MillraceError } from '../../ir/errors.js';
import { type DataType, formatType, isText, sameType } from '../../ir/types.js';
import { type Value, valueKey } from '../../ir/values.js';
import { vectorFromValues } from '../../ir/vector-values.js';
import { withZone } from '../../ir/zones.js';
import { conversion, converter } from '../../values/conversion.js';
import { gather } from '../arrow/buffers/gather.js';
import { convertLeaves } from './convert-leaves.js';
import { realign } from './realign.js';

/** Where one of a dataset's columns comes from in one file. `at` is a position among the vectors that are read. */
export type ColumnShape = { readonly type: DataType } & (
  | { readonly kind: 'stored'; readonly at: number; readonly layout?: Layout }
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'member'; readonly whole: ColumnShape; readonly path: readonly number[] }
  | ConvertedShape
);

interface ConvertedShape {
  readonly kind: 'converted';
  readonly at: number;
  readonly from: DataType;
  readonly form?: ArrowForm;
  /** Whether a value that would be rounded is an error. */
  readonly isExact: boolean;
  readonly place: string;
}

/** How a file's chunks become the dataset's. It survives a structured clone. */
export interface Shape {
  readonly columns: readonly ColumnShape[];
  readonly batchRows?: number;
}

export const RESHAPING_READER = 'reshaping';

/** The descriptor of a file's deferred split whose chunks need a shape. */
export interface ReshapedSplit {
  readonly reader: string;
  readonly descriptor: unknown;
  readonly shape: Shape;
}

export function* reshape(chunk: Chunk, { columns, batchRows }: Shape): Generator<Chunk> {
  const { rowCount } = chunk;
  const made = new Map<ColumnShape, Vector>();
  const make = (column: ColumnShape): Vector => {
    if (column.kind === 'constant') return constantVector(column.value, column.type, rowCount);
    if (column.kind === 'member') return column.path.reduce<Vector>(fieldOf, vectorOf(column.whole));
    const stored = chunk.vectors[column.at];
    return column.kind === 'stored' ? stored : convert(stored, rowCount, column, column.type);
  };
  const vectorOf = (column: ColumnShape): Vector => made.get(column) ?? made.set(column, make(column)).get(column)!;
  const vectors = columns.map(vectorOf);
  const layouts = columns.map((column) =>
    layoutTreeOf(column.type, column.kind === 'stored' ? column.layout : undefined),
  );
  const step = batchRows ?? rowCount;
  for (let start = 0; start < rowCount; start += step) {
    yield sliceChunk({ rowCount, vectors }, layouts, start, Math.min(start + step, rowCount));
  }
}

export function constantVector(value: Value, type: DataType, rowCount: number): Vector {
  const one = vectorFromValues([value], type);
  if (one.children) return gather(one, layoutTreeOf(type), new Int32Array(rowCount));
  const width = one.values.length;
  const values = new Uint8Array(width * rowCount);
  if (rowCount > 0) values.set(one.values);
  for (let filled = width; filled < values.length; filled *= 2) values.copyWithin(filled, 0, filled);
  const offsets = one.offsets && new Int32Array(rowCount + 1).map((_, row) => row * width);
  return { validity: one.validity && new Uint8Array(rowCount), values, offsets };
}

function convert(
  vector: Vector,
  rowCount: number,
  { from, form, isExact, place }: ConvertedShape,
  to: DataType,
): Vector {
  const { type: aligned, move } = realign(from, form, to);
  // A stored time without a zone counts from UTC's midnight, whatever zone other files have.
  const target = isText(from) ? to : withZone(to, undefined);
  const isChecked = isExact && !sameType(aligned, to) && conversion(target, aligned) !== undefined;
  const leafConverter = (source: DataType, wanted: DataType): ((value: Value) => Value) => {
    const forth = converter(source, wanted);
    if (!isChecked) return forth;
    const back = converter(wanted, source);
    return (stored) => {
      const value = forth(stored);
      if (valueKey(back(value)) === valueKey(stored)) return value;
      const details = { found: formatType(from), expected: formatType(to), place };
      throw new MillraceError('invalid_data', "a value would be rounded to fit the dataset's type", details);
    };
  };
  try {
    return convertLeaves(move ? move(vector, rowCount) : vector, rowCount, aligned, target, leafConverter);
  } catch (cause) {
    throw isValueError(cause) ? new MillraceError('invalid_data', (cause as Error).message, { place, cause }) : cause;
  }
}

import * as arrow from 'apache-arrow';
import { bindCondition } from '../../compiler/declare/bind-expr.js';
import { typedLiteral } from '../../compiler/declare/bind-literal.js';
import { describeValue } from '../../compiler/declare/check-options.js';
import type { Expr, LiteralValue } from '../../compiler/declare/expr.js';
import { typeFromArrow } from '../../io/arrow/arrow-types.js';
import { gather, nullVector } from '../../io/arrow/buffers/gather.js';
import { chunkFromBatch } from '../../io/arrow/from-arrow.js';
import { vectorFromData } from '../../io/arrow/vector-from-data.js';
import { layoutTreeOf, type Vector } from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import { MillraceError, placed } from '../../ir/errors.js';
import type { Expression } from '../../ir/expressions.js';
import { type Bounds, boundsOfConstant, type Guarantee, type ScanFilter } from '../../ir/guarantee.js';
import type { Split } from '../../ir/table.js';
import { type DataType, type Field, formatType, sameType, withNullable } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { vectorFromValues } from '../../ir/vector-values.js';
import type { UserFunctions } from '../../kernels/user-functions.js';

/** A batch whose constant columns take no room, and of whose rows something may be known. */
export interface ColumnBatch {
  readonly length: number;
  /** Every column of the source, by name: a vector of `length` values, or the one value of all rows. */
  readonly columns: Readonly<Record<string, arrow.Vector | LiteralValue>>;
  /** True for every row. It is trusted, not checked. Reuse one expression for many batches, so that it is bound once. */
  readonly guarantee?: Expr;
}

export type SourceBatch = arrow.RecordBatch | ColumnBatch;

/** Checks the batches of one source, and turns them into splits. */
export class BatchReader {
  readonly #facts = new WeakMap<Expr, Expression>();

  constructor(
    private readonly table: string,
    private readonly fields: readonly Field[],
    private readonly functions: UserFunctions,
  ) {}

  /** Nothing for a batch that is empty, or that its guarantee rules out. */
  split(batch: SourceBatch, selected: readonly number[], filter: ScanFilter | undefined): Split | undefined {
    if (!isColumnBatch(batch)) {
      const chunk = chunkFromBatch(batch, this.fields, selected, this.table);
      return chunk.rowCount > 0 ? { kind: 'chunk', chunk } : undefined;
    }
    const { length, columns } = batch;
    const scalars = this.#check(batch);
    const guarantee = this.#guaranteeOf(batch, scalars);
    if (length === 0 || (guarantee && filter?.excludes(guarantee))) return undefined;
    const vectors = selected.map((index) => {
      const { name, type } = this.fields[index];
      try {
        if (scalars.has(index)) return broadcast(scalars.get(index)!, type, length);
        const parts = (columns[name] as arrow.Vector).data.map((data) => ({
          rowCount: data.length,
          vector: vectorFromData(data, type),
        }));
        return concatVectors(parts, layoutTreeOf(type));
      } catch (error) {
        throw placed(error, this.#placeOf(name));
      }
    });
    return { kind: 'chunk', chunk: { rowCount: length, vectors }, guarantee };
  }

  /** Compares the batch with the schema, and gives its scalars by position. */
  #check({ length, columns }: ColumnBatch): Map<number, Value> {
    if (!Number.isSafeInteger(length) || length < 0) {
      const details = { place: `table "${this.table}"`, found: describeValue(length), expected: 'a whole number' };
      throw new MillraceError('invalid_data', 'a batch has a wrong length', details);
    }
    const scalars = new Map<number, Value>();
    for (const [index, { name, type }] of this.fields.entries()) {
      const column = Object.hasOwn(columns, name) ? columns[name] : undefined;
      if (column === undefined) throw this.#mismatch(name, 'no such column', typeText(type));
      if (!isVector(column)) scalars.set(index, this.#scalar(column, this.fields[index]));
      else if (column.length !== length) throw this.#mismatch(name, `${column.length} rows`, `${length}`);
      else if (!holds(column, type)) throw this.#mismatch(name, String(column.type), typeText(type));
    }
    const extra = Object.keys(columns).find((key) => !this.fields.some(({ name }) => name === key));
    if (extra !== undefined) throw this.#mismatch(extra, 'an extra column', `${this.fields.length} columns`);
    return scalars;
  }

  #scalar(given: LiteralValue, { name, type }: Field): Value {
    try {
      return typedLiteral(given, type, name).value;
    } catch (error) {
      throw error instanceof MillraceError ? this.#mismatch(name, describeValue(given), typeText(type)) : error;
    }
  }

  #guaranteeOf({ guarantee }: ColumnBatch, scalars: ReadonlyMap<number, Value>): Guarantee | undefined {
    if (guarantee === undefined && scalars.size === 0) return undefined;
    const bounds = new Map<number, Bounds>();
    for (const [index, value] of scalars) bounds.set(index, boundsOfConstant(value));
    if (guarantee === undefined) return { bounds };
    if (!this.#facts.has(guarantee)) {
      const columns = this.fields.map((field, id) => ({ ...field, id }));
      const fact = bindCondition(guarantee, columns, this.functions, `table "${this.table}", guarantee`);
      this.#facts.set(guarantee, fact);
    }
    return { bounds, fact: this.#facts.get(guarantee) };
  }

  #mismatch(column: string, found: string, expected: string): MillraceError {
    const details = { place: this.#placeOf(column), found, expected };
    return new MillraceError('invalid_data', "a batch does not match its table's schema", details);
  }

  #placeOf(column: string): string {
    return `table "${this.table}", column "${column}"`;
  }
}

function isColumnBatch(batch: SourceBatch): batch is ColumnBatch {
  const columns = (batch as Partial<ColumnBatch> | null | undefined)?.columns;
  return typeof columns === 'object' && columns !== null;
}

function isVector(column: arrow.Vector | LiteralValue): column is arrow.Vector {
  return Array.isArray((column as Partial<arrow.Vector> | null)?.data);
}

function holds(column: arrow.Vector, type: DataType): boolean {
  const stored = column.type as arrow.DataType;
  if (stored.typeId === arrow.Type.Null) return true;
  const read = typeFromArrow(stored);
  // A vector lacks the field metadata that marks a UUID.
  if (type.kind === 'uuid') return read?.kind === 'fixedbinary' && read.length === 16;
  return read !== undefined && sameType(read, type);
}

function broadcast(value: Value, type: DataType, length: number): Vector {
  if (value === null) return nullVector(layoutTreeOf(type), length);
  return gather(vectorFromValues([value], type), layoutTreeOf(type), new Int32Array(length));
}

function typeText(type: DataType): string {
  return formatType(withNullable(type, false));
}

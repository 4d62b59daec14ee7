import { type Chunk, fieldOf, layoutTreeOf, type Piece, sliceVector, type Vector } from '../../ir/chunk.js';
import { cancelled } from '../../ir/errors.js';
import { memberAt } from '../../ir/members.js';
import type { ColumnStatistics, Encoding, Split, Table } from '../../ir/table.js';
import { sliceIsOver, yieldToEventLoop } from '../../ir/time-slice.js';
import type { DataType, Field } from '../../ir/types.js';
import { encodeBytesColumn } from './encode-bytes.js';
import { encodeNested } from './encode-nested.js';
import { encodeNumbers } from './encode-numbers.js';
import type { Steps, StoredColumn } from './stored-column.js';

const PIECE_ROWS = 65_536;

/** Gives one batch's vector of a field. It is asked only for the fields that queries read. */
export interface LazyBatch {
  readonly rowCount: number;
  readonly vector: (field: number) => Vector;
}

export function storedTable(name: string, fields: readonly Field[], chunks: readonly Chunk[]): Table {
  return new StoredTable(
    name,
    fields,
    chunks.map(({ rowCount, vectors }) => ({ rowCount, vector: (field) => vectors[field] })),
  );
}

/** A table in memory. A column is encoded, and its statistics gathered, when a query first reads it. */
export class StoredTable implements Table {
  readonly rowCount: number;
  readonly readsMembers = true;
  private readonly columns = new Map<number, StoredColumn>();
  private readonly encoders = new Map<number, Steps<StoredColumn>>();

  constructor(
    readonly name: string,
    readonly fields: readonly Field[],
    private batches: readonly LazyBatch[],
  ) {
    this.rowCount = batches.reduce((sum, { rowCount }) => sum + rowCount, 0);
  }

  /** Queries that want a column at the same time take turns at one encoder, and any of them may give up. */
  async prepare(fields: readonly number[], signal: AbortSignal): Promise<void> {
    for (const field of fields) {
      while (!this.columns.has(field)) {
        this.step(field);
        if (sliceIsOver()) await yieldToEventLoop();
        if (signal.aborted) throw cancelled(signal);
      }
    }
    if (this.batches.length > 0 && this.fields.every((_, field) => this.columns.has(field))) this.batches = [];
  }

  statistics(field: number): ColumnStatistics | undefined {
    return this.columns.get(field)?.statistics;
  }

  encoding(field: number): Encoding {
    return this.column(field).encoding;
  }

  *scan(fields: readonly number[]): Iterable<Split> {
    const cursors = fields.map((field) => {
      const { segments, encoding } = this.column(field);
      return { segments, layout: layoutTreeOf(this.typeOf(field), encoding.layout), segment: 0, row: 0 };
    });
    for (let remaining = this.rowCount; remaining > 0;) {
      const rowCount = cursors.reduce(
        (least, { segments, segment, row }) => Math.min(least, segments[segment].rowCount - row),
        remaining,
      );
      const vectors = cursors.map((cursor) => {
        const segment = cursor.segments[cursor.segment];
        const vector = sliceVector(segment.vector, cursor.layout, cursor.row, (cursor.row += rowCount));
        if (cursor.row === segment.rowCount) [cursor.segment, cursor.row] = [cursor.segment + 1, 0];
        return vector;
      });
      remaining -= rowCount;
      yield { kind: 'chunk', chunk: { rowCount, vectors } };
    }
  }

  private column(field: number): StoredColumn {
    while (!this.columns.has(field)) this.step(field);
    return this.columns.get(field)!;
  }

  private step(field: number): void {
    const encoder = this.encoders.get(field) ?? this.encode(field);
    // An encoder that throws is not put back, so the next query meets the same error.
    this.encoders.delete(field);
    const { done, value } = encoder.next();
    if (done) this.columns.set(field, value);
    else this.encoders.set(field, encoder);
  }

  private typeOf(field: number): DataType {
    return (memberAt(this.fields, field) ?? this.fields[field]).type;
  }

  private *encode(field: number): Steps<StoredColumn> {
    const type = this.typeOf(field);
    const layout = layoutTreeOf(type);
    const { field: column, path } = memberAt(this.fields, field) ?? { field, path: [] };
    // The batches are let go once all columns are stored, and a member may be asked for after that.
    const sources = this.columns.get(column)?.segments ?? this.batches;
    const pieces: Piece[] = [];
    for (const { rowCount, vector: source } of sources) {
      const vector = path.reduce<Vector>(fieldOf, typeof source === 'function' ? source(column) : source);
      for (let start = 0; start < rowCount; start += PIECE_ROWS) {
        const end = Math.min(rowCount, start + PIECE_ROWS);
        pieces.push({ rowCount: end - start, vector: sliceVector(vector, layout, start, end) });
      }
      yield;
    }
    if (typeof layout !== 'string') return yield* encodeNested(pieces, type);
    return yield* layout === 'bytes' ? encodeBytesColumn(pieces, type) : encodeNumbers(pieces, type);
  }
}

import type { Change, Edit } from '../../compiler/bind/change.js';
import { scanAll } from '../../compiler/lower/scan-all.js';
import { gather } from '../../io/arrow/buffers/gather.js';
import { type Chunk, layoutTreeOf, type Vector } from '../../ir/chunk.js';
import type { CompileContext } from '../../ir/compile-context.js';
import { concatChunks, concatColumn, concatVectors } from '../../ir/concat-vectors.js';
import { MillraceError } from '../../ir/errors.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { DataType, Field } from '../../ir/types.js';
import { type Value, valueKey } from '../../ir/values.js';
import { chunkFromRows, rowsOfChunk, valueReader } from '../../ir/vector-values.js';
import { storedTable } from '../../runtime/storage/stored-table.js';

/** Neighbours below this size are merged, so that many small inserts do not leave as many chunks. */
const SMALL_CHUNK_ROWS = 512;

export type Collect = (root: Relation) => Promise<Chunk[]>;

type EditOf<Kind extends Edit<unknown>['kind']> = Extract<Edit<unknown>, { kind: Kind }>;

/** Builds the table that a change leaves, and gives the change its modified records. The old table stays as it is. */
export class RowEditor {
  constructor(
    private readonly change: Change<unknown>,
    private readonly collect: Collect,
    private readonly context: CompileContext,
  ) {}

  async store({ base, fields, rows }: EditOf<'store'>): Promise<Table> {
    const added = (await this.#collectModified(rows)).map(({ rowCount, vectors }) => ({
      rowCount,
      vectors: vectors.slice(vectors.length - fields.length),
    }));
    const before = base === undefined ? [] : await this.collect(scanAll(this.context.ids, base));
    return this.#table(fields, [...before, ...added]);
  }

  async delete({ base, current, rows }: EditOf<'delete'>): Promise<Table> {
    const types = typesOf(rows.columns);
    const wanted = new Map<string, number>();
    for (const chunk of await this.collect(rows)) {
      for (const key of rowsOfChunk(chunk, types).map(valueKey)) wanted.set(key, (wanted.get(key) ?? 0) + 1);
      await this.context.checkpoint();
    }
    if (wanted.size === 0) return base;

    const gone = new Set<number>();
    let position = 0;
    for (const chunk of await this.collect(current)) {
      const removed: Value[][] = [];
      for (const row of rowsOfChunk(chunk, types)) {
        const key = valueKey(row);
        const left = wanted.get(key) ?? 0;
        if (left > 0) {
          wanted.set(key, left - 1);
          gone.add(position);
          removed.push(row);
        }
        position++;
      }
      if (this.change.output && removed.length > 0) this.change.modified.push(chunkFromRows(removed, types));
      await this.context.checkpoint();
    }

    const layouts = base.fields.map(({ type }) => layoutTreeOf(type));
    return this.#rewrite(base, gone, ({ rowCount, vectors }, start) => {
      const kept = new Int32Array(rowCount).map((_, row) => row).filter((row) => !gone.has(start + row));
      return { rowCount: kept.length, vectors: vectors.map((vector, i) => gather(vector, layouts[i], kept)) };
    });
  }

  async update({ base, targets, rows }: EditOf<'update'>): Promise<Table> {
    const first = rows.columns.length - targets.length - 1;
    const layouts = targets.map((field) => layoutTreeOf(base.fields[field].type));
    const chunks = await this.#collectModified(rows);
    /** From a position in the table to its row among the new values. */
    const updates = new Map<number, number>();
    for (const { rowCount, vectors } of chunks) {
      const positionAt = valueReader(vectors[first], rows.columns[first].type);
      for (let row = 0; row < rowCount; row++) {
        const position = Number(positionAt(row));
        if (updates.has(position)) throw this.#fault(`a row of "${base.name}" would be updated twice`);
        updates.set(position, updates.size);
      }
      await this.context.checkpoint();
    }
    if (updates.size === 0) return base;

    const values = layouts.map((layout, i) => concatColumn(chunks, first + 1 + i, layout));
    return this.#rewrite(base, updates, ({ rowCount, vectors }, start) => {
      const fresh: number[] = [];
      const sources = new Int32Array(rowCount).map((_, row) => {
        const update = updates.get(start + row);
        return update === undefined ? row : rowCount + fresh.push(update) - 1;
      });
      const edit = (vector: Vector, field: number): Vector => {
        const target = targets.indexOf(field);
        if (target < 0) return vector;
        const added = {
          rowCount: fresh.length,
          vector: gather(values[target], layouts[target], Int32Array.from(fresh)),
        };
        return gather(concatVectors([{ rowCount, vector }, added], layouts[target]), layouts[target], sources);
      };
      return { rowCount, vectors: vectors.map(edit) };
    });
  }

  async #collectModified(rows: Relation): Promise<Chunk[]> {
    const chunks = await this.collect(rows);
    if (this.change.output) for (const chunk of chunks) this.change.modified.push(chunk);
    return chunks;
  }

  /** Replaces the chunks that hold a touched position. */
  async #rewrite(
    base: Table,
    touched: Pick<ReadonlySet<number>, 'has'>,
    replace: (chunk: Chunk, start: number) => Chunk,
  ): Promise<Table> {
    const chunks: Chunk[] = [];
    let start = 0;
    for (const chunk of await this.collect(scanAll(this.context.ids, base))) {
      let row = 0;
      while (row < chunk.rowCount && !touched.has(start + row)) row++;
      chunks.push(row < chunk.rowCount ? replace(chunk, start) : chunk);
      start += chunk.rowCount;
      await this.context.checkpoint();
    }
    return this.#table(base.fields, chunks);
  }

  async #table(fields: readonly Field[], chunks: readonly Chunk[]): Promise<Table> {
    const { name } = this.change;
    const layouts = fields.map(({ type }) => layoutTreeOf(type));
    const merged: Chunk[] = [];
    for (const chunk of chunks.filter(({ rowCount }) => rowCount > 0)) {
      const broken = fields.find(({ type }, i) => !type.nullable && chunk.vectors[i].validity?.includes(0));
      if (broken) throw this.#fault(`a null for column "${broken.name}" of table "${name}", which is not nullable`);
      if (Math.max(chunk.rowCount, merged.at(-1)?.rowCount ?? Infinity) >= SMALL_CHUNK_ROWS) merged.push(chunk);
      else merged.push(concatChunks([merged.pop()!, chunk], layouts));
      await this.context.checkpoint();
    }
    // What Arrow's types said of the old values need not hold for the new.
    const plain = fields.map(({ name, type }) => ({ name, type }));
    return storedTable(name, plain, merged);
  }

  #fault(reason: string): MillraceError {
    return new MillraceError('execution', reason, { place: this.change.place });
  }
}

function typesOf(fields: readonly Field[]): DataType[] {
  return fields.map(({ type }) => type);
}

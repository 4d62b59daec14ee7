import { define, extend } from '../../compiler/optimize/plan/columns.js';
import type { ColumnIds } from '../../ir/column-ids.js';
import { cancelled } from '../../ir/errors.js';
import type { Column, Expression } from '../../ir/expressions.js';
import { type Relation, scan } from '../../ir/relations.js';
import type { Split } from '../../ir/table.js';
import { FP64 } from '../../kernels/parameters.js';
import { CHUNK_BUFFERING } from '../../runtime/channel.js';
import type { Consume } from '../../runtime/lane/work.js';
import { isOutOfMemory } from '../../runtime/memory/memory-budget.js';
import { pull } from '../../runtime/pull.js';
import type { SpillStore } from './spill-store.js';
import { Spool } from './spool.js';

/** What a breaker needs for a row beyond its values. */
const ROW_OVERHEAD = 48;
const MOST_PARTITIONS = 64;

/** Compiles a relation as it is, and runs it. */
export type RunRelation = (relation: Relation, emit: Consume, signal: AbortSignal, pieceOf?: Relation) => Promise<void>;

/** The spilling form of an operator, which gives its rows. */
export type SpillOperator = (spill: SpillContext, emit: Consume) => Promise<void>;

/** What the spilling operators share: the spools' store, and a way to run the pieces that fit in memory. */
export class SpillContext {
  constructor(
    private readonly runRelation: RunRelation,
    private readonly store: SpillStore,
    readonly ids: ColumnIds,
    /** The state that a piece should have, in bytes. */
    readonly pieceBytes: number,
    private readonly signal: AbortSignal,
    /** The node that it works for. */
    private readonly node?: Relation,
  ) {}

  run(relation: Relation, emit: Consume): Promise<void> {
    if (this.signal.aborted) throw cancelled(this.signal);
    return this.runRelation(relation, emit, this.signal, this.node);
  }

  /** Runs it, unless memory runs out before its first row. */
  async attempt(relation: Relation, emit: Consume): Promise<boolean> {
    let hasEmitted = false;
    try {
      await this.run(relation, (chunk, scope) => ((hasEmitted = true), emit(chunk, scope)));
      return true;
    } catch (error) {
      if (hasEmitted || !isOutOfMemory(error)) throw error;
      return false;
    }
  }

  stateBytes({ bytes, rowCount }: Spool): number {
    return bytes + ROW_OVERHEAD * rowCount;
  }

  fits(spool: Spool, pieces = 1): boolean {
    return spool.rowCount <= 1 || this.stateBytes(spool) <= pieces * this.pieceBytes;
  }

  /** Into how many partitions to divide it. */
  partitionCount(spool: Spool): number {
    return Math.max(
      2,
      Math.min(MOST_PARTITIONS, spool.rowCount, Math.ceil((1.25 * this.stateBytes(spool)) / this.pieceBytes)),
    );
  }

  /** With `numbered`, the spool has a last column that counts its rows. */
  async spool(relation: Relation, numbered = false): Promise<Spool> {
    const spool = new Spool(
      this.store,
      numbered ? [...relation.columns, this.ids.column('position', FP64)] : relation.columns,
    );
    await this.run(relation, ({ rowCount, vectors }) => {
      if (!numbered) return spool.add({ rowCount, vectors });
      const positions = new Float64Array(rowCount).map((_, i) => spool.rowCount + i);
      return spool.add({ rowCount, vectors: [...vectors, { values: new Uint8Array(positions.buffer) }] });
    });
    return spool;
  }

  /** Moves each row, in order, to the partition that `partition`, an i32 below `count`, names. */
  async partition(spool: Spool, partition: Expression, count: number): Promise<Spool[]> {
    const partitions = Array.from({ length: count }, () => spool.empty());
    await this.run(extend(spool.relation, [define(this.ids, 'partition', partition)]), (chunk) => {
      const { values } = chunk.vectors.at(-1)!;
      const { rows, bounds } = rowsByPartition(new Int32Array(values.buffer, values.byteOffset, chunk.rowCount), count);
      return spool.scatter(chunk, rows, bounds, partitions);
    });
    spool.drop();
    return partitions;
  }

  /** A relation whose rows `operator` gives, for `node`, when it is read, which must be once. */
  deferred(node: Relation, columns: readonly Column[], operator: SpillOperator): Relation {
    const produce = (emit: Consume, signal: AbortSignal): Promise<void> =>
      operator(new SpillContext(this.runRelation, this.store, this.ids, this.pieceBytes, signal, node), emit);
    async function* splits(fields: readonly number[], signal: AbortSignal): AsyncGenerator<Split> {
      for await (const { rowCount, vectors } of pull(produce, CHUNK_BUFFERING, signal)) {
        yield { kind: 'chunk', chunk: { rowCount, vectors: fields.map((field) => vectors[field]) } };
      }
    }
    return scan({ name: 'spilled', fields: columns, scan: splits }, [...columns.keys()], columns);
  }
}

function rowsByPartition(partitions: Int32Array, count: number): { rows: Int32Array; bounds: Int32Array } {
  const next = new Int32Array(count + 1);
  for (let row = 0; row < partitions.length; row++) next[partitions[row] + 1]++;
  for (let partition = 0; partition < count; partition++) next[partition + 1] += next[partition];
  const rows = new Int32Array(partitions.length);
  const bounds = next.slice();
  for (let row = 0; row < partitions.length; row++) rows[next[partitions[row]]++] = row;
  return { rows, bounds };
}

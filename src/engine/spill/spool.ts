import { gather } from '../../io/arrow/buffers/gather.js';
import { type Chunk, type LayoutTree, layoutTreeOf, sliceChunk } from '../../ir/chunk.js';
import { concatColumn } from '../../ir/concat-vectors.js';
import type { Column } from '../../ir/expressions.js';
import { type Relation, scan } from '../../ir/relations.js';
import type { Split } from '../../ir/table.js';
import type { Block, SpillStore } from './spill-store.js';

/** Small blocks are joined on reading, up to this size, so that they are worth a task. */
const JOINED = { rows: 2 ** 16, bytes: 2 ** 20 };

/** Rows in order that can be read any number of times. */
export class Spool {
  rowCount = 0;
  bytes = 0;
  private readonly blocks: Block[] = [];
  private readonly layouts: readonly LayoutTree[];

  constructor(
    private readonly store: SpillStore,
    readonly columns: readonly Column[],
  ) {
    this.layouts = columns.map(({ type }) => layoutTreeOf(type));
  }

  /** It defines the spool's own columns, so a plan may hold it once. */
  get relation(): Relation {
    const { columns, rowCount } = this;
    const table = {
      name: 'spool',
      fields: columns,
      rowCount,
      scan: (fields: readonly number[]) => this.splits(fields),
    };
    return { ...scan(table, [...columns.keys()], columns), estimatedRows: rowCount };
  }

  empty(): Spool {
    return new Spool(this.store, this.columns);
  }

  /** Each call must be awaited before the next. */
  async add(chunk: Chunk): Promise<void> {
    if (chunk.rowCount > 0) this.adopt((await this.store.put([chunk]))[0]);
  }

  /** Adds the `rows` from `bounds[i]` up to `bounds[i + 1]` to partition i, which has the same columns. */
  async scatter(chunk: Chunk, rows: Int32Array, bounds: Int32Array, partitions: readonly Spool[]): Promise<void> {
    const ordered = this.gathered(chunk, rows);
    const takers = [...partitions.keys()].filter((i) => bounds[i] < bounds[i + 1]);
    const blocks = await this.store.put(takers.map((i) => sliceChunk(ordered, this.layouts, bounds[i], bounds[i + 1])));
    takers.forEach((partition, i) => partitions[partition].adopt(blocks[i]));
  }

  /** About `count` rows, evenly spread. It reads at most `blockCount` blocks. */
  async sample(count: number, blockCount: number): Promise<Spool> {
    const sample = this.empty();
    const step = Math.ceil(this.blocks.length / blockCount);
    const chosen = this.blocks.filter((_, i) => i % step === step >> 1);
    const stride = Math.ceil(chosen.reduce((sum, block) => sum + block.rowCount, 0) / count);
    for (const block of chosen) {
      const rows = Int32Array.from({ length: Math.ceil(block.rowCount / stride) }, (_, i) => i * stride);
      await sample.add(this.gathered(await block.read(), rows));
    }
    return sample;
  }

  /** The first and the second half of its rows. They share its blocks. */
  async halves(): Promise<Spool[]> {
    const halves = [this.empty(), this.empty()];
    if (this.blocks.length > 1) {
      this.blocks.forEach((block, i) => halves[Number(2 * i >= this.blocks.length)].adopt(borrowed(block)));
      return halves;
    }
    const chunk = await this.blocks[0].read();
    await halves[0].add(sliceChunk(chunk, this.layouts, 0, chunk.rowCount >> 1));
    await halves[1].add(sliceChunk(chunk, this.layouts, chunk.rowCount >> 1, chunk.rowCount));
    return halves;
  }

  async *chunks(): AsyncGenerator<Chunk> {
    for await (const split of this.splits([...this.columns.keys()])) yield split.chunk;
  }

  drop(): void {
    for (const block of this.blocks.splice(0)) block.drop();
  }

  private gathered({ vectors }: Chunk, rows: Int32Array): Chunk {
    return { rowCount: rows.length, vectors: this.layouts.map((layout, i) => gather(vectors[i], layout, rows)) };
  }

  private adopt(block: Block): void {
    this.blocks.push(block);
    this.rowCount += block.rowCount;
    this.bytes += block.bytes;
  }

  private async *splits(fields: readonly number[]): AsyncGenerator<Split & { kind: 'chunk' }> {
    for (let next = 0; next < this.blocks.length;) {
      const group: Block[] = [];
      let [rowCount, bytes] = [0, 0];
      for (; next < this.blocks.length && rowCount < JOINED.rows && bytes < JOINED.bytes; next++) {
        group.push(this.blocks[next]);
        rowCount += this.blocks[next].rowCount;
        bytes += this.blocks[next].bytes;
      }
      const partitions = await Promise.all(group.map((block) => block.read()));
      const vectors = fields.map((field) => concatColumn(partitions, field, this.layouts[field]));
      yield { kind: 'chunk', chunk: { rowCount, vectors } };
    }
  }
}

function borrowed(block: Block): Block {
  return { rowCount: block.rowCount, bytes: block.bytes, read: () => block.read(), drop: () => undefined };
}

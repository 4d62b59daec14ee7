import type { PipelinePlan } from '../compiler/codegen/program.js';
import { layoutTreeOf, sliceChunk } from '../ir/chunk.js';
import type { Split } from '../ir/table.js';
import type { BreakerState } from './breakers/breaker-state.js';
import type { Dispatcher } from './dispatcher.js';
import type { PipelineWork } from './lane/work.js';
import { lengthOf, type Span } from './memory/arenas.js';

/** Hands on one task's input, and resolves when there is room for another. */
export type Submit = (input: PipelineWork['input'], rows: number) => Promise<void>;

/** Cuts a pipeline's source into tasks, in order. */
export class TaskCutter {
  /** Of a table: the rows after the current chunk. */
  private unseen: number;

  constructor(
    private readonly plan: PipelinePlan,
    private readonly dispatcher: Dispatcher,
    private readonly mostRows: number,
    private readonly submit: Submit,
  ) {
    this.unseen = plan.source.kind === 'table' ? (plan.source.table.rowCount ?? 0) : 0;
  }

  async cutSplit({ guarantee, ...split }: Split): Promise<void> {
    const { source } = this.plan;
    const conditions = source.kind === 'table' ? source.conditions : undefined;
    if (guarantee && conditions?.excludes(guarantee)) return;
    const proven = guarantee && conditions?.provenBy(guarantee);
    if (split.kind === 'deferred') return this.submit({ ...split, proven }, split.rowCount);
    const { chunk } = split;
    const layouts = this.plan.code.inputs.map(({ type, layout }) => layoutTreeOf(type, layout));
    this.unseen = Math.max(0, this.unseen - chunk.rowCount);
    for (let start = 0, end; start < chunk.rowCount; start = end) {
      end = Math.min(chunk.rowCount, start + this.taskRows(this.unseen + chunk.rowCount - start));
      await this.submit({ kind: 'chunk', chunk: sliceChunk(chunk, layouts, start, end), proven }, end - start);
    }
  }

  async cutRows({ output: { spans, stride }, listedRows }: BreakerState): Promise<void> {
    // A group takes time for each row that it holds.
    const weight = this.plan.weight + (listedRows * stride) / Math.max(1, lengthOf(spans));
    const pending = spans.toReversed();
    for (let remaining = lengthOf(spans) / stride, rows; remaining > 0; remaining -= rows) {
      rows = Math.min(remaining, this.taskRows(remaining, weight));
      const taken: Span[] = [];
      for (let missing = rows * stride; missing > 0;) {
        const [start, end] = pending.pop()!;
        const cut = Math.min(end, start + missing);
        if (cut < end) pending.push([cut, end]);
        taken.push([start, cut]);
        missing -= cut - start;
      }
      await this.submit({ kind: 'spans', spans: taken, stride }, rows);
    }
  }

  private taskRows(remaining: number, weight = this.plan.weight): number {
    return this.dispatcher.taskRows(remaining, weight, this.mostRows);
  }
}

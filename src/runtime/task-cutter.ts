import type { PipelinePlan } from '../compiler/codegen/program.js';
import { layoutTreeOf, type LayoutTree, sliceVector, type Vector, withDescendants } from '../ir/chunk.js';
import { isShared } from '../ir/shared-bytes.js';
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
      const vectors = chunk.vectors.map((vector, i) => rowsOf(vector, layouts[i], start, end));
      await this.submit({ kind: 'chunk', chunk: { rowCount: end - start, vectors }, proven }, end - start);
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

/** A list that all threads can read keeps its whole child, so that its offsets need not be rewritten and sent. */
function rowsOf(vector: Vector, layout: LayoutTree, start: number, end: number): Vector {
  const { validity, offsets, children } = vector;
  if (!offsets || !children || !withDescendants(vector).every(hasSharedBuffers))
    return sliceVector(vector, layout, start, end);
  return { ...vector, validity: validity?.subarray(start, end), offsets: offsets.subarray(start, end + 1) };
}

function hasSharedBuffers({ validity, values, offsets }: Vector): boolean {
  return [validity, values, offsets].every((view) => !view?.length || isShared(view));
}

import type { Column } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import type { Pipeline, Step } from '../pipelines/pipeline.js';
import { type SourceTests, sourceTests } from '../pipelines/source-tests.js';
import type { PipelineContext } from './pipeline-context.js';
import type { RowCounter } from './program.js';

/** The node that a relation's rows are to be counted for, if any. */
export type Counted = (relation: Relation) => Relation | undefined;

/** Counts the rows between one pipeline's steps. Where nothing is counted, it leaves the code as it is. */
export class RowCounters {
  /** By the number of steps that the rows have passed. */
  private readonly nodes = new Map<number, Relation[]>();
  /** A task counts in its frame, so that threads meet only once for each call. */
  private readonly offsets = new Map<number, number>();

  constructor(
    private readonly pipeline: Pipeline,
    counted: Counted | undefined,
  ) {
    for (const { relation, steps } of counted ? pipeline.outputs : []) {
      // The runtime counts a fetch, which need not have a pipeline after it.
      const node = relation.kind === 'fetch' ? undefined : counted!(relation);
      if (node) this.nodes.set(steps, [...(this.nodes.get(steps) ?? []), node]);
    }
  }

  /** The steps whose rows may be dropped ahead of time, since no count lies between them and the source's. */
  get earlySteps(): readonly Step[] {
    const { steps } = this.pipeline;
    return steps.slice(0, Math.min(steps.length, ...[...this.nodes.keys()].filter((passed) => passed > 0)));
  }

  /** What may select a morsel's rows. */
  *sourceTests(columns: readonly Column[]): Steps<SourceTests> {
    const all = yield* sourceTests(columns, this.pipeline.steps);
    if (this.nodes.size === 0) return all;
    const early = this.earlySteps;
    // A later probe still has its table prefetched, but is taken to pass every row, so its filter is left out.
    const probes = all.probes.map((each) =>
      early.includes(each.probe) ? each : { ...each, probe: { ...each.probe, passRate: 1 } },
    );
    return { ...all, conditions: (yield* sourceTests(columns, early)).conditions, probes };
  }

  has(passed: number): boolean {
    return this.nodes.has(passed);
  }

  /** Must come after the rest of the row's way. A row that is suspended there starts again, and so counts once. */
  add(context: PipelineContext, passed: number, rows: I64 = i64(1)): void {
    if (!this.has(passed)) return;
    const { fn, frame } = context;
    if (!this.offsets.has(passed)) this.offsets.set(passed, context.reserve(8));
    const offset = this.offsets.get(passed)!;
    fn.store(frame, offset, frame.loadI64(offset).add(rows));
  }

  /** Counts the source's rows, selected or not. A morsel starts at row 0, even if this call took it up later. */
  addMorsel(context: PipelineContext, end: I32): void {
    this.add(context, 0, end.toI64U());
  }

  /** Moves the task's counts to the query's. */
  flush({ fn, frame, shared }: PipelineContext): RowCounter[] {
    return [...this.offsets].flatMap(([passed, offset]) => {
      const address = shared.data.reserve(8);
      fn.atomic('add', i32(address), frame.loadI64(offset));
      fn.store(frame, offset, i64(0));
      return this.nodes.get(passed)!.map((node) => ({ node, address }));
    });
  }
}

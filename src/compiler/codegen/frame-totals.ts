import type { RowLayout } from '../../kernels/emit/fields.js';
import { loadSortedRows, type SortedRows } from '../../kernels/emit/window-rows.js';
import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import type { Pipeline, WindowValue } from '../pipelines/pipeline.js';
import { Accumulations } from './accumulations.js';
import { RowStore } from './breaker-code.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';
import type { FrameTreePlan } from './program.js';

/**
 * The fused aggregates over one kind of frame. Each row starts with the state of itself alone. Where frames start with
 * their partition, that grows into the state of all rows up to it. Otherwise those are the leaves of a segment tree.
 */
export class FrameTotals {
  private readonly state: RowStore;
  private readonly accumulations: Accumulations;
  /** Of the state in a row. */
  private offset: number | undefined;
  /** Holds the address of the tree's inner nodes. Node k has the children 2k and 2k + 1; the leaves follow the last. */
  private readonly treeField: number;

  constructor(
    private readonly value: WindowValue & { kind: 'totals' },
    feeders: readonly Pipeline[],
    private readonly shared: ModuleContext,
  ) {
    this.state = new RowStore(0, feeders);
    this.accumulations = new Accumulations(value.accumulations, this.state, true);
    this.treeField = shared.data.reserve(4);
  }

  /** Evaluates the inputs, and returns the code that gives a new row its state. */
  prepare(context: PipelineContext, layout: RowLayout): (row: I32) => void {
    const { fn, state } = context;
    const update = this.accumulations.prepare(context);
    this.state.settle();
    const offset = (this.offset ??= layout.reserve(this.state.layout.bytes));
    return (row) => update({ fn, state, row: this.cleared(fn, row.add(offset)), sequence: (): I64 => i64(0) });
  }

  follow(fn: FunctionBuilder, row: I32, previous: I32): void {
    if (this.value.isCumulative)
      this.accumulations.merge(this.shared, fn, this.stateIn(fn, row), this.stateIn(fn, previous));
  }

  tree(name: string, table: number): FrameTreePlan | undefined {
    if (this.value.isCumulative) return undefined;
    const build: Routine = routine(name, ['i32', 'i32'], [], (fn, [from, to]) => {
      const rows = loadSortedRows(fn, table);
      fn.for(from, to, 1, (node) => {
        const target = this.cleared(fn, this.node(fn, rows, node));
        for (const child of [0, 1])
          this.accumulations.merge(this.shared, fn, target, this.node(fn, rows, node.shl(1).add(child)));
      });
    });
    this.shared.module.include(build);
    return { build: name, field: this.treeField, nodeBytes: this.state.layout.bytes };
  }

  /** Makes the accumulations of the rows from `start` up to `end` readable. */
  bind(context: PipelineContext, rows: SortedRows, start: I32, end: I32): void {
    const { fn, frame } = context;
    const scratch = frame.add(context.reserve(this.state.layout.bytes));
    if (this.value.isCumulative) {
      const state = fn.variable(scratch);
      fn.if(start.ltU(end), () => state.set(this.stateIn(fn, rows.row(end.sub(1)))));
      return this.accumulations.bind(context, state);
    }
    const total = this.cleared(fn, scratch);
    const [low, high] = [start, end].map((position) => fn.variable(position.add(rows.count)));
    fn.while(low.ltU(high), () => {
      fn.if(low.and(1), () => this.accumulations.merge(this.shared, fn, total, this.node(fn, rows, low)));
      fn.if(high.and(1), () => this.accumulations.merge(this.shared, fn, total, this.node(fn, rows, high.sub(1))));
      low.set(low.add(1).shrU(1));
      high.set(high.shrU(1));
    });
    this.accumulations.bind(context, total);
  }

  private node(fn: FunctionBuilder, rows: SortedRows, index: I32): I32 {
    const address = fn.variable(i32(this.treeField).loadI32().add(index.mul(this.state.layout.bytes)));
    fn.if(index.geU(rows.count), () => address.set(this.stateIn(fn, rows.row(index.sub(rows.count)))));
    return fn.let(address);
  }

  private stateIn(fn: FunctionBuilder, row: I32): I32 {
    return fn.let(row.add(this.offset!));
  }

  private cleared(fn: FunctionBuilder, address: I32): I32 {
    const state = fn.let(address);
    for (let at = 0; at < this.state.layout.bytes; at += 4) fn.store(state, at, i32(0));
    return state;
  }
}

import { columnRef } from '../../ir/expressions.js';
import { order } from '../../kernels/emit/compare.js';
import { unlessNull } from '../../kernels/emit/datum.js';
import { loadField, storeField } from '../../kernels/emit/fields.js';
import { collectEntries, mergeSort, type TieBreaker } from '../../kernels/emit/merge-sort.js';
import { sortPrefix } from '../../kernels/emit/sort-prefix.js';
import { LANE_STATE, SORT_ENTRY, SORT_ROW } from '../../kernels/emit/structs.js';
import { type Routine, routine } from '../../wasm/function-builder.js';
import type { I32 } from '../../wasm/operands.js';
import type { SortBreaker } from '../pipelines/pipeline.js';
import { type BreakerCode, RowStore } from './breaker-code.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';
import type { SortPlan } from './program.js';

/** order_by and select_k. Rows carry their position in the input, which makes the sort stable. */
export class SortCode implements BreakerCode {
  readonly stride = SORT_ENTRY.bytes;
  readonly rows: RowStore;
  /** The keys that the prefix does not settle. */
  private undecided: SortBreaker['keys'] = [];

  constructor(
    private readonly breaker: SortBreaker,
    private readonly name: string,
    private readonly shared: ModuleContext,
  ) {
    this.rows = new RowStore(SORT_ROW.bytes, breaker.pipelines);
  }

  /** `complete` fills whatever else has been laid out in the row. */
  consume(context: PipelineContext, complete?: (row: I32) => void): void {
    const { fn, state } = context;
    const { keys, columns, limit } = this.breaker;
    const { prefix, decided } = sortPrefix(
      fn,
      keys.map((key) => ({ ...key, datum: this.rows.evaluate(context, key.expression) })),
    );
    this.undecided = keys.slice(decided);
    fn.block((rejected) => {
      if (limit < Infinity) fn.jumpIf(prefix.xor(-1).ltU(state.loadI64(LANE_STATE.bound)), rejected);
      const fill = this.rows.keep(context, [
        ...this.undecided.map(({ expression }) => expression),
        ...columns.map(columnRef),
      ]);
      const row = this.rows.append(context);
      fn.store(row, SORT_ROW.prefix, prefix);
      fn.store(row, SORT_ROW.sequence, context.nextSequence());
      fill(row);
      complete?.(row);
    });
  }

  finish(): SortPlan {
    const { limit } = this.breaker;
    const { sortRun, mergePart } = mergeSort(this.name, this.tieBreaker());
    const keep = this.keep();
    for (const each of [collectEntries, sortRun, mergePart, ...(limit < Infinity ? [keep] : [])])
      this.shared.module.include(each);
    return {
      kind: 'sort',
      rowBytes: this.rows.layout.bytes,
      limit,
      sortRun: sortRun.name,
      mergePart: mergePart.name,
      keep: keep.name,
    };
  }

  open(context: PipelineContext, entry: I32): void {
    this.rows.bind(context, this.breaker.columns, context.fn.let(entry.loadI32(SORT_ENTRY.row)));
  }

  private tieBreaker(): TieBreaker {
    return routine(`${this.name}.precedes`, ['i32', 'i32'], ['i32'], (fn, rows) => {
      for (const { expression, descending, nullsFirst } of this.undecided) {
        const [a, b] = rows.map((row) => loadField(fn, row, this.rows.fieldOf(expression)));
        if (a.isNull && b.isNull) fn.if(a.isNull.ne(b.isNull), () => fn.return((nullsFirst ? a : b).isNull!));
        unlessNull(fn, a.isNull, () => {
          const sign = fn.let(order(fn, a, b));
          fn.if(sign, () => fn.return(descending ? sign.gt(0) : sign.lt(0)));
        });
      }
      fn.return(rows[0].loadI64(SORT_ROW.sequence).ltU(rows[1].loadI64(SORT_ROW.sequence)));
    });
  }

  private keep(): Routine {
    return routine(`${this.name}.keep`, ['i32', 'i32', 'i32'], [], (fn, [start, end, state]) => {
      fn.for(start, end, SORT_ENTRY.bytes, (entry) => {
        const source = fn.let(entry.loadI32(SORT_ENTRY.row));
        const row = this.rows.append({ fn, state });
        fn.store(row, 0, source.loadV128());
        for (const field of this.rows.allFields) storeField(fn, row, field, loadField(fn, source, field), state);
        fn.store(state, LANE_STATE.bound, source.loadI64(SORT_ROW.prefix).xor(-1));
      });
    });
  }
}

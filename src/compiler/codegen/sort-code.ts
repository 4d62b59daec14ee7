import type { Expression } from '../../ir/expressions.js';
import { append } from '../../kernels/emit/arena.js';
import { order } from '../../kernels/emit/compare.js';
import { type Datum, unlessNull } from '../../kernels/emit/datum.js';
import { classifyRows, distributeRows } from '../../kernels/emit/distribute.js';
import { loadField, storeField } from '../../kernels/emit/fields.js';
import { collectEntries, endOfRun, mergeSort, type TieBreaker, type Ties } from '../../kernels/emit/merge-sort.js';
import { prefetchAhead } from '../../kernels/emit/prefetch.js';
import { sortPrefix, type SortValue, TEXT_STEP, textGoesOn, textPrefix } from '../../kernels/emit/sort-prefix.js';
import { FRAME, LANE_STATE, SORT_ENTRY, SORT_ROW } from '../../kernels/emit/structs.js';
import { type FunctionBuilder, type Label, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../wasm/operands.js';
import type { SortBreaker } from '../pipelines/pipeline.js';
import { type BreakerCode, RowStore } from './breaker-code.js';
import { emitEach } from './outline.js';
import type { ModuleContext, PipelineContext } from './pipeline-context.js';
import type { SortPlan } from './program.js';

const MOST_PREFIX_KEYS = 8;

/** order_by and select_k. Rows carry their position in the input, which makes the sort stable. */
export class SortCode implements BreakerCode {
  readonly stride = SORT_ENTRY.bytes;
  readonly rows: RowStore;
  /** For each key that the prefix settles, how many of its leading bits settle the keys up to that one. */
  decidedBits: readonly number[] = [];
  /** The keys that the prefix does not settle. */
  private undecided: SortBreaker['keys'] = [];
  /** Those that the prefix has of the first of them. */
  private partialBits = 0;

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
    const { prefix, decided, partialBits } = sortPrefix(
      fn,
      keys.map((key) => ({ ...key, datum: this.rows.evaluate(context, key.expression) })),
    );
    this.undecided = keys.slice(decided.length);
    this.decidedBits = decided;
    this.partialBits = partialBits;
    fn.block((rejected) => {
      if (limit < Infinity) fn.jumpIf(prefix.xor(-1).ltU(state.loadI64(LANE_STATE.bound)), rejected);
      const fill = this.rows.keep(
        context,
        this.undecided.map(({ expression }) => expression),
        columns,
      );
      if (limit < Infinity) this.rejectBeyondBound(context, prefix, rejected);
      const row = this.rows.append(context);
      fn.store(row, SORT_ROW.prefix, prefix);
      fn.store(row, SORT_ROW.sequence, context.nextSequence());
      fill(row);
      complete?.(row);
    });
  }

  finish(): SortPlan {
    const { limit } = this.breaker;
    // A select_k has reordered its rows by now, so its ties need their sequence numbers.
    const isSettled = this.undecided.length === 0 && limit === Infinity;
    const { sortRun, mergePart } = mergeSort(this.name, isSettled ? undefined : this.ties());
    const keep = this.keep();
    for (const each of [
      collectEntries,
      classifyRows,
      distributeRows,
      sortRun,
      mergePart,
      limit < Infinity ? keep : endOfRun,
    ])
      this.shared.module.include(each);
    return {
      kind: 'sort',
      rowBytes: this.rows.layout.bytes,
      limit,
      breaksTies: !isSettled,
      sortRun: sortRun.name,
      mergePart: mergePart.name,
      keep: keep.name,
    };
  }

  lookAhead({ fn }: PipelineContext, entry: I32, end: I32): void {
    prefetchAhead(fn, entry, end, this.rows.layout.bytes);
  }

  open(context: PipelineContext, entry: I32): void {
    this.rows.bind(context, this.breaker.columns, context.fn.let(entry.loadI32(SORT_ENTRY.row)));
  }

  /** Where the prefixes tie, as with strings that begin alike, the other keys decide. */
  private rejectBeyondBound(context: PipelineContext, prefix: I64, rejected: Label): void {
    const { fn, state, frame } = context;
    const bound = fn.let(state.loadI32(LANE_STATE.boundRow));
    fn.block((kept) => {
      fn.jumpIf(bound.isZero().or(prefix.ne(bound.loadI64(SORT_ROW.prefix))), kept);
      const valuesOf = (key: Expression): Datum[] => [
        this.rows.evaluate(context, key),
        loadField(fn, bound, this.rows.fieldOf(key)),
      ];
      this.compareUndecided(fn, valuesOf, (precedes) => {
        fn.jumpIf(precedes, kept);
        fn.jump(rejected);
      });
      fn.jumpIf(bound.loadI64(SORT_ROW.sequence).ltU(frame.loadI64(FRAME.sequence)), rejected);
    });
  }

  /** Emits `decide` for the first key whose two values differ, and falls through if none does. */
  private compareUndecided(
    fn: FunctionBuilder,
    valuesOf: (key: Expression) => Datum[],
    decide: (precedes: I32) => void,
  ): void {
    for (const { expression, descending, nullsFirst } of this.undecided) {
      const [a, b] = valuesOf(expression);
      if (a.isNull && b.isNull) fn.if(a.isNull.ne(b.isNull), () => decide((nullsFirst ? a : b).isNull!));
      unlessNull(fn, a.isNull, () => {
        const sign = fn.let(order(fn, a, b));
        fn.if(sign, () => decide(descending ? sign.gt(0) : sign.lt(0)));
      });
    }
  }

  private ties(): Ties {
    const [first] = this.undecided;
    const isText = first && this.rows.fieldOf(first.expression).shape.form === 'bytes';
    const valueOf = (fn: FunctionBuilder, row: I32, key: SortBreaker['keys'][number]): SortValue => ({
      ...key,
      datum: loadField(fn, row, this.rows.fieldOf(key.expression)),
    });
    return {
      precedes: this.tieBreaker(),
      firstDepth: first ? this.partialBits >> 3 : -1,
      prefixAt: (fn, row, depth) =>
        isText
          ? textPrefix(fn, valueOf(fn, row, first), depth)
          : sortPrefix(
              fn,
              this.undecided.slice(0, MOST_PREFIX_KEYS).map((key) => valueOf(fn, row, key)),
            ).prefix,
      nextDepth: (prefix, depth) =>
        isText ? textGoesOn(prefix, first.descending).select(depth.add(TEXT_STEP), i32(-1)) : i32(-1),
    };
  }

  private tieBreaker(): TieBreaker {
    return routine(`${this.name}.precedes`, ['i32', 'i32'], ['i32'], (fn, rows) => {
      const valuesOf = (key: Expression): Datum[] => rows.map((row) => loadField(fn, row, this.rows.fieldOf(key)));
      this.compareUndecided(fn, valuesOf, (precedes) => fn.return(precedes));
      fn.return(rows[0].loadI64(SORT_ROW.sequence).ltU(rows[1].loadI64(SORT_ROW.sequence)));
    });
  }

  private keep(): Routine {
    return routine(`${this.name}.keep`, ['i32', 'i32', 'i32'], [], (fn, [start, end, state]) => {
      fn.for(start, end, SORT_ENTRY.bytes, (entry) => {
        const source = fn.let(entry.loadI32(SORT_ENTRY.row));
        const row = append(fn, state, LANE_STATE.rows, this.rows.layout.bytes);
        fn.store(row, 0, source.loadV128());
        emitEach(this.shared, fn, [...this.rows.allFields], [row, source, state], (inner, field, [to, from, lane]) =>
          storeField(inner, to, field, loadField(inner, from, field), lane),
        );
        fn.store(state, LANE_STATE.boundRow, row);
        fn.store(state, LANE_STATE.bound, source.loadI64(SORT_ROW.prefix).xor(-1));
      });
    });
  }
}

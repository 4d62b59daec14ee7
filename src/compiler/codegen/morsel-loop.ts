import { layoutOf } from '../../ir/chunk.js';
import { type Column, conjuncts, type Expression } from '../../ir/expressions.js';
import { isNested } from '../../ir/value-bytes.js';
import { canFail, childrenOf, columnsRead } from '../../ir/walk-expression.js';
import { isTrue } from '../../kernels/emit/datum.js';
import { loadLateColumns } from '../../kernels/emit/imports.js';
import { type Hop, takeHops, PREFETCHED_ROWS } from '../../kernels/emit/prefetch.js';
import { MOST_MORSEL_ROWS } from '../../kernels/emit/structs.js';
import type { Variable } from '../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../wasm/operands.js';
import type { Probe } from '../pipelines/pipeline.js';
import { normalized } from '../pipelines/possible-truths.js';
import type { SourceTests } from '../pipelines/source-tests.js';
import type { BatchedCalls } from './batched-calls.js';
import type { BreakerCode, Prefetcher } from './breaker-code.js';
import type { ColumnReader } from './columns.js';
import { emitValue } from './expressions.js';
import type { JoinCode } from './join-code.js';
import { bindRow } from './outline.js';
import type { PipelineContext } from './pipeline-context.js';
import type { InputColumn } from './program.js';
import { VECTOR_ROWS, type VectorTest, vectorTest } from './vector-tests.js';

/** Further conditions are left to the pipeline's steps, which can outline them. */
const MOST_EARLY = { tests: 64, nodes: 4096 };
/** A branch that this many rows take is predicted well enough. */
const HARDLY_SELECTIVE = 0.9;
/** A join's filter that has passed most of one morsel is left out for this many. */
const MORSELS_OF_REST = 15;
/** Keys that lie this close together are in the cache anyway. */
const NEARBY_KEYS = 4096;

interface JoinFilter {
  readonly join: JoinCode;
  readonly keys: readonly Expression[];
}

interface Selection {
  readonly from: I32;
  readonly to: I32;
  /** The row at a position. */
  at(position: I32): I32;
}

/**
 * The loop over a morsel's rows. It first selects them with the pipeline's cheap conditions and join filters, in passes
 * without branches. Only then are the other columns fetched, and the selected rows taken through the pipeline.
 */
export class MorselLoop {
  private readonly readers: ReadonlyMap<number, ColumnReader>;
  private readonly columns: readonly Column[];
  private readonly vectorTests: VectorTest[] = [];
  private readonly scalarTests: Expression[] = [];
  private readonly joinFilters: JoinFilter[] = [];
  private readonly prefetchers: { readonly prefetcher: Prefetcher; readonly keys: readonly Expression[] }[] = [];
  /** The columns that selecting reads. */
  private readonly early = new Set<number>();

  constructor(
    private readonly context: PipelineContext,
    readers: readonly ColumnReader[],
    tests: SourceTests,
    joinOf: (probe: Probe) => JoinCode,
    sink: BreakerCode | undefined,
  ) {
    this.readers = new Map(readers.map((reader) => [reader.column.id, reader]));
    this.columns = readers.map(({ column }) => column);
    const { limits } = context.shared;
    const safe = earlyOnes(tests.conditions).filter(({ condition }) => !canFail(condition));
    const vectorized = safe.map(({ condition }) =>
      conjuncts(normalized(condition, limits)).map((part) => vectorTest(part, this.readers, limits)),
    );
    for (const [i, { written, condition }] of safe.entries()) {
      if (vectorized[i].every((test) => test !== undefined)) this.vectorTests.push(...vectorized[i]);
      else if (this.isCheap(condition)) this.scalarTests.push(condition);
      else continue;
      context.decided.add(written);
      columnsRead(condition, this.early);
    }
    for (const { probe, keys } of tests.probes) {
      const join = joinOf(probe);
      if (!keys.some(canFail)) this.prefetch(join.probePrefetcher, keys);
      if (!keys.every((key) => this.isCheap(key))) continue;
      if (!['pairs', 'semi', 'nothing'].includes(probe.emits) || probe.passRate >= HARDLY_SELECTIVE) continue;
      this.joinFilters.push({ join, keys });
      for (const key of keys) columnsRead(key, this.early);
    }
    if (sink?.prefetcher) this.prefetch(sink.prefetcher, tests.overSource(sink.prefetcher.keys));
    const passRate = this.vectorTests.reduce((product, test) => product * test.passRate, 1);
    if (passRate >= HARDLY_SELECTIVE && this.scalarTests.length + this.joinFilters.length === 0) {
      this.vectorTests.length = 0;
      context.decided.clear();
    }
  }

  get inputs(): InputColumn[] {
    return [...this.readers].map(([id, { input }]) => ({ ...input, isLate: this.selects && !this.early.has(id) }));
  }

  emit(start: I32, end: I32, calls: BatchedCalls, body: (row: I32) => void): void {
    const { fn } = this.context;
    const rows = this.selects ? this.select(start, end) : { from: start, to: end, at: (row: I32): I32 => row };
    const over = (from: I32, to: I32, visit: (row: I32) => void): void =>
      fn.for(from, to, 1, (position) => visit(this.open(rows.at(position))));
    calls.emit(
      end,
      (visit) => over(rows.from, rows.to, visit),
      (enter) => {
        const visit = (row: I32): void => (enter(row), body(row));
        if (this.prefetchers.length === 0) over(rows.from, rows.to, visit);
        else this.withPrefetches(rows, over, visit);
      },
    );
  }

  private withPrefetches(
    rows: Selection,
    over: (from: I32, to: I32, visit: (row: I32) => void) => void,
    body: (row: I32) => void,
  ): void {
    const { fn } = this.context;
    fn.for(rows.from, rows.to, PREFETCHED_ROWS, (from) => {
      const to = fn.let(from.add(PREFETCHED_ROWS).ltU(rows.to).select(from.add(PREFETCHED_ROWS), rows.to));
      for (const { prefetcher, keys } of this.prefetchers) {
        fn.if(this.areScattered(keys[0], rows.at(from), rows.at(to.sub(1))), () => {
          const words = fn.let(this.context.frame.add(this.context.reserve(4 * PREFETCHED_ROWS)));
          const cursor = fn.variable(words);
          const hops: Hop[] = [];
          over(from, to, () => {
            const trail = prefetcher.trail(this.context, keys);
            hops.push(...trail.hops);
            fn.store(cursor, 0, trail.first);
            cursor.set(cursor.add(4));
          });
          fn.store(words, 0, takeHops(fn, words, cursor, hops));
        });
      }
      over(from, to, body);
    });
  }

  private prefetch(prefetcher: Prefetcher | undefined, keys: readonly Expression[] | undefined): void {
    if (prefetcher && keys?.every((key) => key.kind === 'column' || this.isCheap(key)))
      this.prefetchers.push({ prefetcher, keys });
  }

  private get selects(): boolean {
    return this.vectorTests.length + this.scalarTests.length + this.joinFilters.length > 0;
  }

  private open(position: I32): I32 {
    const row = this.context.fn.let(position);
    bindRow(this.context, this.columns, row, (reader, { id }, at) => this.readers.get(id)!.read(reader, at));
    for (const [id, { perEntry }] of this.readers)
      if (perEntry) this.context.entries.set(id, (expression, compute) => perEntry(row, expression, compute));
    return row;
  }

  private areScattered(key: Expression, first: I32, last: I32): I32 {
    const { fn } = this.context;
    if (key.kind !== 'column') return i32(1);
    const [a, b] = [first, last].map((row) => this.readers.get(key.id)!.read(this.context, fn.let(row)));
    return a.form === 'int' && b.form === 'int' ? b.value.sub(a.value).geU(NEARBY_KEYS) : i32(1);
  }

  /** The selection is a list of 16-bit row numbers. */
  private select(start: I32, end: I32): Selection {
    const { context } = this;
    const { fn, frame } = context;
    const list = fn.let(frame.add(context.reserve(2 * (MOST_MORSEL_ROWS + 1))));
    const at = (position: I32): I32 => list.add(position.shl(1)).loadInteger(2, false).toI32();
    const count = fn.variable(i32(0));
    const add = (row: I32, passes: I32): void => {
      fn.storeInteger(list.add(count.shl(1)), 0, row.toI64U(), 2);
      count.set(count.add(passes));
    };
    let isListed = this.vectorTests.length > 0;
    if (isListed) this.selectByVectors(start, end, add);
    const refine = (test: () => I32): void => {
      const [from, to] = isListed ? [i32(0), fn.let(count)] : [start, end];
      count.set(i32(0));
      fn.for(from, to, 1, (position) => add(this.open(isListed ? at(position) : position), test()));
    };
    for (const condition of this.scalarTests) {
      refine(() => this.holds(condition));
      isListed = true;
    }
    for (const filter of this.joinFilters) {
      this.filterUnlessResting(
        count,
        isListed ? fn.let(count) : end.sub(start),
        () => refine(() => this.mayMatch(filter)),
        () => isListed || refine(() => i32(1)),
      );
      isListed = true;
    }
    if (this.early.size < this.readers.size) fn.call(loadLateColumns, frame, list, count);
    return { from: i32(0), to: fn.let(count), at };
  }

  private selectByVectors(start: I32, end: I32, add: (row: I32, passes: I32) => void): void {
    const { fn } = this.context;
    fn.for(start, end, 64, (first) => {
      const passing = fn.variable(i64(0));
      fn.for(i32(0), i32(64), VECTOR_ROWS, (offset) => {
        const row = fn.let(first.add(offset));
        const mask = this.vectorTests.reduce((all, test) => all.and(test.mask(fn, row)), i32(0xffff));
        passing.set(passing.or(mask.toI64U().shl(offset.toI64U())));
      });
      fn.if(end.sub(first).ltU(64), () => passing.set(passing.and(i64(1).shl(end.sub(first).toI64U()).sub(1))));
      fn.while(passing.ne(0), () => {
        add(first.add(passing.trailingZeros().toI32()), i32(1));
        passing.set(passing.and(passing.sub(1)));
      });
    });
  }

  /** The probe itself tests its filter again, so a pass that drops few rows can be left out. */
  private filterUnlessResting(count: Variable<I32>, before: I32, pass: () => void, skip: () => unknown): void {
    const { fn, frame } = this.context;
    const rest = this.context.reserve(4);
    const resting = (): void => {
      fn.store(frame, rest, frame.loadI32(rest).sub(1));
      skip();
    };
    fn.if(frame.loadI32(rest), resting, () => {
      pass();
      fn.store(frame, rest, count.mul(8).gtU(before.mul(7)).mul(MORSELS_OF_REST));
    });
  }

  /** A key that fails is left for the probe to meet, if its row gets that far. */
  private mayMatch({ join, keys }: JoinFilter): I32 {
    const { context } = this;
    const passes = context.fn.variable(i32(1));
    context.fn.block((failed) =>
      passes.set(
        join.mayHold(
          context,
          keys.map((key) => emitValue(context, key, failed)),
        ),
      ),
    );
    return passes;
  }

  private holds(condition: Expression): I32 {
    if (condition.kind !== 'and' && condition.kind !== 'or') return isTrue(emitValue(this.context, condition));
    return condition.operands.map((operand) => this.holds(operand)).reduce((a, b) => a[condition.kind](b));
  }

  /** Whether it is a few inline instructions, which touch no text. */
  private isCheap(expression: Expression): boolean {
    if (isNested(expression.type)) return false;
    if (expression.kind === 'column') {
      return (
        layoutOf(expression.type) !== 'bytes' || this.readers.get(expression.id)!.encoding?.dictionary !== undefined
      );
    }
    if (expression.kind === 'call' && !this.context.shared.emitters.of(expression.fn)) return false;
    return childrenOf(expression).every((child) => this.isCheap(child));
  }
}

function earlyOnes(conditions: SourceTests['conditions']): SourceTests['conditions'] {
  let room = MOST_EARLY.nodes;
  return conditions.slice(0, MOST_EARLY.tests).filter(({ condition }) => {
    let size = 0;
    const fits = (node: Expression): boolean => ++size <= room && childrenOf(node).every(fits);
    if (!fits(condition)) return false;
    room -= size;
    return true;
  });
}

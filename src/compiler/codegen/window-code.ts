import { type Column, columnRef, type Expression, signatureOf } from '../../ir/expressions.js';
import { notDistinct, order } from '../../kernels/emit/compare.js';
import { anyOf, type Datum, type Exact, fix, int, shapeOfType, toWide, zeroIfNull } from '../../kernels/emit/datum.js';
import { loadField, type RowField, storeField } from '../../kernels/emit/fields.js';
import { FRAME, SLOT, SORT_ENTRY, WINDOW_PLACE, WINDOW_TABLE } from '../../kernels/emit/structs.js';
import { KINSHIP, loadSortedRows, markPartitions, type SortedRows } from '../../kernels/emit/window-rows.js';
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { LANDMARKS, type SortBreaker, type WindowBreaker, type WindowValue } from '../pipelines/pipeline.js';
import type { BreakerCode } from './breaker-code.js';
import { emitValue } from './expressions.js';
import { FrameTotals } from './frame-totals.js';
import { emitHostCall, storeSlot } from './host-calls.js';
import { foldPartition } from './partition-fold.js';
import { type ModuleContext, PipelineContext } from './pipeline-context.js';
import type { PipelineCode, WindowPlan } from './program.js';
import { SortCode } from './sort-code.js';

const POSITIONS = { min: 0n, max: 2n ** 32n - 1n };

/** Sorts the rows, computes the results in that order and stores them in the rows, which go on in their input order. */
export class WindowCode implements BreakerCode {
  private readonly keys: SortBreaker['keys'];
  private readonly sort: SortCode;
  private readonly table: number;
  private readonly results: ReadonlyMap<number, RowField>;
  private readonly totals = new Map<WindowValue, FrameTotals>();
  /** Where a row holds the arguments of each aggregate that is folded. */
  private readonly slots = new Map<WindowValue, number>();

  constructor(
    private readonly breaker: WindowBreaker,
    private readonly name: string,
    private readonly shared: ModuleContext,
  ) {
    const { partitions, sorts, results, values, pipelines } = breaker;
    this.keys = [...partitions.map((expression) => ({ expression, descending: false, nullsFirst: false })), ...sorts];
    this.sort = new SortCode({ ...breaker, kind: 'sort', keys: this.keys, limit: Infinity }, name, shared);
    this.table = shared.data.reserve(WINDOW_TABLE.bytes);
    const { layout } = this.sort.rows;
    this.results = new Map(
      results.map(({ column: { id, type } }) => [id, layout.add(shapeOfType(type), type.nullable)]),
    );
    for (const value of values) {
      if (value.kind === 'totals') this.totals.set(value, new FrameTotals(value, pipelines, shared));
      if (value.kind === 'fold') this.slots.set(value, layout.reserve(SLOT.bytes * value.call.args.length));
    }
  }

  get stride(): number {
    return this.sort.rows.layout.bytes;
  }

  consume(context: PipelineContext): void {
    const fills = [...this.totals.values()].map((totals) => totals.prepare(context, this.sort.rows.layout));
    for (const [value, offset] of this.slots) {
      for (const [i, argument] of (value.kind === 'fold' ? value.call.args : []).entries()) {
        const datum = emitValue(context, argument);
        fills.push((row) => storeSlot(context.fn, row, offset + i * SLOT.bytes, datum, context.state));
      }
    }
    this.sort.consume(context, (row) => fills.forEach((fill) => fill(row)));
  }

  finish(): WindowPlan {
    const { name, table, shared } = this;
    const totals = [...this.totals.values()];
    const readsRows = totals.length > 0 || this.sort.decidedBits.length < this.keys.length;
    const mark = markPartitions(`${name}.mark`, table, readsRows ? this.stride : undefined, {
      kinship: (fn, previous, entry) => this.kinship(fn, previous, entry),
      follow: (fn, row, previous) => totals.forEach((each) => each.follow(fn, row, previous)),
    });
    shared.module.include(mark);
    const trees = totals.flatMap((each, i) => each.tree(`${name}.tree${i}`, table) ?? []);
    const sort = this.sort.finish();
    return { kind: 'window', rowBytes: this.stride, sort, table, mark: mark.name, trees, evaluate: this.evaluate() };
  }

  open(context: PipelineContext, row: I32): void {
    this.sort.rows.bind(context, this.breaker.columns, row);
    for (const [id, field] of this.results) context.bind(id, () => loadField(context.fn, row, field));
  }

  /** Keys that the entries' prefixes settle are compared there, without a visit to the rows. */
  private kinship(fn: FunctionBuilder, previous: I32, entry: I32): I32 {
    const difference = fn.let(previous.loadI64(SORT_ENTRY.prefix).xor(entry.loadI64(SORT_ENTRY.prefix)));
    const kin = fn.declare('i32');
    const differs = (key: Expression): I32 => {
      const [a, b] = [previous, entry].map((each) =>
        loadField(fn, fn.let(each.loadI32(SORT_ENTRY.row)), this.sort.rows.fieldOf(key)),
      );
      return notDistinct(fn, a, b).not();
    };
    fn.block((known) => {
      for (const [i, { expression }] of this.keys.entries()) {
        const bits = this.sort.decidedBits.at(i);
        kin.set(i32(i < this.breaker.partitions.length ? KINSHIP.stranger : KINSHIP.samePartition));
        fn.jumpIf(bits === undefined ? differs(expression) : difference.leadingZeros().ltU(bits), known);
      }
      kin.set(i32(KINSHIP.peer));
    });
    return kin;
  }

  /** A pipeline over the sorted entries. */
  private evaluate(): PipelineCode {
    const code = { name: `${this.name}.evaluate`, frameBytes: FRAME.bytes, callsUserCode: false, inputs: [] };
    this.shared.module.include(
      routine(code.name, ['i32', 'i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [frame, state, start, end]) => {
        const context = new PipelineContext(this.shared, fn, frame, state, code);
        const rows = loadSortedRows(fn, this.table);
        fn.for(start, end, SORT_ENTRY.bytes, (entry) => {
          this.sort.lookAhead(context, entry, end);
          const row = fn.let(entry.loadI32(SORT_ENTRY.row));
          this.sort.rows.bind(context, this.breaker.columns, row);
          this.bindLandmarks(context, rows, entry);
          for (const value of this.breaker.values) this.bindValue(context, rows, value);
          for (const { column, expression } of this.breaker.results) {
            storeField(fn, row, this.results.get(column.id)!, emitValue(context, expression), state);
          }
        });
        fn.return(end);
      }),
    );
    return code;
  }

  private bindLandmarks(context: PipelineContext, rows: SortedRows, entry: I32): void {
    const position = context.fn.let(entry.sub(rows.entry(i32(0))).divU(SORT_ENTRY.bytes));
    for (const name of LANDMARKS) {
      const value =
        name === 'position'
          ? position
          : name === 'denseRank'
            ? entry.loadI32(SORT_ENTRY.denseRank)
            : rows.place(position).loadI32(WINDOW_PLACE[name]);
      context.bind(this.breaker.landmarks[name].id, () => fix(context.fn, asDatum(value)));
    }
  }

  private bindValue(context: PipelineContext, rows: SortedRows, value: WindowValue): void {
    const { fn } = context;
    const bind = ({ id }: Column, datum: Datum): void => context.bind(id, () => datum);
    if (value.kind === 'search') return bind(value.column, asDatum(this.search(context, rows, value)));
    if (value.kind === 'lookup') {
      const position = emitValue(context, value.position);
      const row = fn.let(rows.row(zeroIfNull(asPosition(position), position.isNull)));
      const datum = loadField(fn, row, this.sort.rows.fieldOf(value.value));
      return bind(value.column, fix(fn, { ...datum, isNull: anyOf([position.isNull, datum.isNull]) }));
    }
    const [start, end] = [value.start, value.end].map((bound) => fn.let(asPosition(emitValue(context, bound))));
    if (value.kind === 'totals') return this.totals.get(value)!.bind(context, rows, start, end);
    const { call } = value;
    const slots = this.slots.get(value)!;
    const layOut = value.isWhole && this.shared.emitters.ofAggregate(call);
    if (layOut) return bind(value.column, foldPartition(context, call, layOut, { rows, start, end, slots }));
    const site = {
      kind: 'frame',
      id: context.use(call.fn),
      signature: signatureOf(call),
      distinct: call.distinct,
      table: this.table,
      slots,
      place: call.place,
    } as const;
    const args = [...this.partition(context), start, end].map(asDatum);
    bind(value.column, emitHostCall(context, site, args, call.type));
  }

  /** The first row of the partition that lies at or, for a frame's end, beyond the limit. */
  private search(context: PipelineContext, rows: SortedRows, value: WindowValue & { kind: 'search' }): I32 {
    const { fn } = context;
    const { expression, descending, nullsFirst } = value.key;
    const limit = emitValue(context, value.limit);
    const [low, high] = this.partition(context).map((position) => fn.variable(position));
    fn.while(low.ltU(high), () => {
      const middle = fn.let(low.add(high).shrU(1));
      const key = loadField(fn, fn.let(rows.row(middle)), this.sort.rows.fieldOf(expression));
      const isBefore = fn.variable(i32(Number(nullsFirst)));
      fn.block((known) => {
        if (key.isNull) fn.jumpIf(key.isNull, known);
        isBefore.set(i32(Number(value.follows)));
        if (limit.isNull) fn.jumpIf(limit.isNull, known);
        const sign = descending ? order(fn, limit, key) : order(fn, key, limit);
        isBefore.set(value.isEnd ? sign.le(0) : sign.lt(0));
      });
      fn.if(
        isBefore,
        () => low.set(middle.add(1)),
        () => high.set(middle),
      );
    });
    return fn.let(low);
  }

  private partition(context: PipelineContext): I32[] {
    const { partitionStart, partitionEnd } = this.breaker.landmarks;
    return [partitionStart, partitionEnd].map((column) => asPosition(emitValue(context, columnRef(column))));
  }
}

function asDatum(position: I32): Datum {
  return int(position.toI64U(), POSITIONS);
}

function asPosition(datum: Datum): I32 {
  return toWide(datum as Exact).low.toI32();
}

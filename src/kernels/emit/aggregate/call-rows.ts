import type { AggregateCall, SortKey } from '../../../ir/relations.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import type { UpdateSite } from '../accumulators.js';
import type { AggregateContext, LayOut } from '../aggregate-emitter.js';
import { notDistinct, order } from '../compare.js';
import { anyOf, constant, type Datum } from '../datum.js';
import { loadField, type RowField, RowLayout, storeField } from '../fields.js';
import { hashKeys } from '../hash.js';
import { copyRecord, RecordBuffer, type Run, withWorkspace } from './records.js';
import { sortRecords } from './sort-records.js';

/** In a table of distinct records. */
const TALLY = { record: 0, count: 4, bytes: 8 } as const;

/** An aggregate that keeps every row as it comes, and computes its result from them in order. */
export function fromRows(
  call: AggregateCall,
  result: (context: AggregateContext, rows: CallRows, run: Run) => Datum,
): LayOut {
  return (layout, shapes) => {
    const rows = new CallRows(layout, shapes, call, { isOrdered: true });
    return {
      update: (site, inputs) => rows.add(site, inputs),
      merge: (fn, target, source) => rows.merge(fn, target, source),
      finish: (context, row) => rows.read(context, row, (run) => result(context, rows, run)),
    };
  };
}

/** A group's rows for one call. They are read as its ORDER BY and DISTINCT say. */
export class CallRows {
  private readonly buffer: RecordBuffer;
  /** For each argument and sort key. Literals are not kept. */
  private readonly fields: readonly (RowField | undefined)[];
  /** Where a record holds its task's number. A task's records stay in order among themselves. */
  private readonly taskAt: number | undefined;
  private literals: readonly (Datum | undefined)[] = [];

  constructor(
    layout: RowLayout,
    inputs: readonly Datum[],
    private readonly call: AggregateCall,
    { isOrdered }: { isOrdered: boolean },
  ) {
    const record = new RowLayout(0);
    this.taskAt = isOrdered ? record.reserve(4) : undefined;
    this.fields = inputs.map((input, i) =>
      call.args[i]?.kind === 'literal' && i > 0 ? undefined : record.add(input, input.isNull !== undefined),
    );
    this.buffer = new RecordBuffer(layout, record.bytes);
  }

  get width(): number {
    return this.buffer.width;
  }

  add(site: UpdateSite, inputs: readonly Datum[]): void {
    const { fn, state } = site;
    const record = this.buffer.append(site);
    if (this.taskAt !== undefined) fn.store(record, this.taskAt, taskOf(site));
    this.fields.forEach((field, i) => field && storeField(fn, record, field, inputs[i], state));
  }

  merge(fn: FunctionBuilder, target: I32, source: I32): void {
    this.buffer.merge(fn, target, source);
  }

  read<T>(context: AggregateContext, row: I32, body: (run: Run) => T): T {
    const { args, distinct, sorts } = this.call;
    this.literals = args.map((arg) =>
      arg.kind === 'literal' ? constant(arg.value, arg.type, context.data) : undefined,
    );
    return this.buffer.read(context, row, (run) => {
      if (this.taskAt !== undefined || sorts.length > 0)
        sortRecords(context, run, this.width, (a, b) => this.precedes(context.fn, a, b));
      return body(distinct ? this.tally(context, run) : run);
    });
  }

  count({ start, end }: Run): I32 {
    return end.sub(start).divU(this.width);
  }

  argumentsAt(fn: FunctionBuilder, record: I32): Datum[] {
    return this.call.args.map((_, i) => (this.fields[i] ? loadField(fn, record, this.fields[i]) : this.literals[i]!));
  }

  keyAt(fn: FunctionBuilder, record: I32, index: number): Datum {
    return loadField(fn, record, this.fields[this.call.args.length + index]!);
  }

  each(fn: FunctionBuilder, { start, end }: Run, body: (args: Datum[], record: I32) => void): void {
    fn.for(start, end, this.width, (record) => body(this.argumentsAt(fn, record), record));
  }

  /**
   * Moves the first record with each list of arguments to the front, and gives those. For every record, `onCount` gets
   * that first one and how often it has come so far.
   */
  tally(context: AggregateContext, run: Run, onCount?: (record: I32, count: I32) => void): Run {
    const { fn } = context;
    const { width } = this;
    const kept = fn.variable(run.start);
    const shift = fn.let(this.count(run).mul(3).shrU(1).or(1).leadingZeros());
    // A table of 4 GB or more is asked for as the largest length there is, and refused.
    const length = fn.let(shift.ltU(4).select(i32(-1), i32(TALLY.bytes).shl(i32(32).sub(shift))));
    withWorkspace(context, length, (table) => {
      fn.for(table, table.add(length), TALLY.bytes, (slot) => fn.store(slot, 0, i64(0)));
      this.each(fn, run, (args, record) => {
        const place = fn.variable(hashKeys(fn, args).shrU(shift).mul(TALLY.bytes));
        const held = table.add(place).loadI32(TALLY.record);
        fn.block((found) => {
          fn.while(held, () => {
            const others = this.argumentsAt(fn, fn.let(held));
            fn.jumpIf(
              args.reduce((same, arg, i) => same.and(notDistinct(fn, arg, others[i])), i32(1)),
              found,
            );
            place.set(place.add(TALLY.bytes).and(length.sub(1)));
          });
          copyRecord(fn, kept, record, width);
          fn.store(table.add(place), TALLY.record, kept);
          kept.set(kept.add(width));
        });
        if (!onCount) return;
        const count = fn.let(table.add(place).loadI32(TALLY.count).add(1));
        fn.store(table.add(place), TALLY.count, count);
        onCount(fn.let(held), count);
      });
    });
    return { start: run.start, end: fn.let(kept) };
  }

  private precedes(fn: FunctionBuilder, a: I32, b: I32): I32 {
    const { taskAt, call } = this;
    const byTask = taskAt === undefined ? i32(0) : a.loadI32(taskAt).ltU(b.loadI32(taskAt));
    if (call.sorts.length === 0) return byTask;
    const key = (record: I32) => (i: number) => this.keyAt(fn, record, i);
    const sign = compareKeys(fn, call.sorts, key(a), key(b));
    return sign.select(sign.lt(0), byTask);
  }
}

/** Ascends with the tasks of a pipeline. */
export function taskOf({ sequence }: UpdateSite): I32 {
  return sequence().shrU(32).toI32();
}

/** Negative where the first keys sort before the second, and zero where they tie. */
export function compareKeys(
  fn: FunctionBuilder,
  sorts: readonly SortKey[],
  first: (index: number) => Datum,
  second: (index: number) => Datum,
): I32 {
  const sign = fn.variable(i32(0));
  fn.block((decided) => {
    for (const [i, { descending, nullsFirst }] of sorts.entries()) {
      const [a, b] = [first(i), second(i)];
      const eitherNull = anyOf([a.isNull, b.isNull]);
      const byValue = (): void => sign.set(descending ? order(fn, b, a) : order(fn, a, b));
      const byNulls = (): void => sign.set((a.isNull ?? i32(0)).sub(b.isNull ?? i32(0)).mul(nullsFirst ? -1 : 1));
      if (eitherNull) fn.if(eitherNull, byNulls, byValue);
      else byValue();
      fn.jumpIf(sign, decided);
    }
  });
  return fn.let(sign);
}

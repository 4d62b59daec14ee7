import type { AggregateCall } from '../../../ir/relations.js';
import { isComposite } from '../../../ir/value-bytes.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { copyOver, type UpdateSite } from '../accumulators.js';
import type { AggregateEmitters, EmittedAggregate, LayOut } from '../aggregate-emitter.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, int, isTrue, unlessNull, withoutNull } from '../datum.js';
import { loadField, type RowLayout, storeField } from '../fields.js';
import { I64_RANGE } from '../ranges.js';
import { compareKeys, fromRows, taskOf } from './call-rows.js';
import { asResult } from './mode.js';
import { RecordBuffer } from './records.js';
import { sortRecords } from './sort-records.js';

export const POSITION_EMITTERS: AggregateEmitters = {
  first: (call) => endRow(call, -1),
  any_value: (call) => endRow(call, -1),
  last: (call) => (call.distinct ? undefined : endRow(call, 1)),
  arg_min: (call) => byKey(call, false),
  arg_max: (call) => byKey(call, true),
  nth: nthRow,
  index_of_true: (call) => (call.distinct || call.sorts.length > 0 ? searchOfRows(call) : searchOfTasks),
};

/** Keeps the row that comes first (-1) or last (1), by the call's sort keys and then in the input. */
function endRow(call: AggregateCall, end: -1 | 1): LayOut {
  return (layout, shapes) => {
    const fields = shapes.map((shape) => layout.add(shape, shape.isNull !== undefined));
    const [sequenceAt, filledAt] = [layout.reserve(8), layout.reserve(1)];
    const capacities = shapes.map(({ form }) => (form === 'bytes' || form === 'nested' ? layout.reserve(4) : 0));
    const keep = (site: UpdateSite, input: Datum, i: number): void => {
      const { fn, row } = site;
      if (input.form !== 'bytes' && input.form !== 'nested') return storeField(fn, row, fields[i], input);
      if (input.isNull) fn.storeByte(row, fields[i].nullOffset!, input.isNull);
      unlessNull(fn, input.isNull, () =>
        storeField(fn, row, fields[i], copyOver(site, input, fields[i], capacities[i])),
      );
    };
    const offer = (fn: FunctionBuilder, row: I32, inputs: readonly Datum[], sequence: I64, site?: UpdateSite): void =>
      fn.block((beaten) => {
        fn.if(row.loadByte(filledAt), () => {
          const sign = compareKeys(
            fn,
            call.sorts,
            (i) => inputs[i + 1],
            (i) => loadField(fn, row, fields[i + 1]),
          );
          const isEarlier = sign.select(sign.lt(0), sequence.ltU(row.loadI64(sequenceAt)));
          fn.jumpIf(end < 0 ? isEarlier.not() : isEarlier, beaten);
        });
        inputs.forEach((input, i) => (site ? keep(site, input, i) : storeField(fn, row, fields[i], input)));
        fn.store(row, sequenceAt, sequence);
        fn.storeByte(row, filledAt, 1);
      });
    return {
      update: (site, inputs) =>
        unlessNull(site.fn, call.options.ignore_nulls ? undefined : inputs[0].isNull, () =>
          offer(site.fn, site.row, inputs, site.sequence(), site),
        ),
      merge: (fn, target, source) =>
        fn.if(source.loadByte(filledAt), () =>
          offer(
            fn,
            target,
            fields.map((field) => loadField(fn, source, field)),
            source.loadI64(sequenceAt),
          ),
        ),
      finish(context, row) {
        const { fn } = context;
        const result = new DatumVariable(fn);
        const held = (): void => result.set(asResult(context, loadField(fn, row, fields[0]), call));
        fn.if(row.loadByte(filledAt), held, () => result.setNull());
        return result.get();
      },
    };
  };
}

/** The second argument serves as the first sort key. */
function byKey(call: AggregateCall, descending: boolean): LayOut | undefined {
  const [value, expression] = call.args;
  if (isComposite(expression.type)) return undefined;
  const sorts = [{ expression, descending, nullsFirst: false }, ...call.sorts];
  const layOut = endRow({ ...call, args: [value], sorts, type: value.type }, -1);
  return (layout, [shape, keyShape, ...others]) => {
    const best = layOut(layout, [shape, withoutNull(keyShape), ...others]);
    return {
      ...best,
      update: (site, [first, key, ...rest], context) =>
        unlessNull(site.fn, key.isNull, () => best.update(site, [first, withoutNull(key), ...rest], context)),
    };
  };
}

/** No group has more records. */
const MOST_ROWS = 2 ** 30;

function nthRow(call: AggregateCall): LayOut | undefined {
  const [, position] = call.args;
  if (position.kind !== 'literal') return undefined;
  const n = Math.max(-MOST_ROWS, Math.min(Number(position.value), MOST_ROWS));
  return fromRows(call, ({ fn }, rows, run) => {
    const index = fn.let(n > 0 ? i32(n - 1) : rows.count(run).add(n));
    const result = new DatumVariable(fn);
    fn.if(
      index.ltU(rows.count(run)),
      () => result.set(rows.argumentsAt(fn, fn.let(run.start.add(index.mul(rows.width))))[0]),
      () => result.setNull(),
    );
    return result.get();
  });
}

/** How many of a task's rows came before a true one. `passed` is 64 bits. */
const SEARCH = { task: 0, found: 4, passed: 8, bytes: 16 } as const;

function searchOfTasks(layout: RowLayout): EmittedAggregate {
  const buffer = new RecordBuffer(layout, SEARCH.bytes);
  return {
    update(site, [value]) {
      const { fn, row } = site;
      const search = fn.variable(buffer.cursor(row).sub(SEARCH.bytes));
      fn.block((known) => {
        fn.if(buffer.cursor(row), () => fn.jumpIf(search.loadI32(SEARCH.task).eq(taskOf(site)), known));
        search.set(buffer.append(site));
        fn.store(search, SEARCH.task, taskOf(site));
        fn.store(search, SEARCH.found, i32(0));
        fn.store(search, SEARCH.passed, i64(0));
      });
      const found = fn.let(search.loadI32(SEARCH.found).or(isTrue(value)));
      fn.store(search, SEARCH.found, found);
      fn.store(search, SEARCH.passed, search.loadI64(SEARCH.passed).add(found.not().toI64U()));
    },
    merge: (fn, target, source) => buffer.merge(fn, target, source),
    finish: (context, row) =>
      buffer.read(context, row, (run) => {
        const { fn } = context;
        sortRecords(context, run, SEARCH.bytes, (a, b) => a.loadI32(SEARCH.task).ltU(b.loadI32(SEARCH.task)));
        return indexFound(fn, (pass) =>
          fn.for(run.start, run.end, SEARCH.bytes, (at) => pass(at.loadI64(SEARCH.passed), at.loadI32(SEARCH.found))),
        );
      }),
  };
}

function searchOfRows(call: AggregateCall): LayOut {
  return fromRows(call, (context, rows, run) =>
    indexFound(context.fn, (pass) =>
      rows.each(context.fn, run, ([value]) => pass(isTrue(value).not().toI64U(), isTrue(value))),
    ),
  );
}

/** Adds up the rows that are passed until one is found. Without any it gives -1. */
function indexFound(fn: FunctionBuilder, search: (pass: (rows: I64, found: I32) => void) => void): Datum {
  const index = fn.variable(i64(0));
  fn.block((done) => {
    search((rows, found) => {
      index.set(index.add(rows));
      fn.jumpIf(found, done);
    });
    index.set(i64(-1));
  });
  return int(fn.let(index), { min: -1n, max: I64_RANGE.max });
}

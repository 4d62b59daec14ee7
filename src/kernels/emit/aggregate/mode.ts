import { childTypes } from '../../../ir/chunk.js';
import type { AggregateCall } from '../../../ir/relations.js';
import { formatType, INTEGER_RANGES, withNullable } from '../../../ir/types.js';
import { isComposite } from '../../../ir/value-bytes.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import type { AggregateEmitters, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { less } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, float, int, unlessNull, withoutNull } from '../datum.js';
import { buildList, buildStruct } from '../nested/build.js';
import { CallRows } from './call-rows.js';
import { type Run, withWorkspace } from './records.js';
import { sortRecords } from './sort-records.js';

export const MODE_EMITTERS: AggregateEmitters = {
  mode: (call) => counted(call, (context, rows, run) => commonest(context, rows, run, call)),
  modes: (call) => counted(call, (context, rows, run) => byFrequency(context, rows, run, call)),
};

/** Keeps the values that are not null, with 0 for -0. */
export function counted(
  call: AggregateCall,
  finish: (context: AggregateContext, rows: CallRows, run: Run) => Datum,
): LayOut | undefined {
  if (isComposite(call.args[0].type)) return undefined;
  return (layout, [shape]) => {
    const rows = new CallRows(layout, [withoutNull(shape)], { ...call, sorts: [] }, { isOrdered: false });
    return {
      update: (site, [value]) =>
        unlessNull(site.fn, value.isNull, () =>
          rows.add(site, [value.form === 'float' ? float(value.value.add(0)) : withoutNull(value)]),
        ),
      merge: (fn, target, source) => rows.merge(fn, target, source),
      finish: (context, row) => rows.read(context, row, (run) => finish(context, rows, run)),
    };
  };
}

function commonest(context: AggregateContext, rows: CallRows, run: Run, call: AggregateCall): Datum {
  const { fn } = context;
  const [best, most] = [fn.variable(i32(0)), fn.variable(i32(0))];
  const valueAt = (record: I32): Datum => rows.argumentsAt(fn, record)[0];
  rows.tally(context, run, (record, count) =>
    fn.block((beaten) => {
      fn.jumpIf(count.ltU(most), beaten);
      fn.if(count.eq(most), () => fn.jumpIf(less(fn, valueAt(record), valueAt(best), 'total').not(), beaten));
      best.set(record);
      most.set(count);
    }),
  );
  const result = new DatumVariable(fn);
  fn.if(
    most,
    () => result.set(asResult(context, valueAt(best), call)),
    () => result.setNull(),
  );
  return result.get();
}

/** A distinct value's record, and how often it came. */
export const FREQUENCY = { record: 0, count: 4, bytes: 8 } as const;
/** For more, one sort is quicker than a search for each. */
const MOST_SEARCHED = 8;

/** Lends `body` a FREQUENCY for each distinct value, and a way to read that value. */
export function withFrequencies(
  context: AggregateContext,
  rows: CallRows,
  run: Run,
  body: (entries: Run, valueOf: (entry: I32) => Datum) => Datum,
): Datum {
  const { fn } = context;
  return withWorkspace(context, rows.count(run).mul(FREQUENCY.bytes), (start) => {
    const entryOf = (record: I32): I32 => fn.let(start.add(rows.count({ ...run, end: record }).mul(FREQUENCY.bytes)));
    const distinct = rows.tally(context, run, (record, count) => {
      const entry = entryOf(record);
      fn.store(entry, FREQUENCY.record, record);
      fn.store(entry, FREQUENCY.count, count);
    });
    const valueOf = (entry: I32): Datum => rows.argumentsAt(fn, fn.let(entry.loadI32(FREQUENCY.record)))[0];
    return body({ start, end: entryOf(distinct.end) }, valueOf);
  });
}

function byFrequency(context: AggregateContext, rows: CallRows, run: Run, call: AggregateCall): Datum {
  const { fn } = context;
  const wanted = Math.min(Number(call.options.n ?? 1), 2 ** 28);
  return withFrequencies(context, rows, run, ({ start, end }, valueOf) => {
    const precedes = (a: I32, b: I32): I32 => {
      const [x, y] = [a, b].map((entry) => fn.let(entry.loadI32(FREQUENCY.count)));
      const result = fn.variable(x.gtU(y));
      fn.if(x.eq(y), () => result.set(less(fn, valueOf(a), valueOf(b), 'total')));
      return fn.let(result);
    };
    const count = fn.let(end.sub(start).divU(FREQUENCY.bytes));
    const length = fn.let(count.ltU(wanted).select(count, i32(wanted)));
    if (wanted > MOST_SEARCHED) sortRecords(context, { start, end }, FREQUENCY.bytes, precedes);
    return buildList(context, call.type, length, (add) =>
      fn.for(start, start.add(length.mul(FREQUENCY.bytes)), FREQUENCY.bytes, (entry) => {
        if (wanted <= MOST_SEARCHED) {
          const best = fn.variable(entry);
          fn.for(entry, end, FREQUENCY.bytes, (other) => fn.if(precedes(other, best), () => best.set(other)));
          const displaced = fn.let(entry.loadI64());
          fn.store(entry, 0, best.loadI64());
          fn.store(best, 0, displaced);
        }
        const times = int(entry.loadI32(FREQUENCY.count).toI64U(), INTEGER_RANGES.u32);
        add(buildStruct(context, childTypes(call.type)[0], [valueOf(entry), times]));
      }),
    );
  });
}

/** For an aggregate that gives one of its values, converted where the call declares another type. */
export function asResult(context: AggregateContext, value: Datum, { args, type }: AggregateCall): Datum {
  const [from, to] = [args[0].type, type].map((each) => formatType(withNullable(each, false)));
  return from === to ? value : context.byDefinition((add) => add([value]));
}

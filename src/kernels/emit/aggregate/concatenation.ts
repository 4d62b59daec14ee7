import type { AggregateCall } from '../../../ir/relations.js';
import { i32, i64 } from '../../../wasm/operands.js';
import type { AggregateEmitters, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { append, copyBytes } from '../arena.js';
import { DatumVariable } from '../datum-variable.js';
import { type Bytes, bytes, type Datum, decoded, unlessNull, withoutNull, zeroIfNull } from '../datum.js';
import { buildList } from '../nested/build.js';
import { FRAME } from '../structs.js';
import { CallRows } from './call-rows.js';
import type { Run } from './records.js';

export const CONCATENATION_EMITTERS: AggregateEmitters = {
  list: listing,
  string_agg:
    (call) =>
    (layout, [text, ...rest]) => {
      const rows = new CallRows(layout, [withoutNull(text), ...rest], call, { isOrdered: true });
      return {
        update: (site, [value, ...others]) =>
          unlessNull(site.fn, value.isNull, () => rows.add(site, [withoutNull(value), ...others])),
        merge: (fn, target, source) => rows.merge(fn, target, source),
        finish: (context, row) => rows.read(context, row, (run) => join(context, rows, run)),
      };
    },
};

function listing(call: AggregateCall): LayOut {
  const { ignore_nulls: skipsNulls, on_empty: nullIfEmpty } = call.options;
  const kept = ([value, ...keys]: readonly Datum[]): Datum[] => [skipsNulls ? withoutNull(value) : value, ...keys];
  return (layout, shapes) => {
    const rows = new CallRows(layout, kept(shapes), call, { isOrdered: true });
    return {
      update: (site, inputs) =>
        unlessNull(site.fn, skipsNulls ? inputs[0].isNull : undefined, () => rows.add(site, kept(inputs))),
      merge: (fn, target, source) => rows.merge(fn, target, source),
      finish: (context, row) =>
        rows.read(context, row, (run) => {
          const { fn } = context;
          const list = buildList(context, call.type, rows.count(run), (add) =>
            rows.each(fn, run, ([value]) => add(value)),
          );
          return nullIfEmpty ? { ...list, isNull: fn.let(list.length.isZero()) } : list;
        }),
    };
  };
}

/** The scratch arena gives no more at once. */
const MOST_BYTES = 2 ** 31 - 1;

function join(context: AggregateContext, rows: CallRows, run: Run): Datum {
  const { fn, frame, limits } = context;
  const eachPiece = (body: (piece: Bytes) => void): void =>
    rows.each(fn, run, (args, record) => {
      const [value, separator] = args.map((arg) => decoded(fn, arg) as Datum & Bytes);
      const length = record.eq(run.start).select(i32(0), zeroIfNull(separator.length, separator.isNull));
      body(bytes(separator.pointer, fn.let(length)));
      body(value);
    });
  const total = fn.variable(i64(0));
  eachPiece(({ length }) => total.set(total.add(length.toI64U())));
  const result = new DatumVariable(fn);
  const write = (): void => {
    const start = append(fn, frame, FRAME.scratch, total.toI32());
    const end = fn.variable(start);
    eachPiece(({ pointer, length }) => {
      copyBytes(fn, end, pointer, length);
      end.set(end.add(length));
    });
    result.set({ ...bytes(start, total.toI32()), isNull: run.start.eq(run.end) });
  };
  // The limit counts UTF-16 units, which may be fewer than the bytes.
  const byDefinition = (): void => result.set(context.byDefinition((add) => rows.each(fn, run, add)));
  fn.rarely(total.gtU(Math.min(limits.valueLength, MOST_BYTES)), byDefinition, write);
  return result.get();
}

import type { AggregateCall } from '../../../ir/relations.js';
import type { I32 } from '../../../wasm/operands.js';
import type { AggregateContext, LayOut } from '../aggregate-emitter.js';
import { appendBytes } from '../arena.js';
import { anyOf, type Datum, unlessNull, withoutNull } from '../datum.js';
import { LANE_STATE } from '../structs.js';
import { CallRows } from './call-rows.js';
import { RecordBuffer, type Run, withWorkspace } from './records.js';
import { rankingOf } from './selection.js';

/** The value at a rank from 0, and that at the same or the next rank. */
type ValuesAt = (rank: I32, takesNext: I32) => [Datum, Datum];

/** A group's values without nulls, while the group is read. */
export interface RankedValues {
  readonly count: I32;
  readonly at: ValuesAt;
  /** Gives a quicker `at`. */
  sort(): ValuesAt;
  each(body: (value: Datum) => void): void;
}

/** The state of an aggregate that selects values by rank. */
export function rankedValues(
  call: AggregateCall,
  finish: (context: AggregateContext, values: RankedValues) => Datum,
  isLeftOut?: (value: Datum) => I32 | undefined,
): LayOut {
  return (layout, [shape]) => {
    const { width, select, store, load, sort } = rankingOf(shape);
    const skips = (value: Datum): I32 | undefined => anyOf([value.isNull, isLeftOut?.(value)]);
    const finishRun = (context: AggregateContext, { start, end }: Run): Datum => {
      const { fn } = context;
      const valuesAt =
        (isSorted: boolean): ValuesAt =>
        (rank, takesNext) => {
          const lower = fn.let(start.add(rank.mul(width)));
          const higher = fn.let(lower.add(takesNext.mul(width)));
          if (!isSorted) {
            fn.call(select, start, end, lower);
            fn.if(higher.ne(lower), () => fn.call(select, higher, end, higher));
          }
          return [load(fn, lower), load(fn, higher)];
        };
      return finish(context, {
        count: fn.let(end.sub(start).divU(width)),
        at: valuesAt(false),
        sort() {
          fn.call(sort, start, end);
          return valuesAt(true);
        },
        each: (body) => fn.for(start, end, width, (address) => body(load(fn, address))),
      });
    };
    if (call.distinct) {
      const rows = new CallRows(layout, [withoutNull(shape)], { ...call, sorts: [] }, { isOrdered: true });
      return {
        update: (site, [value]) => unlessNull(site.fn, skips(value), () => rows.add(site, [withoutNull(value)])),
        merge: (fn, target, source) => rows.merge(fn, target, source),
        finish: (context, row) =>
          rows.read(context, row, (run) =>
            withWorkspace(context, rows.count(run).mul(width), (start) => {
              const end = context.fn.variable(start);
              rows.each(context.fn, run, ([value]) => {
                store(context.fn, end, value);
                end.set(end.add(width));
              });
              return finishRun(context, { start, end });
            }),
          ),
      };
    }
    const buffer = new RecordBuffer(layout, width);
    return {
      update: (site, [value]) =>
        unlessNull(site.fn, skips(value), () => {
          const kept = value.form === 'bytes' ? appendBytes(site.fn, site.state, LANE_STATE.heap, value) : value;
          store(site.fn, buffer.append(site), kept);
        }),
      merge: (fn, target, source) => buffer.merge(fn, target, source),
      finish: (context, row) => buffer.read(context, row, (run) => finishRun(context, run)),
    };
  };
}

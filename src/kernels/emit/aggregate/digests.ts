import type { AggregateCall } from '../../../ir/relations.js';
import { type F64, f64, type I32, i32 } from '../../../wasm/operands.js';
import { fractionsOf, sizeOf } from '../../aggregate/statistics.js';
import type { AggregateEmitters, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { type Datum, fix, type Float, float, unlessNull } from '../datum.js';
import { buildList } from '../nested/build.js';
import { FRAME, LANE_STATE } from '../structs.js';
import { taskOf } from './call-rows.js';
import {
  addValue,
  bufferedIn,
  centroidsIn,
  DIGEST,
  emptyBuffer,
  estimateQuantile,
  flushDigest,
  mergeDigests,
  newDigest,
  totalIn,
} from './digest-routines.js';
import { RecordBuffer } from './records.js';
import { sortRecords } from './sort-records.js';

export const DIGEST_EMITTERS: AggregateEmitters = {
  approximate_median: (call) => digesting(call, (_, estimate) => estimate(f64(0.5))),
  tdigest: (call) =>
    digesting(call, (context, estimate) => {
      const fractions = Float64Array.from(fractionsOf(call.options));
      const table = context.data.add(fractions);
      return buildList(context, call.type, i32(fractions.length), (add) =>
        context.fn.for(i32(0), i32(fractions.byteLength), 8, (at) => add(estimate(at.loadF64(table)))),
      );
    }),
};

/** A lane takes turns among a few tasks, so a task's digest is one of the group's latest. */
const MOST_SEARCHED = 4;

/** Each task has its own digest, and they merge in the tasks' order, so an estimate does not depend on the threads' pace. */
function digesting(
  call: AggregateCall,
  finish: (context: AggregateContext, estimate: (fraction: F64) => Datum) => Datum,
): LayOut | undefined {
  if (call.distinct || call.sorts.length > 0) return undefined;
  const { delta, bufferSize } = sizeOf(call.options);
  return (layout) => {
    const [latestAt, addresses] = [layout.reserve(4), new RecordBuffer(layout, 4)];
    return {
      update: (site, [value]) =>
        unlessNull(site.fn, value.isNull, () => {
          const { fn, row } = site;
          const [arena, digest] = [site.state.add(LANE_STATE.heap), fn.variable(row.loadI32(latestAt))];
          fn.block((found) => {
            fn.for(i32(0), i32(MOST_SEARCHED), 1, () =>
              fn.if(digest, () => {
                fn.jumpIf(digest.loadI32(DIGEST.task).eq(taskOf(site)), found);
                digest.set(digest.loadI32(DIGEST.next));
              }),
            );
            digest.set(fn.call(newDigest, arena)[0]);
            fn.store(digest, DIGEST.task, taskOf(site));
            fn.store(digest, DIGEST.next, row.loadI32(latestAt));
            fn.store(row, latestAt, digest);
            fn.store(addresses.append(site), 0, digest);
          });
          addValue(fn, digest, (value as Float).value, arena);
          fn.rarely(bufferedIn(digest).ge(bufferSize), () => fn.call(flushDigest, digest, f64(delta), arena));
        }),
      merge: (fn, target, source) => addresses.merge(fn, target, source),
      finish(context, row) {
        const { fn } = context;
        const arena = context.frame.add(FRAME.scratch);
        const [whole] = fn.call(newDigest, arena);
        const taskAt = (address: I32): I32 => address.loadI32().loadI32(DIGEST.task);
        addresses.read(context, row, (run) => {
          sortRecords(context, run, 4, (a, b) => taskAt(a).ltU(taskAt(b)));
          fn.for(run.start, run.end, 4, (address) => {
            fn.call(mergeDigests, whole, address.loadI32(), arena);
            const isFull = bufferedIn(whole).ge(bufferSize).or(centroidsIn(whole).gt(delta));
            fn.if(isFull, () => fn.call(flushDigest, whole, f64(delta), arena));
          });
        });
        fn.call(emptyBuffer, whole, arena);
        return finish(context, (fraction) =>
          fix(fn, { ...float(fn.call(estimateQuantile, whole, fraction)[0]), isNull: totalIn(whole).eq(0) }),
        );
      },
    };
  };
}

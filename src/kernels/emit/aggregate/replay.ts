import type { AggregateCall } from '../../../ir/relations.js';
import { i32, type I64, i64 } from '../../../wasm/operands.js';
import type { LayOut } from '../aggregate-emitter.js';
import { append } from '../arena.js';
import { RowLayout } from '../fields.js';
import { FRAME } from '../structs.js';
import { CallRows } from './call-rows.js';

/**
 * Gives DISTINCT and ORDER BY to an aggregate whose state has a fixed size and that skips nulls. Such a call keeps its
 * rows, and folds them when the group is read.
 */
export function withAnyRows(call: AggregateCall, layOut: LayOut): LayOut {
  if (!call.distinct && call.sorts.length === 0) return layOut;
  return (layout, inputs) => {
    const rows = new CallRows(layout, inputs, call, { isOrdered: false });
    const stateLayout = new RowLayout(0);
    const inner = layOut(stateLayout, inputs);
    return {
      update: (site, values) => rows.add(site, values),
      merge: (fn, target, source) => rows.merge(fn, target, source),
      finish(context, group) {
        const { fn, frame } = context;
        const row = append(fn, frame, FRAME.scratch, stateLayout.bytes);
        for (let at = 0; at < stateLayout.bytes; at += 4) fn.store(row, at, i32(0));
        const site = { fn, row, state: i32(0), sequence: (): I64 => i64(0) };
        rows.read(context, group, (run) => rows.each(fn, run, (args) => inner.update(site, args, context)));
        return inner.finish(context, row);
      },
    };
  };
}

import type { AggregateCall } from '../../ir/relations.js';
import type { LayOut } from '../../kernels/emit/aggregate-emitter.js';
import { append } from '../../kernels/emit/arena.js';
import { type Datum, shapeOfType } from '../../kernels/emit/datum.js';
import { loadField, RowLayout, storeField } from '../../kernels/emit/fields.js';
import { FRAME, LANE_STATE, SLOT } from '../../kernels/emit/structs.js';
import type { SortedRows } from '../../kernels/emit/window-rows.js';
import { type I32, i32, type I64 } from '../../wasm/operands.js';
import { aggregateContext } from './emitted-state.js';
import type { PipelineContext } from './pipeline-context.js';

interface Partition {
  readonly rows: SortedRows;
  readonly start: I32;
  readonly end: I32;
  /** Where a row holds the arguments. */
  readonly slots: number;
}

/** An emitted aggregate over a window's whole partition. A task folds each partition when it meets its first row. */
export function foldPartition(
  context: PipelineContext,
  call: AggregateCall,
  layOut: LayOut,
  { rows, start, end, slots }: Partition,
): Datum {
  const { fn, frame } = context;
  const kept = new RowLayout(0);
  const [endAt, result] = [kept.reserve(4), kept.add(shapeOfType(call.type), call.type.nullable)];
  const latest = fn.let(frame.add(context.reserve(kept.bytes)));
  const argumentsAt = (position: I32): Datum[] => {
    const row = fn.let(rows.row(position));
    return call.args.map(({ type }, i) => {
      const offset = slots + i * SLOT.bytes;
      const nullOffset = type.nullable ? offset + SLOT.isNull : undefined;
      return loadField(fn, row, { shape: shapeOfType(type), offset, nullOffset });
    });
  };
  fn.rarely(latest.loadI32(endAt).ne(end), () => {
    const [layout, surroundings] = [new RowLayout(0), aggregateContext(context, call)];
    const aggregate = layOut(layout, argumentsAt(start));
    const row = append(fn, frame, FRAME.scratch, layout.bytes);
    for (let at = 0; at < layout.bytes; at += 4) fn.store(row, at, i32(0));
    // The scratch arena stands in for a lane's heap, since the state is needed no longer than this call.
    const state = fn.let(frame.add(FRAME.scratch - LANE_STATE.heap));
    fn.for(start, end, 1, (position) =>
      aggregate.update({ fn, row, state, sequence: (): I64 => position.toI64U() }, argumentsAt(position), surroundings),
    );
    storeField(fn, latest, result, aggregate.finish(surroundings, row), context.state);
    fn.store(latest, endAt, end);
  });
  return loadField(fn, latest, result);
}

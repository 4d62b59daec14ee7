import { type DataType, type Range, rangeOf } from '../../../ir/types.js';
import { DAY, tickOf } from '../../../values/calendar.js';
import type { Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { fit } from '../exact.js';
import { changeTick, cyclePosition } from '../time-units.js';

/** The day or the tick of `type` that a time lies in. A time of day goes round the clock. */
export function fromTicks(context: EmitContext, value: Exact, tick: bigint, type: DataType): Exact {
  const kept = type.kind === 'time' ? cyclePosition(context, value, DAY / tick) : value;
  return fit(context, changeTick(context, kept, tick, tickOf(type)), rangeOf(type)!);
}

export function finest(...ticks: readonly bigint[]): bigint {
  return ticks.reduce((a, b) => (a < b ? a : b));
}

/** The value where a range holds only one. */
export function onlyValue({ min, max }: Range): bigint | undefined {
  return min === max ? min : undefined;
}

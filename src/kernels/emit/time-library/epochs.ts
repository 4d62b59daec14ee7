import type { DataType } from '../../../ir/types.js';
import { SECOND, tickOf } from '../../../values/calendar.js';
import { isInterval } from '../../../values/common-type.js';
import { EPOCH_UNITS, MONTH, REST_OF_YEAR, roundingOf } from '../../library/time/epochs.js';
import { INTERVAL_PARTS } from '../../library/time/intervals.js';
import { LENGTHS } from '../../library/time/units.js';
import { partsOfInterval } from '../datetime/interval-parts.js';
import { type Datum, type Exact, exactConstant, float } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { add, divide, fit, multiply, remainder, type Rounding } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { changeTick } from '../time-units.js';
import { counting } from './constructors.js';
import { wordOfExact } from './results.js';

const ROUNDINGS: Readonly<Record<string, Rounding>> = {
  TIE_AWAY_FROM_ZERO: 'half-away',
  TRUNCATE: 'truncate',
  FLOOR: 'floor',
};

export const EPOCH_EMITTERS: Emitters = {
  ...Object.fromEntries(Object.entries(EPOCH_UNITS).map(([name, unit]) => [name, epochIn(LENGTHS[unit])])),
  epoch(context, [input], { args: [type], options }) {
    if (!isInterval(type)) return undefined;
    const { months, units } = partsOfInterval(context, input, type);
    const perSecond = exactConstant(SECOND / tickOf(type));
    const count = wordOfExact(context, months);
    const whole = count.mul(MONTH / SECOND).add(wordOfExact(context, divide(context, units, perSecond, 'truncate')));
    const seconds = options.year_length ? whole : whole.add(count.div(12).mul(REST_OF_YEAR / SECOND));
    const fraction = wordOfExact(context, remainder(context, units, perSecond)).toF64();
    return float(seconds.toF64().add(fraction.div(Number(perSecond.range.max))));
  },
  interval_part(context, [input], { args: [type], options }) {
    const { of, unit, cycle } = INTERVAL_PARTS[options.component];
    const { months, units } = partsOfInterval(context, input, type);
    const count =
      of === 'months'
        ? inUnit(context, months, 1n, unit, 'truncate')
        : inUnit(context, units, tickOf(type), unit, 'truncate');
    return fit(context, cycle ? remainder(context, count, exactConstant(cycle)) : count, I64_RANGE);
  },
};

/** Recounts ticks in another unit. One of the two divides the other. */
export function inUnit(context: EmitContext, ticks: Exact, tick: bigint, unit: bigint, rounding: Rounding): Exact {
  return unit > tick
    ? divide(context, ticks, exactConstant(unit / tick), rounding)
    : changeTick(context, ticks, tick, unit);
}

function epochIn(unit: bigint): Emitter {
  return (context, args, signature) => {
    if (signature.result.kind !== 'i64') return counting(unit)(context, args, signature);
    const [type] = signature.args;
    const count = inUnit(
      context,
      ticksIn(context, args[0], type),
      tickOf(type),
      unit,
      ROUNDINGS[roundingOf(signature)],
    );
    return fit(context, count, I64_RANGE);
  };
}

function ticksIn(context: EmitContext, input: Datum, type: DataType): Exact {
  if (!isInterval(type) || type.kind === 'interval_day') return input as Exact;
  const { months, units } = partsOfInterval(context, input, type);
  return add(context, multiply(context, months, exactConstant(MONTH / tickOf(type))), units);
}

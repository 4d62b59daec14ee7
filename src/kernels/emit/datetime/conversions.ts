import type { Signature } from '../../../ir/functions.js';
import { isInteger, rangeOf } from '../../../ir/types.js';
import { SECOND, tickOf } from '../../../values/calendar.js';
import { isInstant, isInterval, secondDigits } from '../../../values/common-type.js';
import { findTimeZone, type TimeZone } from '../../../values/time-zone.js';
import { type Datum, type Exact, exactConstant } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { divide, fit } from '../exact.js';
import { changeTick } from '../time-units.js';
import { bounded } from './civil.js';
import { Clock, constantZone } from './clock.js';
import { intervalOf, partsOfInterval } from './interval-parts.js';
import { finest, fromTicks } from './ticks.js';

export const CONVERSION_EMITTERS: Emitters = {
  assume_timezone(context, args, signature) {
    const zone = constantZone(args[1]);
    // A date's midnight is a whole second, so a valid precision drops nothing.
    if (zone && args.length > 2)
      bounded(context, args[2] as Exact, { min: 0n, max: BigInt(secondDigits(signature.result)) });
    return onClock(context, args[0], signature, zone);
  },
  local_timestamp: (context, [instant, zone], signature) => onClock(context, instant, signature, constantZone(zone)),
  cast_in_zone(context, [input], signature) {
    const { args, result, options } = signature;
    if (!isInstant(args[0]) || !(isInstant(result) || result.kind === 'time')) return undefined;
    return onClock(context, input, signature, findTimeZone(options.zone));
  },
  cast(context, [input], signature) {
    const [from, to] = [signature.args[0], signature.result];
    const value = input as Exact;
    if (isInterval(from) && isInterval(to)) return betweenIntervals(context, input, signature);
    if (isInstant(from) && to.kind === 'time') return fromTicks(context, value, tickOf(from), to);
    if (from.kind === 'time' && to.kind === 'interval_day') return fromTicks(context, value, tickOf(from), to);
    const countsDays = (from.kind === 'date' && isInteger(to)) || (isInteger(from) && to.kind === 'date');
    return countsDays ? fit(context, value, rangeOf(to)!) : undefined;
  },
};

/** From a local time to an instant, or back, as the result's type asks. */
function onClock(
  context: EmitContext,
  input: Datum,
  signature: Signature,
  zone: TimeZone | undefined,
): Datum | undefined {
  if (!zone) return undefined;
  const [from, to] = [signature.args[0], signature.result];
  const tick = finest(tickOf(from), SECOND);
  const value = changeTick(context, input as Exact, tickOf(from), tick);
  const clock = new Clock(context, zone, tick, value.range);
  return fromTicks(context, to.kind === 'timestamp_tz' ? clock.instantOf(value) : clock.localTime(value), tick, to);
}

/** Finer digits are dropped toward zero. An interval of months must have none at all. */
function betweenIntervals(context: EmitContext, input: Datum, { args: [from], result: to }: Signature): Datum {
  const { months, units } = partsOfInterval(context, input, from);
  const [given, wanted] = [tickOf(from), to.kind === 'interval_year' ? tickOf(from) : tickOf(to)];
  const converted =
    wanted > given
      ? divide(context, units, exactConstant(wanted / given), 'truncate')
      : changeTick(context, units, given, wanted);
  return intervalOf(context, { months, units: converted }, to);
}

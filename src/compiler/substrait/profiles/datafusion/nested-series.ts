import { type Expression, literal } from '../../../../ir/expressions.js';
import { simpleType } from '../../../../ir/types.js';
import { localZoneOf } from '../../../../ir/zones.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import { isInterval } from '../../../../values/common-type.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { isBlank } from './nested-arguments.js';
import { listOf, overElements } from './nested-parts.js';
import { clockPartOf, daysOf, isZero } from './time-intervals.js';

const DATE = simpleType('date');

/** `range` and `generate_series`. */
export const series: Adapt = (invocation, site) => {
  const { args, name, place, declared } = invocation;
  if (args.some(isBlank)) return literal(null, declared ?? listOf(I64));
  if (args.length !== 3 || !isInterval(args[2].type)) return undefined;
  const isOfDates = args[0].type.kind !== 'timestamp' && args[0].type.kind !== 'timestamp_tz';
  if (isOfDates) return dateSeries(invocation, site);
  const zone = localZoneOf(args[0].type);
  const isElapsed = zone === undefined || isZero(daysOf(args[2], `${name} in a zone by`, place));
  return isElapsed ? call(name, args, { place }) : localSeries(invocation, zone, site);
};

/** In a zone, days are those of the calendar. */
function localSeries(invocation: Invocation, zone: string, site: MeaningSite): Expression {
  const { args, name, place } = invocation;
  const bounds = args.slice(0, 2).map((bound) => call('local_timestamp', [bound, literal(zone, STRING)], { place }));
  const times = call(name, [...bounds, wholeDayStep(invocation)], { place });
  return overElements('transform', times, site, (time) => cast(time, args[0].type, place));
}

function wholeDayStep({ args: [, , step], name, place }: Invocation): Expression {
  if (isZero(clockPartOf(step, daysOf(step, `${name} by`, place), place))) return step;
  throw unsupported(`${name} on a calendar, with a step that has hours or smaller units,`, place);
}

/** `range` ends a full step before its end, even where a shorter one would fit. */
function dateSeries(invocation: Invocation, site: MeaningSite): Expression {
  const { args, name, place } = invocation;
  const [start, end] = args.slice(0, 2).map((bound) => site.cast(bound, DATE, place));
  const last = name === 'range' ? cast(call('subtract', [end, args[2]], { place }), DATE) : end;
  const instants = call('generate_series', [start, last, wholeDayStep(invocation)], { place });
  return overElements('transform', instants, site, (instant) => cast(instant, DATE));
}

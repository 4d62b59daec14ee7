import { and, conditional, literal } from '../../../../ir/expressions.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { unitsPerDay } from '../../../../values/calendar.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { I32, wrapping } from '../java-functions.js';

const PARTS_OF_SECOND = new Set(['MILLISECOND', 'MICROSECOND', 'NANOSECOND']);

/** A date moves by the whole days of an interval, so an hour before it is the same day. */
const moved: Adapt = (invocation, site) => {
  const { name, args, declared, place, limits } = invocation;
  const [date, interval] = ['date', 'interval_day'].map((kind) => args.find(({ type }) => type.kind === kind));
  if (!date || !interval || declared?.kind !== 'date') return wrapping(invocation, site);
  const units = constantValue(interval, limits);
  if (typeof units === 'bigint' && units % unitsPerDay(interval.type) === 0n) return undefined;
  const moment = call(name, args, { place });
  const day = cast(moment, declared, place);
  const when = and([call('lt', [day, date]), call('lt', [cast(day, moment.type, place), moment])]);
  return conditional([{ when, then: call('add', [day, literal(1, I32)], { place }) }], day);
};

/** Its milliseconds and so on include the seconds. */
const extract: Adapt = ({ enums }, site) => {
  if (enums.length !== 1 || !PARTS_OF_SECOND.has(enums[0])) return undefined;
  site.note('producerMeaning');
  return { enums: [`${enums[0]}_OF_MINUTE`] };
};

export const TIME_FUNCTIONS: Meanings = {
  add: { name: 'add', adapt: moved },
  extract: { name: 'extract', adapt: extract },
  subtract: { name: 'subtract', adapt: moved },
};

// An interval of DataFusion has months, days and nanoseconds, and never carries one into another. A duration, which is our
// `interval_day`, has no days at all.
import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { I64 } from '../../../../kernels/parameters.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { SECONDS_PER_DAY } from '../../../../values/calendar.js';
import { secondDigits } from '../../../../values/common-type.js';
import { intervalParts } from '../../../../values/conversion.js';
import { constantValue } from '../../../lower/constant-value.js';
import { statedDays, withDays } from '../../dialect/interval-days.js';
import type { Invocation } from '../../dialect/invocation.js';
import { unsupported } from '../../plan-errors.js';

const MONTHS = simpleType('interval_year');
const ONE_DAY = literal(SECONDS_PER_DAY, temporal('interval_day', 0));

export const i64 = (value: bigint): Expression => literal(value, I64);

/** Its days as an i64, unless they were left behind in a column. */
export function knownDays(interval: Expression): Expression | undefined {
  if (interval.type.kind !== 'interval_compound' || constantValue(interval) === null) return i64(0n);
  if (interval.kind === 'try') return knownDays(interval.input);
  if (interval.kind === 'if') {
    const [otherwise, ...results] = [interval.otherwise, ...interval.branches.map(({ then }) => then)].map(knownDays);
    if (!otherwise || results.includes(undefined)) return undefined;
    return conditional(
      interval.branches.map(({ when }, i) => ({ when, then: results[i]! })),
      otherwise,
    );
  }
  if (interval.kind !== 'call' || statedDays(interval)) return statedDays(interval);
  const { fn, args, place } = interval;
  const days = args.map(knownDays);
  if (!['cast', 'add', 'subtract', 'negate'].includes(fn.name) || !days.every((each) => each !== undefined))
    return undefined;
  return fn.name === 'cast' ? days[0] : call(fn.name, days, { place });
}

/** Keeps them for a column that comes to hold the interval. */
export function withKnownDays(interval: Expression): Expression {
  const days = knownDays(interval);
  return withDays(interval, days && folded(days));
}

export function folded(expression: Expression): Expression {
  const value = constantValue(expression);
  return value === undefined ? expression : literal(value, expression.type);
}

export function daysOf(interval: Expression, use: string, place: string): Expression {
  const days = knownDays(interval);
  if (days) return days;
  throw unsupported(`${use} a column of intervals, whose days DataFusion tells from hours,`, place);
}

/** As an `interval_year`. */
export function monthsOf(interval: Expression, place: string): Expression {
  const value = constantValue(interval);
  if (value !== undefined) return literal(value === null ? null : intervalParts(value, interval.type)[0], MONTHS);
  if (durationIn(interval)) return literal(0, MONTHS);
  return call('multiply', [monthCount(interval, place), literal(1, MONTHS)], { place });
}

export function monthCount(interval: Expression, place: string): Expression {
  return call('interval_part', [interval], { enums: ['TOTAL_MONTHS'], place });
}

/** All but its months, as an `interval_day`. */
export function elapsedIn(interval: Expression, place: string): Expression {
  const type = temporal('interval_day', secondDigits(interval.type));
  const value = constantValue(interval);
  if (value !== undefined) return literal(value === null ? null : intervalParts(value, interval.type)[1], type);
  const wholly = call(
    'subtract',
    [cast(interval, { ...type, kind: 'interval_compound' } as typeof type), monthsOf(interval, place)],
    { place },
  );
  return durationIn(interval) ?? cast(wholly, type, place);
}

/** Its nanoseconds, as an `interval_day`. */
export function clockPartOf(interval: Expression, days: Expression, place: string): Expression {
  const elapsed = elapsedIn(interval, place);
  return isZero(days) ? elapsed : call('subtract', [elapsed, asDuration(days, place)], { place });
}

export function asDuration(days: Expression, place: string): Expression {
  return call('multiply', [days, ONE_DAY], { place });
}

export function isZero(amount: Expression): boolean {
  const value = constantValue(amount);
  return value === 0 || value === 0n;
}

/** Months decide first, and then days: 40 hours are less than a day, and so is every duration. */
export function intervalComparison({ name, args, place }: Invocation): Expression {
  const days = args.map((arg) => daysOf(arg, 'a comparison of', place));
  const type = {
    kind: 'interval_compound',
    precision: Math.max(...args.map(({ type }) => secondDigits(type))),
    nullable: false,
  } as const;
  const plain = call(
    name,
    args.map((arg) => cast(arg, type, place)),
    { place },
  );
  const [first, second] = days.map((each) => constantValue(each));
  if (first !== undefined && first === second) return plain;
  const ranks = args.map((arg, i) =>
    call('add', [call('multiply', [monthCount(arg, place), i64(1n << 32n)]), days[i]], { place }),
  );
  const ranked = call(name, ranks, { place });
  if (first !== undefined && second !== undefined) return ranked;
  return conditional([{ when: call('equal', days, { place }), then: plain }], ranked);
}

function durationIn(interval: Expression): Expression | undefined {
  if (interval.type.kind === 'interval_day') return interval;
  return interval.kind === 'call' && interval.fn.name === 'cast' ? durationIn(interval.args[0]) : undefined;
}

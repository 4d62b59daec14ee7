import { type Expression, literal } from '../../../../ir/expressions.js';
import { isExact, isNumeric } from '../../../../ir/types.js';
import { isInstant, isInterval } from '../../../../values/common-type.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { CallFormula, formula, TIMESTAMP } from '../formula.js';
import { moveOnClock, onClock, typedTime, withSessionZone } from './clock.js';
import { MONTHS_IN, SHORTER_THAN_A_DAY, unitOf } from './time-units.js';

const YEAR_2000 = literal(946_684_800_000_000n, TIMESTAMP);
const MIDNIGHT = literal(0n, { kind: 'time', precision: 6, nullable: false });
const MICROSECONDS_PER_DAY = 86_400_000_000n;

/** The operators also come with one operand. The extension declares every interval as one of days. */
function additive(name: 'add' | 'subtract'): Meaning {
  return formula(
    name,
    (f, first, ...[second]) => {
      if (!second) return name === 'add' ? first : f.call('negate', first);
      if (isNumeric(first.type) && isNumeric(second.type)) return undefined;
      const operands = [first, second].map((operand) => typedTime(f, operand));
      const [x, y] = name === 'add' && isInstant(operands[1].type) ? operands.toReversed() : operands;
      if (y.type.kind === 'time' && x.type.kind === 'date') return f.call(name, x, f.call('subtract', y, MIDNIGHT));
      const { declared } = f.invocation;
      const move = (start: Expression): Expression => f.call(name, start, y);
      if (x.type.kind === 'timestamp_tz' && isCalendarStep(f, y)) return moveOnClock(f, x, move);
      return declared && isInstant(declared) ? f.callWith(name, { declared }, x, y) : move(x);
    },
    2,
  );
}

/** Months and days keep the time on the clock, and hours do not. */
function isCalendarStep(f: CallFormula, step: Expression): boolean {
  if (step.type.kind !== 'interval_day') return isInterval(step.type);
  if (step.kind === 'call' && /^to_(days|weeks)$/.test(step.fn.name)) return true;
  const length = f.constant(step);
  return typeof length === 'bigint' && length % MICROSECONDS_PER_DAY === 0n;
}

const multiply = formula('multiply', (f, x, y) =>
  isInterval(x.type) || isInterval(y.type) ? f.call('multiply', x, y) : undefined,
);

const divide: Meaning = {
  name: 'divide',
  adapt(invocation, site) {
    const { args, options } = invocation;
    if (args.some(({ type }) => isInterval(type))) return new CallFormula(invocation, site).refuse('of an interval');
    return args.every(({ type }) => isExact(type))
      ? { options: { on_division_by_zero: ['NULL'], ...options } }
      : undefined;
  },
};

function truncated(f: CallFormula, unit: string, x: Expression): Expression {
  const floor = (count: bigint, ...enums: readonly string[]): Expression =>
    f.callWith('round_calendar', { enums: ['FLOOR', ...enums] }, x, count);
  const months = MONTHS_IN.get(unit);
  if (months && months > 12n) {
    return f.callWith('round_temporal', { enums: ['FLOOR', 'MONTH'] }, f.cast(x, TIMESTAMP), months, YEAR_2000);
  }
  if (months) return unit === 'year' ? floor(1n, 'YEAR', 'YEAR') : floor(months, 'MONTH', 'YEAR');
  if (unit === 'week') return floor(1n, 'WEEK', 'MONDAY_WEEK');
  if (unit !== 'day' && !SHORTER_THAN_A_DAY.includes(unit)) return f.refuse(`with the part "${unit}"`);
  return floor(1n, unit.toUpperCase(), 'DAY');
}

const dateTrunc = formula('round_calendar', (f, part, x) => {
  const unit = unitOf(f, part);
  if (isInterval(x.type)) return f.refuse('of an interval');
  if (x.type.kind !== 'timestamp_tz' || !SHORTER_THAN_A_DAY.includes(unit)) {
    return moveOnClock(f, x, (local) => truncated(f, unit, local));
  }
  // Going through the clock would lose the second of two hours that it shows alike.
  const local = onClock(f, x);
  return f.call('subtract', x, f.call('subtract', local, truncated(f, unit, local)));
});

/** The third argument is an origin, or an interval that moves the usual one. Instants fall into UTC's buckets. */
const timeBucket = formula(
  'time_bucket',
  (f, width, given, ...[third]) => {
    const x = typedTime(f, given);
    if (!third) return f.call('time_bucket', width, x);
    if (x.type.kind === 'timestamp_tz') return f.refuse('of an instant with a third argument');
    if (!isInterval(third.type)) return f.call('time_bucket', width, x, typedTime(f, third));
    return f.call('add', f.call('time_bucket', width, f.call('subtract', x, third)), third);
  },
  3,
);

const difference = (name: string): Meaning =>
  formula(name, (f, part, start, end) =>
    f.callWith(name, { enums: [unitOf(f, part).toUpperCase()] }, ...withSessionZone(f, [start, end])),
  );

const UNITS = 'years quarters months weeks days hours minutes seconds milliseconds microseconds'.split(' ');

const years = (count: bigint): Meaning =>
  formula('to_years', (f, x) => f.call('to_years', f.call('multiply', x, count)));

export const TIME_ARITHMETIC: Meanings = {
  add: additive('add'),
  subtract: additive('subtract'),
  multiply,
  divide,
  'date_trunc datetrunc': dateTrunc,
  time_bucket: timeBucket,
  'date_diff datediff': difference('date_diff'),
  'date_sub datesub': difference('date_sub'),
  last_day: formula('last_day', (f, x) => f.call('last_day', onClock(f, x))),
  age: formula('age', (f, end, start) => f.call('age', ...withSessionZone(f, [end, start]))),
  ...Object.fromEntries(UNITS.map((unit) => [`to_${unit}`, formula(`to_${unit}`, (f, x) => f.call(`to_${unit}`, x))])),
  to_decades: years(10n),
  to_centuries: years(100n),
  to_millennia: years(1000n),
};

import type { Signature } from '../../../ir/functions.js';
import { type DataType, rangeOf } from '../../../ir/types.js';
import { toInteger, type Value } from '../../../ir/values.js';
import { DAY, SECOND, tickOf } from '../../../values/calendar.js';
import { isInterval, secondDigits } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import { divideRounded, floorDivide } from '../../../values/exact.js';
import { fromPicoseconds, overflow } from '../../../values/picoseconds.js';
import { within } from '../../../values/text-parser.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { FP64, I64, integer, matching, type Parameter } from '../../parameters.js';
import { instant, interval, temporal } from '../../scalar/datetime-parameters.js';
import { amount } from './constructors.js';
import { LENGTHS, MICROSECOND } from './units.js';

/** The unit that each function counts. */
export const EPOCH_UNITS: Readonly<Record<string, string>> = {
  epoch_seconds: 'SECOND',
  epoch_ms: 'MILLISECOND',
  epoch_us: 'MICROSECOND',
  epoch_ns: 'NANOSECOND',
};

/** Where an interval is measured. */
export const MONTH = 30n * DAY;
/** What a year of 365.25 days has beyond twelve such months. */
export const REST_OF_YEAR = (21n * DAY) / 4n;

const QUOTIENTS: Readonly<Record<string, (x: bigint, y: bigint) => bigint>> = {
  TIE_AWAY_FROM_ZERO: divideRounded,
  TRUNCATE: (x, y) => x / y,
  FLOOR: floorDivide,
};

const span = matching('time or interval', (type) => type.kind === 'time' || isInterval(type));

export const epochFunctions: readonly ScalarOverload[] = [
  ...Object.keys(EPOCH_UNITS).flatMap((name) => [
    counting(name, 'instant', instant, Object.keys(QUOTIENTS)),
    counting(name, 'span', span, ['TRUNCATE']),
  ]),
  scalar({
    name: 'epoch_ms',
    variant: 'count',
    summary: 'The timestamp so many milliseconds after the start of 1970.',
    takes: [integer],
    returns: temporal('timestamp', 6),
    canFail: true,
    implement: (signature) =>
      fromPicoseconds('epoch_ms', signature, ([count]) => toInteger(count) * LENGTHS.MILLISECOND),
  }),
  scalar({
    name: 'to_timestamp',
    summary: 'The instant so many seconds after the start of 1970, to the nearest microsecond.',
    takes: [amount],
    returns: temporal('timestamp_tz', 6),
    canFail: true,
    implement: (signature) =>
      fromPicoseconds(
        'to_timestamp',
        signature,
        (args) => inPicoseconds(args[0], SECOND) ?? overflow('to_timestamp', signature, args),
      ),
  }),
  scalar({
    name: 'epoch',
    variant: 'interval',
    summary: 'The seconds in an interval, whose months have 30 days.',
    takes: [interval],
    returns: FP64,
    options: { year_length: ['DAYS_365_25', 'DAYS_360'] },
    canFail: false,
    implement: ({ args: [type], options }) => {
      const perSecond = SECOND / tickOf(type);
      return ([x]) => {
        const [months, units] = intervalParts(x, type);
        const years = options.year_length ? 0n : BigInt(months) / 12n;
        const seconds = (BigInt(months) * MONTH + years * REST_OF_YEAR) / SECOND + units / perSecond;
        return Number(seconds) + Number(units % perSecond) / Number(perSecond);
      };
    },
  }),
];

/** So many units. A float gives the nearest microsecond, and the even one of two. Undefined if it is not finite. */
export function inPicoseconds(count: Value, unit: bigint): bigint | undefined {
  if (typeof count === 'bigint') return count * unit;
  if (Number.isInteger(count)) return toInteger(count) * unit;
  const microseconds = (count as number) * Number(unit / MICROSECOND);
  if (!Number.isFinite(microseconds)) return undefined;
  const nearest = Math.round(microseconds);
  return BigInt(nearest - microseconds === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest) * MICROSECOND;
}

/** What a call of one of the counting functions does with a part of its unit. */
export function roundingOf({ args: [type], options }: Signature): string {
  return options.rounding ?? (span.admit(type) ? 'TRUNCATE' : 'TIE_AWAY_FROM_ZERO');
}

function counting(name: string, variant: string, operand: Parameter, rounding: readonly string[]): ScalarOverload {
  const unit = EPOCH_UNITS[name];
  const counted =
    variant === 'span' ? 'in a time of day, or in an interval whose months have 30 days' : 'since the start of 1970';
  return scalar({
    name,
    variant,
    summary: `The whole ${unit.toLowerCase()}s ${counted}.`,
    takes: [operand],
    returns: I64,
    options: { rounding },
    canFail: ({ args: [type] }) => canOverflow(type, LENGTHS[unit]),
    implement: (signature) => {
      const [[type], divide] = [signature.args, QUOTIENTS[roundingOf(signature)]];
      return (args) => {
        const [months, units] = isInterval(type) ? intervalParts(args[0], type) : [0, toInteger(args[0])];
        const count = divide(BigInt(months) * MONTH + units * tickOf(type), LENGTHS[unit]);
        return within(count, I64) ?? overflow(name, signature, args);
      };
    },
  });
}

function canOverflow(type: DataType, unit: bigint): boolean {
  const { max } = rangeOf(isInterval(type) ? temporal('interval_day', secondDigits(type)) : type)!;
  const months = isInterval(type) && type.kind !== 'interval_day' ? (1n << 31n) * MONTH : 0n;
  return within((max * tickOf(type) + months) / unit, I64) === undefined;
}

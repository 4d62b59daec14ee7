import type { Signature } from '../../ir/functions.js';
import { type DataType, isInteger } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { DAY, tickOf } from '../../values/calendar.js';
import { isInstant, isInterval, secondDigits } from '../../values/common-type.js';
import { intervalParts } from '../../values/conversion.js';
import { type Body, fromPicoseconds, picosecondsOf, shiftMonths } from '../../values/picoseconds.js';
import { instantOf, localTime, timeZone } from '../../values/time-zone.js';
import { type CallShape, positionsOf, scalar, type ScalarOverload } from '../define.js';
import { I64, integer, ofKind, type Parameter, text } from '../parameters.js';
import { date, instant, interval, temporal, time, zoned } from './datetime-parameters.js';

/**
 * Months move first, on the calendar of the given zone or else of UTC, keeping the day where the month has it.
 * The rest of an interval is elapsed time, so its days have 24 hours.
 */
export const datetimeArithmetic: readonly ScalarOverload[] = [
  ...(['add', 'subtract'] as const).flatMap((name) => [
    shift(name, 'interval', [instant, interval]),
    shift(name, 'zoned', [zoned, interval, text]),
    shift(name, 'days', [date, integer]),
    shift(name, 'time', [time, ofKind('interval_day')]),
  ]),
  shift('add', 'interval_first', [interval, instant]),
  shift('add', 'days_first', [integer, date]),
  scalar({
    name: 'subtract',
    variant: 'dates',
    takes: [date, date],
    returns: ({ declared }) => (declared?.kind === 'interval_day' ? declared : I64),
    canFail: false,
    implement: ({ result }) => {
      const day = isInteger(result) ? 1n : DAY / tickOf(result);
      return ([x, y]) => (toInteger(x) - toInteger(y)) * day;
    },
  }),
  difference('instants', instant),
  difference('times', time),
];

/** The positions of what is moved and of what it is moved by. */
export function shiftOperands([first]: readonly DataType[]): readonly [start: number, step: number] {
  return isInterval(first) || isInteger(first) ? [1, 0] : [0, 1];
}

function shift(name: 'add' | 'subtract', variant: string, takes: readonly Parameter[]): ScalarOverload {
  return scalar({
    name,
    variant,
    takes,
    constantArguments: positionsOf(text, takes),
    returns: shiftedType,
    canFail: true,
    implement: (signature) => fromPicoseconds(name, signature, mover(signature, name === 'add' ? 1n : -1n)),
  });
}

function shiftedType({ args, declared }: CallShape): DataType {
  const [start, step] = shiftOperands(args).map((i) => args[i]);
  if (declared && isInstant(declared) && isInstant(start)) return declared;
  if (step.kind === 'interval_year' || isInteger(step)) return start;
  const kind = start.kind === 'timestamp_tz' || start.kind === 'time' ? start.kind : 'timestamp';
  return temporal(kind, Math.max(secondDigits(start), secondDigits(step)));
}

function mover({ args: types }: Signature, sign: 1n | -1n): Body<bigint> {
  const [start, step] = shiftOperands(types);
  const read = picosecondsOf(types[start]);
  if (isInteger(types[step])) return (args) => read(args[start]) + sign * toInteger(args[step]) * DAY;
  const tick = tickOf(types[step]);
  return (args) => {
    const [months, units] = intervalParts(args[step], types[step]);
    const zone = timeZone(args[2] as string | undefined);
    const from = read(args[start]);
    const moved = months === 0 ? from : instantOf(shiftMonths(localTime(from, zone), sign * BigInt(months)), zone);
    return moved + sign * units * tick;
  };
}

function difference(variant: string, operand: Parameter): ScalarOverload {
  return scalar({
    name: 'subtract',
    variant,
    takes: [operand, operand],
    returns: ({ args }) => temporal('interval_day', Math.max(...args.map(secondDigits))),
    canFail: true,
    implement: (signature) => {
      const [first, second] = signature.args.map(picosecondsOf);
      return fromPicoseconds('subtract', signature, ([x, y]) => first(x) - second(y));
    },
  });
}

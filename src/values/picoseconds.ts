// Date and time functions compute in picoseconds, the finest unit, so that one definition serves every precision.
import { MillraceError } from '../ir/errors.js';
import type { Signature } from '../ir/functions.js';
import { type DataType, formatType, withNullable } from '../ir/types.js';
import { toInteger, type Value } from '../ir/values.js';
import { addMonths, DAY, DAYS_IN_400_YEARS, tickOf } from './calendar.js';
import { floorDivide, floorModulo } from './exact.js';
import { within } from './text-parser.js';
import { toText } from './to-text.js';

export type Body<Result = Value> = (args: readonly Value[]) => Result;

export function picosecondsOf(type: DataType): (value: Value) => bigint {
  const tick = tickOf(type);
  return (value) => toInteger(value) * tick;
}

/** Gives the day or the tick of the result type that `body`'s picoseconds lie in. A time goes round the clock. */
export function fromPicoseconds(name: string, signature: Signature, body: Body<bigint>): Body {
  const { result } = signature;
  const tick = tickOf(result);
  if (result.kind === 'time') return (args) => floorModulo(body(args), DAY) / tick;
  return (args) => within(floorDivide(body(args), tick), result) ?? overflow(name, signature, args);
}

const OPERATORS: Readonly<Record<string, string>> = { add: ' + ', subtract: ' - ', multiply: ' * ' };

export function overflow(name: string, { args: types, result }: Signature, args: readonly Value[]): never {
  const texts = args.map((value, i) => toText(value, types[i]));
  const operands = name in OPERATORS ? texts.slice(0, 2).join(OPERATORS[name]) : `the result for ${texts.join(', ')}`;
  const target = formatType(withNullable(result, false));
  throw new MillraceError('execution', `overflow in ${name}: ${operands} does not fit ${target}`);
}

export function daysOf(time: bigint): number {
  return Number(floorDivide(time, DAY));
}

/** The same day and time in another month, or on that month's last day if it is shorter. */
export function shiftMonths(time: bigint, months: bigint): bigint {
  const cycle = 400n * 12n;
  const days = BigInt(addMonths(daysOf(time), Number(months % cycle))) + (months / cycle) * BigInt(DAYS_IN_400_YEARS);
  return days * DAY + floorModulo(time, DAY);
}

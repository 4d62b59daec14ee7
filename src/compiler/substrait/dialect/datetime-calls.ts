// SQL engines write their own date functions into plans. These give the catalogue's call that means the same.
import { type Expression, literal } from '../../../ir/expressions.js';
import { type DataType, isFloat, isInteger, simpleType } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { isInstant } from '../../../values/common-type.js';
import { constantValue } from '../../lower/constant-value.js';
import { temporalType } from '../bind-type.js';
import { unsupported } from '../plan-errors.js';
import type { Invocation } from './invocation.js';

type Changes = Partial<Invocation> | undefined;

/** The enum arguments of `extract` for each of SQL's parts. Its milliseconds and so on include the seconds. */
const PARTS = new Map<string, readonly string[]>([
  ['year', ['YEAR']],
  ['isoyear', ['ISO_YEAR']],
  ['quarter', ['QUARTER', 'ONE']],
  ['month', ['MONTH', 'ONE']],
  ['week', ['ISO_WEEK', 'ONE']],
  ['weekofyear', ['ISO_WEEK', 'ONE']],
  ['day', ['DAY', 'ONE']],
  ['dayofmonth', ['DAY', 'ONE']],
  ['doy', ['DAY_OF_YEAR', 'ONE']],
  ['dayofyear', ['DAY_OF_YEAR', 'ONE']],
  ['dow', ['SUNDAY_DAY_OF_WEEK', 'ZERO']],
  ['isodow', ['MONDAY_DAY_OF_WEEK', 'ONE']],
  ['hour', ['HOUR']],
  ['minute', ['MINUTE']],
  ['second', ['SECOND']],
  ['millisecond', ['MILLISECOND_OF_MINUTE']],
  ['microsecond', ['MICROSECOND_OF_MINUTE']],
  ['nanosecond', ['NANOSECOND_OF_MINUTE']],
]);

const NANOSECONDS_IN = new Map([
  ['second', 1e9],
  ['millisecond', 1e6],
  ['microsecond', 1e3],
]);

/** The unit, origin and multiple of `round_calendar` for each of SQL's periods. */
const PERIODS = new Map<string, readonly [string, string, bigint]>([
  ['year', ['YEAR', 'YEAR', 1n]],
  ['quarter', ['MONTH', 'YEAR', 3n]],
  ['month', ['MONTH', 'YEAR', 1n]],
  ['week', ['WEEK', 'MONDAY_WEEK', 1n]],
  ...['DAY', 'HOUR', 'MINUTE', 'SECOND', 'MILLISECOND', 'MICROSECOND'].map(
    (unit) => [unit.toLowerCase(), [unit, 'DAY', 1n]] as const,
  ),
]);

/** A producer's own words for some of the parts. */
type PartNames = ReadonlyMap<string, string>;

/** `date_part('year', x)`, `year(x)` and `date_trunc('year', x)`. */
export function standardDateCall(invocation: Invocation, partNames?: PartNames): Changes {
  const { name, args, enums, place } = invocation;
  const input = args.at(-1);
  if (!input || !hasParts(input)) return undefined;
  const extracted = (word: string): Changes => extraction(partNames?.get(word) ?? word, input, invocation);
  if (args.length === 1 && enums.length === 0) return name === 'epoch' ? undefined : extracted(name);
  if (args.length !== 2 || enums.length > 0 || !/^date_?(part|trunc)$/.test(name)) return undefined;
  const text = constantValue(args[0], invocation.limits);
  if (typeof text !== 'string') throw unsupported(`${name} of a part that is not constant text`, place);
  const changes = name.endsWith('part') ? extracted(singular(text)) : truncation(singular(text), input);
  if (changes === undefined) throw unsupported(`the part "${text}" of ${name}`, place);
  return { ...changes, written: changes.name };
}

function hasParts({ type }: Expression): boolean {
  return isInstant(type) || type.kind === 'time';
}

const TAKING_PRECISION = new Map<string, 'time' | 'timestamp_tz'>([
  ['assume_timezone', 'timestamp_tz'],
  ['strptime_time', 'time'],
  ['strptime_timestamp', 'timestamp_tz'],
]);

/** The output type of a call that has its precision as a constant argument, which an overload cannot see. */
export function typeFromPrecision({ name, args, place, limits }: Invocation): DataType | undefined {
  const [kind, last] = [TAKING_PRECISION.get(name), args.at(-1)];
  const precision = kind && last && isInteger(last.type) ? constantValue(last, limits) : undefined;
  return precision === undefined || precision === null ? undefined : temporalType(kind!, Number(precision), place);
}

function singular(part: string): string {
  return part.toLowerCase().replace(/s$/, '');
}

function extraction(part: string, input: Expression, { declared, place }: Invocation): Changes {
  if (part === 'epoch') {
    const isWhole = declared !== undefined && isInteger(declared);
    return { name: isWhole ? 'extract' : 'epoch', args: [input], enums: isWhole ? ['UNIX_TIME'] : [] };
  }
  const unit = NANOSECONDS_IN.get(part);
  if (unit !== undefined && declared && isFloat(declared)) {
    // An engine that declares a float keeps the fraction.
    const nanoseconds = call('extract', [input], { enums: PARTS.get('nanosecond'), place });
    return { name: 'divide', args: [nanoseconds, literal(unit, simpleType('fp64'))], enums: [] };
  }
  const enums = PARTS.get(part);
  return enums && { name: 'extract', args: [input], enums };
}

function truncation(period: string, input: Expression): Changes {
  if (!PERIODS.has(period)) return undefined;
  const [unit, origin, multiple] = PERIODS.get(period)!;
  return {
    name: 'round_calendar',
    args: [input, literal(multiple, simpleType('i64'))],
    enums: ['FLOOR', unit, origin],
  };
}

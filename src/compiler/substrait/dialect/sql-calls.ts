// SQL functions that producers write under their own names, and that need more than another name to be standard.
import { type Expression, literal } from '../../../ir/expressions.js';
import { isInteger, powerOfTen, simpleType } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { cast } from '../../../kernels/coerce.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Invocation } from './invocation.js';

type Changes = Partial<Invocation> | undefined;

const SECONDS_PER_DAY = 86_400n;
/** 5 January 1970, in days. */
const FIRST_MONDAY = 4n;

const i32 = (value: number): Expression => literal(value, simpleType('i32'));
const i64 = (value: bigint): Expression => literal(value, simpleType('i64'));

/** By the written name. Each declines a call whose meaning the catalogue cannot express. */
const SQL_CALLS = new Map<string, (invocation: Invocation) => Changes>([
  ['date_part', datePart],
  ['date_trunc', dateTrunc],
  ['subtract', daysBetween],
  ['round', wholeRounding],
  ['trunc', wholeRounding],
  ['iszero', ({ args }) => ({ name: 'equal', args: [...args, i32(0)] })],
  ['bitwise_shift_left', shift],
  ['bitwise_shift_right', shift],
  ['regex_not_match', negated],
  ['regex_not_imatch', negated],
]);

export function sqlCall(invocation: Invocation): Changes {
  return SQL_CALLS.get(invocation.written)?.(invocation);
}

/** The parts that `extract` has with the same meaning. SQL's milliseconds, for one, include the seconds. */
const DATE_PARTS = new Map<string, readonly string[]>([
  ...['YEAR', 'HOUR', 'MINUTE', 'SECOND'].map((part): [string, string[]] => [part, [part]]),
  ...['QUARTER', 'MONTH', 'DAY'].map((part): [string, string[]] => [part, [part, 'ONE']]),
  ['ISOYEAR', ['ISO_YEAR']],
  ['WEEK', ['ISO_WEEK', 'ONE']],
  ['DOY', ['DAY_OF_YEAR', 'ONE']],
  ['DOW', ['SUNDAY_DAY_OF_WEEK', 'ZERO']],
]);

function datePart({ written, args, enums }: Invocation): Changes {
  if (enums.length > 0 || args.length !== 2) return undefined;
  const part = DATE_PARTS.get(textOf(args[0])?.toUpperCase() ?? '');
  return part ? { args: args.slice(1), enums: part } : { name: written };
}

function dateTrunc({ args }: Invocation): Changes {
  if (args.length !== 2) return undefined;
  const unit = textOf(args[0])?.toUpperCase();
  const { type } = args[1];
  if (unit === undefined || type.kind !== 'timestamp') return undefined;
  const origin = literal(unit === 'WEEK' ? FIRST_MONDAY * SECONDS_PER_DAY * powerOfTen(type.precision) : 0n, type);
  const [counted, multiple] = unit === 'QUARTER' ? ['MONTH', 3n] : [unit, 1n];
  return { name: 'round_temporal', args: [args[1], i64(multiple), origin], enums: ['FLOOR', counted] };
}

function daysBetween({ args, declared, place }: Invocation): Changes {
  if (!declared || !isInteger(declared) || !args.every(({ type }) => type.kind === 'date')) return undefined;
  const seconds = args.map((date) => call('extract', [date], { enums: ['UNIX_TIME'], place }));
  return { name: 'divide', args: [call('subtract', seconds, { place }), i64(SECONDS_PER_DAY)] };
}

function wholeRounding({ args }: Invocation): Changes {
  return args.length === 1 ? { args: [args[0], i32(0)] } : undefined;
}

/** DataFusion widens the distance to the type of the value. */
function shift({ args, place }: Invocation): Changes {
  return args.length === 2 ? { args: [args[0], cast(args[1], simpleType('i32'), place)] } : undefined;
}

function negated({ name, args, options, place }: Invocation): Changes {
  return { name: 'not', args: [call(name, args, { options, place })], options: {} };
}

function textOf(expression: Expression): string | undefined {
  const value = constantValue(expression);
  return typeof value === 'string' ? value : undefined;
}

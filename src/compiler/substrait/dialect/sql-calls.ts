// SQL functions that producers write under their own names, and that need more than another name to be standard.
import { conditional, type Expression, literal, or } from '../../../ir/expressions.js';
import { isInteger, simpleType } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { cast } from '../../../kernels/coerce.js';
import { SECONDS_PER_DAY } from '../../../values/calendar.js';
import type { Dialect } from './dialect.js';
import type { Invocation } from './invocation.js';

type Changes = Partial<Invocation> | undefined;

const i32 = (value: number): Expression => literal(value, simpleType('i32'));
const i64 = (value: bigint): Expression => literal(value, simpleType('i64'));

/** By the written name. Each declines a call whose meaning the catalogue cannot express. */
const SQL_CALLS = new Map<string, (invocation: Invocation) => Changes>([
  ['subtract', daysBetween],
  ['round', wholeRounding],
  ['trunc', wholeRounding],
  ['iszero', ({ args }) => ({ name: 'equal', args: [...args, i32(0)] })],
  ['bitwise_shift_left', shift],
  ['bitwise_shift_right', shift],
  ['regex_not_match', negated],
  ['regex_not_imatch', negated],
  ['constant_or_null', constantOrNull],
]);

export function sqlCall(invocation: Invocation): Changes {
  return SQL_CALLS.get(invocation.written)?.(invocation);
}

const ROW_PICKERS = new Map([
  ['first_value', 'first'],
  ['last_value', 'last'],
]);

/** DataFusion also uses two window functions as aggregates, for DISTINCT ON among others. They do not skip nulls. */
export function sqlMeasure(invocation: Invocation, dialect: Dialect): Invocation {
  const name = ROW_PICKERS.get(invocation.name);
  if (name === undefined || invocation.functions || invocation.isOwn) return invocation;
  dialect.note('functionAlias');
  return { ...invocation, name, options: { ignore_nulls: ['FALSE'], ...invocation.options } };
}

function daysBetween({ args, declared, place }: Invocation): Changes {
  if (!declared || !isInteger(declared) || !args.every(({ type }) => type.kind === 'date')) return undefined;
  const seconds = args.map((date) => call('extract', [date], { enums: ['UNIX_TIME'], place }));
  return { name: 'divide', args: [call('subtract', seconds, { place }), i64(SECONDS_PER_DAY)] };
}

export function wholeRounding({ args }: Invocation): Changes {
  return args.length === 1 ? { args: [args[0], i32(0)] } : undefined;
}

/** DataFusion widens the distance to the type of the value. */
function shift({ args, place }: Invocation): Changes {
  return args.length === 2 ? { args: [args[0], cast(args[1], simpleType('i32'), place)] } : undefined;
}

function negated({ name, args, options, place }: Invocation): Changes {
  return { name: 'not', args: [call(name, args, { options, place })], options: {} };
}

/** DuckDB's optimizer writes this for a call whose result it knows, unless an operand is null. */
function constantOrNull({ args, place }: Invocation): Changes {
  if (args.length < 2) return undefined;
  const [constant, ...operands] = args;
  const missing = literal(null, constant.type);
  const anyNull = or(operands.map((operand) => call('is_null', [operand], { place })));
  return { name: 'coalesce', args: [conditional([{ when: anyNull, then: missing }], constant), missing] };
}

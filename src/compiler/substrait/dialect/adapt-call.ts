import type { ColumnIds } from '../../../ir/column-ids.js';
import { MillraceError } from '../../../ir/errors.js';
import { type Expression, literal } from '../../../ir/expressions.js';
import { type DataType, isNumeric, isText, sameType, simpleType } from '../../../ir/types.js';
import { constantValue } from '../../lower/constant-value.js';
import { profiledCall } from './apply-profile.js';
import { standardDateCall, typeFromPrecision } from './datetime-calls.js';
import type { Dialect } from './dialect.js';
import { DECIMAL_COUNT } from './function-names.js';
import type { Invocation } from './invocation.js';
import type { FunctionKind } from './profile.js';
import type { Rule } from './rules.js';
import { sqlCall } from './sql-calls.js';
import { typedAlike } from './untyped-null.js';

export type { Invocation };

/** Gives the changes that a call needs, or nothing when the rule does not apply. */
type Rewrite = (invocation: Invocation) => Partial<Invocation> | undefined;

const COMPARISONS = 'equal not_equal lt lte gt gte between is_distinct_from is_not_distinct_from'.split(' ');
const TESTS = 'is_null is_not_null is_nan is_finite is_infinite like contains starts_with ends_with'.split(' ');
const PREDICATES = new Set([...COMPARISONS, ...TESTS, 'and', 'or', 'not']);
const ARITHMETIC = 'add subtract multiply divide modulus power atan2 logb'.split(' ');
const BITWISE = 'bitwise_and bitwise_or bitwise_xor'.split(' ');
const CHOICES = 'coalesce nullif greatest least greatest_skip_null least_skip_null'.split(' ');
const ONE_TYPE = new Set([...COMPARISONS, ...ARITHMETIC, ...BITWISE, ...CHOICES]);

/** The names that SQL engines share, for a function on which the profile is silent. */
const RENAMINGS: readonly (readonly [Rule, Rewrite])[] = [
  ['functionAlias', (invocation): ReturnType<Rewrite> => standardDateCall(invocation)],
  ['functionAlias', sqlCall],
  ['functionAlias', commonLogarithm],
];

/** What any call may need. */
const REPAIRS: readonly (readonly [Rule, Rewrite])[] = [
  ['predicateType', booleanPredicate],
  ['nullEscape', dropNullEscape],
  ['missingDistribution', sampleDistribution],
  ['missingAggregateArgument', defaultAggregateArgument],
];

const REWRITES = [...RENAMINGS, ...REPAIRS];

/** The call as the standard catalogue would have it. */
export function adaptCall(written: Invocation, kind: FunctionKind, dialect: Dialect, ids: ColumnIds): Invocation {
  const { declared, returns } = written;
  if (declared === undefined) dialect.note('missingOutputType');
  dialect.noteLosses(written.place, (loss) => loss.call?.(written, kind));
  let invocation: Invocation = {
    ...written,
    args: typedAlike(written.args),
    enums: written.enums.map((value) => value.toUpperCase()),
    declared: returns && sameType(declared ?? returns, returns) ? returns : (declared ?? typeFromPrecision(written)),
  };
  if (ONE_TYPE.has(invocation.name)) noteMixedArguments(invocation.args, dialect);
  const profiled = profiledCall(invocation, kind, dialect, ids);
  if (profiled?.whole) return profiled;
  invocation = profiled ?? invocation;
  for (const [rule, rewrite] of profiled ? REPAIRS : REWRITES) {
    const changes = rewrite(invocation);
    if (changes === undefined) continue;
    dialect.note(rule);
    invocation = { ...invocation, ...changes };
  }
  return invocation;
}

/** The kernels honour a declared numeric type. This records whether that made a difference. */
export function noteDeclaredType(declared: DataType | undefined, derive: () => DataType, dialect: Dialect): void {
  if (declared === undefined || declared === DECIMAL_COUNT || !isNumeric(declared)) return;
  if (dialect.hasNoted('declaredNumericType')) return;
  try {
    if (sameType(derive(), declared)) return;
  } catch (error) {
    if (!(error instanceof MillraceError)) throw error;
  }
  dialect.note('declaredNumericType');
}

/** The kernels convert mixed arguments. Dates with intervals, and decimals of two scales, are not mixed. */
function noteMixedArguments(args: readonly Expression[], dialect: Dialect): void {
  const types = args.map(({ type }) => type);
  if (types.every(({ kind }) => kind === types[0].kind)) return;
  if (types.every(isText)) dialect.note('textKinds');
  else if (!types.some(({ kind }) => kind.startsWith('interval'))) dialect.note('mixedTypes');
}

function commonLogarithm({ written, args }: Invocation): ReturnType<Rewrite> {
  return written === 'log' && args.length === 1 ? { name: 'log10' } : undefined;
}

function booleanPredicate({ name, declared }: Invocation): ReturnType<Rewrite> {
  return PREDICATES.has(name) && declared && declared.kind !== 'bool' ? { declared: undefined } : undefined;
}

function dropNullEscape({ name, args, limits }: Invocation): ReturnType<Rewrite> {
  const applies = name === 'like' && args.length === 3 && constantValue(args[2], limits) === null;
  return applies ? { args: args.slice(0, 2) } : undefined;
}

function sampleDistribution({ name, enums, options }: Invocation): ReturnType<Rewrite> {
  if ((name !== 'std_dev' && name !== 'variance') || enums.length > 0 || 'distribution' in options) return undefined;
  return { options: { ...options, distribution: ['SAMPLE'] } };
}

function defaultAggregateArgument({ name, args, enums }: Invocation): ReturnType<Rewrite> {
  if (name === 'median' && enums.length === 0) return { enums: ['EXACT'] };
  if (name === 'string_agg' && args.length === 1) return { args: [args[0], literal(',', simpleType('string'))] };
  return undefined;
}

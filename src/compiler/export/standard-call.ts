import { type Call, type Expression, literal } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import { isExact, isInteger, isText, sameType, scaleOf, simpleType } from '../../ir/types.js';
import { withZone } from '../../ir/zones.js';
import { call } from '../../kernels/calls.js';
import { cast, commonType } from '../../kernels/coerce.js';
import { makeStruct } from '../../kernels/nested.js';
import { I64, STRING } from '../../kernels/parameters.js';
import { scalarsNamed } from '../../kernels/scalar-registry.js';
import { isInterval } from '../../values/common-type.js';
import { constantValue } from '../lower/constant-value.js';
import { inexpressible } from './context.js';
import { decimalProduct, decimalQuotient, decimalSum } from './decimal-arithmetic.js';
import { inequalityOfRanks } from './float-order.js';
import { matchLibrary, needsLibrary } from './library-call.js';
import { asDecimal, convert, type Match, matchSignature, preferring } from './match-signature.js';

/** A call that has a signature of the catalogue, and the type that the catalogue derives, or else one of our library. */
export interface StandardCall extends Call {
  readonly match: Match;
}

type Rewrite = (node: Call, limits: Limits) => Expression | undefined;

const ONE = literal(1n, I64);

const ARITHMETIC = ['add', 'subtract', 'multiply', 'divide', 'modulus', 'negate', 'abs'];

/** Their results depend on the width of their type. */
const BIT_PATTERNS = ['bitwise_not', 'shift_left', 'shift_right_unsigned'];

/** They take the precision of their result as an argument. */
const PRECISION_TAKERS = ['assume_timezone', 'strptime_time', 'strptime_timestamp'];

/** The options that the rewrites below take into account. */
const KNOWN_OPTIONS =
  'overflow on_domain_error on_division_by_zero rounding case_sensitivity multiline dotall padding zone'.split(' ');

const swapped: Rewrite = ({ fn, args, options, place }) =>
  call(fn.name, args.toReversed(), { options: preferring(options), place });
const only: Rewrite = ({ args }) => (args.length === 1 ? args[0] : undefined);
const trimmed: Rewrite = (node) => withArguments(node, 2, [literal(' ', STRING)]);

/** For calls that the catalogue has in another form, by the id of their overload. */
const REWRITES: Readonly<Record<string, Rewrite>> = {
  lt: inequalityOfRanks,
  lte: inequalityOfRanks,
  gt: inequalityOfRanks,
  gte: inequalityOfRanks,
  not_null: only,
  '#present': only,
  'nested:positive_zeros': only,
  least: only,
  greatest: only,
  least_skip_null: only,
  greatest_skip_null: only,
  min_max_struct: ({ args }) => makeStruct(args),
  'add:interval_first': swapped,
  'multiply:interval': (node, limits) => (isInterval(node.args[0].type) ? swapped(node, limits) : undefined),
  'multiply:interval_first': (node, limits) => (isInterval(node.args[0].type) ? swapped(node, limits) : undefined),
  'add:intervals': ({ args, place }) => call('add_intervals', args, { place }),
  'ceil:exact': (node, limits) => (isInteger(node.args[0].type) ? only(node, limits) : undefined),
  'floor:exact': (node, limits) => (isInteger(node.args[0].type) ? only(node, limits) : undefined),
  'add:exact': decimalSum,
  'subtract:exact': decimalSum,
  'multiply:exact': decimalProduct,
  'divide:exact': decimalQuotient,
  cast_in_zone: onStatedClock,
  ltrim: trimmed,
  rtrim: trimmed,
  trim: trimmed,
  lpad: (node) => withArguments(node, 3, [literal(' ', STRING)]),
  center: (node) => withArguments(node, 3, [literal(' ', STRING)]),
  rpad: (node) => withArguments(node, 3, [literal(' ', STRING)]),
  regexp_like: ({ args, options, place }) =>
    call('gt', [call('regexp_strpos', [...args, ONE, ONE], { options: preferring(options), place }), literal(0n, I64)]),
};

/** An expression of the same type and value. Its outermost call is standard, or nearer to being so. */
export function standardCall(node: Call, limits: Limits): Expression {
  if (needsLibrary(node)) return libraryCall(node);
  const rewrite = Object.hasOwn(REWRITES, node.fn.id) ? REWRITES[node.fn.id] : inSimpleIntervals;
  const rewritten = Object.keys(node.options).every((name) => KNOWN_OPTIONS.includes(name)) && rewrite(node, limits);
  if (rewritten) return cast(rewritten, withZone(node.type, undefined));
  const { name } = node.fn;
  const match = matchSignature({ ...node, args: widened(node) });
  if (!match) return libraryCall(node);
  const declared = PRECISION_TAKERS.includes(name) ? node.type : undefined;
  const derived = call(name, match.args, { enums: match.enums, options: match.options, declared }) as Call;
  if (!sameType(derived.type, node.type) && !survivesCast(node, derived)) return libraryCall(node);
  const standard: StandardCall = { ...derived, match };
  return cast(standard, node.type);
}

function libraryCall(node: Call): StandardCall {
  return { ...node, match: matchLibrary(node, scalarsNamed(node.fn.name)) };
}

/** Arithmetic is done in a type that holds its result. */
function widened({ fn, args, type }: Call): readonly Expression[] {
  if (!ARITHMETIC.includes(fn.name) || !isExact(type) || !args.every((arg) => isExact(arg.type))) return args;
  if (type.kind === 'decimal') return args.map(asDecimal);
  const common = commonType([type, ...args.map((arg) => arg.type)])!;
  if (isInteger(common)) return args.map((arg) => convert(arg, common));
  // No integer holds both u64 and a negative difference.
  return fn.name === 'subtract' ? args.map(asDecimal) : args;
}

/** Whether casting the derived result gives what the call gives in its own type. */
function survivesCast({ fn: { name }, args, options, type }: Call, derived: Call): boolean {
  if (options.overflow || BIT_PATTERNS.includes(name)) return false;
  if (!ARITHMETIC.includes(name) || derived.type.kind !== 'decimal') return true;
  if (name === 'divide') return type.kind === 'decimal' && type.scale === derived.type.scale;
  const scales = args.map((arg) => scaleOf(arg.type));
  const exactScale = name === 'multiply' ? scales[0] + scales[1] : Math.max(...scales);
  return derived.type.scale === exactScale || derived.type.scale === scaleOf(type);
}

/** Substrait's types have no zone, so a cast on a zone's clock becomes a call that names it. */
function onStatedClock(node: Call, limits: Limits): Expression {
  const { args, options, type, place } = node;
  const [input, zone] = [args[0], literal(options.zone, STRING)];
  const value = constantValue(node, limits);
  if (value !== undefined) return literal(value, type);
  if (isText(input.type)) throw inexpressible(`a cast of text to a timestamp in ${options.zone}`, place);
  if (type.kind !== 'timestamp_tz') return call('local_timestamp', [input, zone], { place });
  const local = cast(input, { kind: 'timestamp', precision: type.precision, nullable: false }, place);
  return call('assume_timezone', [local, zone], { place });
}

/** The call with its optional arguments, where it lacks them. */
function withArguments(
  { fn, args, options, place }: Call,
  count: number,
  rest: readonly Expression[],
): Expression | undefined {
  return args.length < count ? call(fn.name, [...args, ...rest], { options: preferring(options), place }) : undefined;
}

/** The catalogue adds no compound interval, so a constant one is added as its months and then its days. */
function inSimpleIntervals({ fn: { name }, args, place }: Call, limits: Limits): Expression | undefined {
  const [start, interval, ...zone] = args;
  if ((name !== 'add' && name !== 'subtract') || interval.type.kind !== 'interval_compound') return undefined;
  const parts = constantValue(interval, limits);
  if (!Array.isArray(parts) || isInterval(start.type)) return undefined;
  const months = literal(parts[0], simpleType('interval_year'));
  const days = literal(parts[1], { kind: 'interval_day', precision: interval.type.precision, nullable: false });
  const moved = months.value === 0 ? start : call(name, [start, months, ...zone], { place });
  return days.value === 0n ? moved : call(name, [moved, days], { place });
}

import { MillraceError } from '../../ir/errors.js';
import { type Literal, literal } from '../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  formatType,
  isFloat,
  isNumeric,
  isText,
  MAX_DECIMAL_PRECISION,
  simpleType,
  withNullable,
} from '../../ir/types.js';
import { compareValues } from '../../ir/values.js';
import { withZonesOf } from '../../ir/zones.js';
import { isInstant } from '../../values/common-type.js';
import { conversion } from '../../values/conversion.js';
import { within } from '../../values/text-parser.js';
import { toText } from '../../values/to-text.js';
import { describeValue } from './check-options.js';
import type { LiteralValue } from './expr.js';

const MAX_SECOND_DIGITS = 12;

/** A constant in the type that its JavaScript value suggests. */
export function naturalLiteral(value: LiteralValue, place: string): Literal {
  if (typeof value === 'boolean') return literal(value, simpleType('bool'));
  if (typeof value === 'string') return literal(value, simpleType('string'));
  if (value instanceof Uint8Array) return literal(value, simpleType('binary'));
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return literal(BigInt(value.getTime()), { kind: 'timestamp_tz', precision: 3, nullable: false });
  }
  if (typeof value === 'number') {
    const whole = Number.isSafeInteger(value) && !Object.is(value, -0);
    return whole ? integer(BigInt(value), ['i32', 'i64'])! : literal(value, simpleType('fp64'));
  }
  if (typeof value === 'bigint') {
    return integer(value, ['i64', 'u64']) ?? decimal(value) ?? refuse(value, 'at most 38 digits', place);
  }
  if (value === null) return refuse(value, "a type for it, as in literal(null, 'i32')", place);
  return refuse(value, 'a number, bigint, string, boolean, null, Date or Uint8Array', place);
}

/** A constant of a stated type, which must hold it without loss unless it is a float. Text converts as in a cast. */
export function typedLiteral(value: LiteralValue, type: DataType, place: string): Literal {
  if (value === null) return literal(null, type);
  const given = literalBeside(value, type, place);
  const lossy = isFloat(type) || isText(type) || isText(given.type);
  const result = lossy ? converted(given, type) : unchanged(given, type);
  return result ?? refuse(value, `a value of the type ${formatType(type)}`, place);
}

/** A constant to compute with: exact beside a decimal, but not narrowed, so that `i8 + 100` has room. */
export function literalBeside(value: LiteralValue, other: DataType, place: string): Literal {
  if (value === null) return literal(null, other);
  const natural = naturalLiteral(value, place);
  if (typeof value === 'number' || typeof value === 'bigint') {
    if (other.kind === 'decimal') return decimal(value) ?? natural;
    if (other.kind === 'u64') return unchanged(natural, other) ?? natural;
  }
  const zoneless = value instanceof Date && (other.kind === 'date' || other.kind === 'timestamp');
  return zoneless ? literal(natural.value, { kind: 'timestamp', precision: 3, nullable: false }) : natural;
}

/** A constant to compare with or to stand in for a value of `other`: of that type wherever nothing is lost. */
export function literalLike(value: LiteralValue, other: DataType, place: string): Literal {
  const given = literalBeside(value, other, place);
  if (typeof value === 'string' && other.kind === 'uuid') return typedLiteral(value, other, place);
  if (typeof value === 'string' && (isInstant(other) || other.kind === 'time')) {
    // Parsed with all its digits, so that noon is not taken for the day it is in.
    const kind = other.kind === 'time' || other.kind === 'timestamp_tz' ? other.kind : 'timestamp';
    const digits = Math.min(/\.(\d+)/.exec(value)?.[1].length ?? 0, MAX_SECOND_DIGITS);
    const parsed = typedLiteral(value, withZonesOf({ kind, precision: digits, nullable: false }, other), place);
    return unchanged(parsed, other) ?? parsed;
  }
  if (typeof value === 'number' && other.kind === 'fp32') {
    // 0.1 means the fp32 that prints as 0.1.
    const rounded = Math.fround(value);
    if (Number(toText(rounded, other)) === value) return literal(rounded, withNullable(other, false));
  }
  const related = [isNumeric, isInstant].some((is) => is(given.type) && is(other));
  return (value !== null && related && unchanged(given, other)) || given;
}

function converted({ value, type: from }: Literal, type: DataType): Literal | undefined {
  const result = conversion(from, type)?.convert(value);
  return result === undefined ? undefined : literal(result, withNullable(type, false));
}

/** The constant in another type, if converting it back restores it. */
function unchanged(given: Literal, type: DataType): Literal | undefined {
  const result = converted(given, type);
  const back = result && converted(result, given.type);
  return back && compareValues(back.value, given.value) === 0 ? result : undefined;
}

function integer(value: bigint, kinds: readonly ('i32' | 'i64' | 'u64')[]): Literal | undefined {
  const type = kinds.map((kind) => simpleType(kind)).find((type) => within(value, type) !== undefined);
  return type && literal(within(value, type)!, type);
}

/** The narrowest decimal with the digits that the number prints with. */
function decimal(value: number | bigint): Literal | undefined {
  const parts = /^(-?\d+)(?:\.(\d+))?(?:e([+-]\d+))?$/.exec(String(value));
  if (!parts) return undefined;
  const [, whole, fraction = '', exponent = '0'] = parts;
  const shift = Number(exponent) - fraction.length;
  const unscaled = BigInt(whole + fraction + '0'.repeat(Math.max(shift, 0)));
  const scale = Math.max(-shift, 0);
  const precision = Math.max(String(unscaled).replace('-', '').length, scale);
  return precision <= MAX_DECIMAL_PRECISION ? literal(unscaled, decimalType(precision, scale)) : undefined;
}

function refuse(value: unknown, expected: string, place: string): never {
  throw new MillraceError('invalid_plan', 'a literal is not valid', { found: describeValue(value), expected, place });
}

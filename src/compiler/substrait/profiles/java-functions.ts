// Meanings that Calcite and Spark both take from Java.
import { and, conditional, type Expression, literal } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import { type DataType, decimalType, isFloat, isInteger, simpleType, withNullable } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { cast } from '../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../kernels/parameters.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Adapt, Meanings } from '../dialect/profile.js';

export const I32 = simpleType('i32');

/** From here on a float has no fraction. */
const WHOLE_FLOATS = 2 ** 52;
const WHOLE_DIGITS = 16;
const MOST_PLACES = 22;
/** `BigDecimal` writes a smaller number with an exponent. */
const LEAST_PLAIN = literal(1n, decimalType(6, 6));

export function text(value: string): Expression {
  return literal(value, STRING);
}

export const wrapping: Adapt = ({ args, declared, options }) =>
  (!declared || isInteger(declared)) && args.every(({ type }) => isInteger(type))
    ? { options: { overflow: ['SILENT'], ...options } }
    : undefined;

/** Unlike C's, Java's power of 1 or -1 is NaN where the exponent is not finite. */
const power: Adapt = ({ args, options, declared, place, limits }) => {
  if (args.length !== 2 || !isFloat(args[1].type) || !declared || !isFloat(declared)) return undefined;
  const [base, exponent] = args.map((arg) => constantValue(cast(arg, FP64, place), limits));
  if (Number.isFinite(exponent) || (base !== undefined && Math.abs(Number(base)) !== 1)) return undefined;
  const isUnit = call('equal', [call('abs', [cast(args[0], FP64, place)]), literal(1, FP64)]);
  const when = and([isUnit, call('not', [call('is_finite', [args[1]])])]);
  return conditional([{ when, then: literal(NaN, declared) }], call('power', args, { options, declared, place }));
};

/** A float is rounded by the digits that it prints with, so 1.005 becomes 1.01. */
const round: Adapt = (invocation, site) => {
  const { args, stated, declared, place, limits } = invocation;
  const [x, places = literal(0, I32)] = args;
  if (args.length === 1) site.note('functionAlias');
  if (!x || !isFloat(x.type) || stated?.rounding) return undefined;
  const rounded = roundPrinted(cast(x, FP64, place), places, place, limits);
  return cast(rounded, declared ?? x.type, place);
};

function roundPrinted(x: Expression, places: Expression, place: string, limits: Limits): Expression {
  const count = Number(constantValue(places, limits));
  // Adding 0 turns -0 into 0. Ties before the point are exact in binary.
  if (count <= 0) return call('add', [call('round', [x, places], { place }), literal(0, FP64)]);
  if (!(count <= MOST_PLACES)) return call('round_printed', [x, places], { place });
  const when = call('lt', [call('abs', [x]), literal(WHOLE_FLOATS, FP64)]);
  return conditional([{ when, then: cast(cast(x, decimalType(WHOLE_DIGITS + count, count), place), FP64) }], x);
}

/** Java shifts 64 bits or else 32, and reads only as many low bits of the distance as that takes. */
export function shifted(name: string, x: Expression, distance: Expression, place: string): Expression {
  const [type, mask] = x.type.kind === 'i64' ? [I64, 63] : [I32, 31];
  const count = cast(call('bitwise_and', [distance, literal(mask, I32)], { place }), I32, place);
  return wrapped(call(name, [cast(x, type, place), count], { place }), x.type, place);
}

/** The low bits of a whole number. */
export function wrapped(x: Expression, type: DataType, place: string): Expression {
  const plain = cast(x, type, place);
  if (plain === x || plain.kind !== 'call' || !plain.fn.canFail({ args: [x.type], result: type, options: {} }))
    return plain;
  return call('add', [x, literal(0, I32)], { options: { overflow: ['SILENT'] }, declared: type, place });
}

/** Null where the argument is at most 0. */
export const logarithmOrNull: Adapt = ({ name, args, stated, declared, place }) => {
  if (args.length !== 1 || stated) return undefined;
  const value = call(name, args, { declared, place });
  return conditional(
    [{ when: call('lte', [args[0], literal(0, I32)], { place }), then: literal(null, value.type) }],
    value,
  );
};

export function floatText(x: Expression, place: string): Expression {
  return call('format_float', [x], { options: { notation: ['JAVA'] }, place });
}

/** As `BigDecimal.toString`, where `plain` is the text of a number that gets no exponent. */
export function decimalText(x: Expression, plain: Expression, place: string): Expression {
  if (x.type.kind !== 'decimal' || x.type.scale <= 6) return plain;
  const when = call('lt', [call('abs', [x]), LEAST_PLAIN]);
  return conditional([{ when, then: call('format_scientific', [x], { place }) }], plain);
}

export function parsedNumber(input: Expression, type: DataType, place: string): Expression {
  return call('parse_number', [input], { declared: withNullable(type, false), place });
}

/** `Double.parseDouble` allows the suffix of a literal, as in `1.5d`. */
export function withoutFloatSuffix(input: Expression, place: string): Expression {
  return rewritten(input, String.raw`([\d.])[dDfF]\s*$`, '$1', place);
}

export function rewritten(input: Expression, pattern: string, replacement: string, place: string): Expression {
  return call('regexp_replace', [input, text(pattern), text(replacement)], { place });
}

/** A sum in a wider type needs billions of rows to overflow, and is optimized better with no option. */
const sum: Adapt = (invocation, site) =>
  invocation.declared?.kind === invocation.args.at(0)?.type.kind ? wrapping(invocation, site) : undefined;

export const JAVA_AGGREGATES: Meanings = { sum: { name: 'sum', adapt: sum } };

export const JAVA_FUNCTIONS: Meanings = {
  abs: { name: 'abs', adapt: wrapping },
  multiply: { name: 'multiply', adapt: wrapping },
  power: { name: 'power', adapt: power },
  round: { name: 'round', adapt: round },
  lower: { name: 'lower', options: { mapping: ['FULL'] } },
  upper: { name: 'upper', options: { mapping: ['FULL'] } },
};

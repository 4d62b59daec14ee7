import { MillraceError } from '../../../ir/errors.js';
import type { Accumulator, Signature } from '../../../ir/functions.js';
import { type DataType, isFloat, isInteger, isNumeric, withNullable } from '../../../ir/types.js';
import { heldAsBigint, type Value } from '../../../ir/values.js';
import { converter } from '../../../values/conversion.js';
import { absolute, roundToType } from '../../../values/exact.js';
import { listOf } from '../../aggregate/collect.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { between } from '../../aggregate/interpolation.js';
import { ranked } from '../../aggregate/ranked.js';
import { rankSlider } from '../../aggregate/sliding.js';
import { aggregate, type AggregateOverload, type Typing } from '../../define.js';
import { anyType, FP64, type Parameter } from '../../parameters.js';
import { isFraction, MILLION, SAFE } from './settings.js';
import { checkConstant, withSettings } from './with-settings.js';

/** The quantile at a fraction of `count` values, of which `at` gives the one of each rank. */
type Quantile = (fraction: number, count: number, at: (rank: number) => Value) => Value;

export const asDouble: Parameter = { label: 'number', admit: (type) => (isNumeric(type) ? FP64 : undefined) };

const doubles: Parameter = {
  label: 'list of numbers',
  admit: (type) =>
    type.kind === 'list' && isNumeric(type.element) ? listOf(withNullable(FP64, type.element.nullable)) : undefined,
};

const CONTINUOUS_KINDS = ['fp32', 'fp64', 'decimal', 'time', 'timestamp', 'timestamp_tz', 'interval_day'];

const continuous: Parameter = {
  label: 'number, date, time, timestamp or interval_day',
  admit(type) {
    if (type.kind === 'date') return { kind: 'timestamp', precision: 6, nullable: false };
    return isInteger(type) ? FP64 : CONTINUOUS_KINDS.includes(type.kind) ? type : undefined;
  },
};

/** A negative fraction counts from the greatest value. A list of fractions gives a list. */
export const quantiles: readonly AggregateOverload[] = [
  ...atFractions(continuous, interpolating, {
    name: 'quantile_cont',
    summary: 'The quantile at a constant fraction, interpolated between the two nearest values.',
    options: { weight: ['EXACT', 'MILLIONTHS'] },
  }),
  ...atFractions(anyType, () => discrete, {
    name: 'quantile_disc',
    summary: 'The least value that a constant fraction of the values do not exceed.',
  }),
];

function atFractions(
  values: Parameter,
  quantileOf: (signature: Signature) => Quantile,
  typing: Pick<Typing, 'name' | 'summary' | 'options'>,
): AggregateOverload[] {
  const implement = (signature: Signature): Accumulator => ranking(typing.name, signature, quantileOf(signature));
  return [
    aggregate({
      ...typing,
      takes: [values, asDouble],
      returns: ({ args: [type], declared }) => declaredNumberOr(type, declared),
      implement,
    }),
    aggregate({
      ...typing,
      variant: 'list',
      takes: [values, doubles],
      returns: ({ args: [type] }) => listOf(withNullable(type, false)),
      implement,
    }),
  ];
}

function ranking(name: string, { args: [type], result }: Signature, quantile: Quantile): Accumulator {
  const convert = isNumeric(result) ? converter(type, result) : (value: Value): Value => value;
  const finish = (fractions: Value, count: number, at: (rank: number) => Value): Value => {
    const one = (fraction: Value): Value => {
      if (!isFraction(fraction)) throw new MillraceError('execution', `the fraction of ${name} must be from -1 to 1`);
      return convert(quantile(Math.abs(fraction), count, fraction < 0 ? (rank): Value => at(count - 1 - rank) : at));
    };
    return count === 0 ? null : Array.isArray(fractions) ? fractions.map(one) : one(fractions);
  };
  return {
    ...withSettings(name, 1, (rows, [fractions]) => {
      const present = rows.map(([value]) => value).filter((value) => value !== null);
      return finish(fractions, present.length, ranked(present, isNumeric(type) && !heldAsBigint(type)));
    }),
    slider(rows) {
      for (const row of rows) checkConstant(name, rows[0][1], row[1]);
      return rankSlider(
        rows.map(([value]) => value),
        (count, at) => finish(rows[0][1], count, at),
      );
    },
  };
}

/** Rounding the rest of the values down forgives a product that comes out just above a whole number. */
function discrete(fraction: number, count: number, at: (rank: number) => Value): Value {
  return at(Math.max(1, count - Math.floor(count - count * fraction)) - 1);
}

/** With the weight MILLIONTHS, the share of the higher value is cut to six decimal places. */
function interpolating({ args: [type], options }: Signature): Quantile {
  return (fraction, count, at) => {
    const position = fraction * (count - 1);
    const below = Math.floor(position);
    if (position === below) return at(below);
    const [low, high] = [at(below), at(below + 1)];
    const share = options.weight ? Math.floor((position - below) * MILLION) / MILLION : position - below;
    if (!isFloat(type)) return betweenExact(low as bigint, high as bigint, share, type);
    const [a, b] = [low as number, high as number];
    return roundToType(options.weight ? a + (b - a) * share : between(a, b, share), type);
  };
}

/** A decimal is truncated, and a time is rounded. */
function betweenExact(low: bigint, high: bigint, share: number, { kind }: DataType): bigint {
  const step = Number(high - low) * share;
  const whole = kind === 'decimal' ? Math.trunc : (x: number): number => Math.floor(x + 0.5);
  const isSmall = absolute(low) <= SAFE && absolute(high) <= SAFE;
  if (kind === 'decimal' && isSmall) return BigInt(whole(Number(low) + step));
  const offset = BigInt(whole(step));
  return absolute(offset) < absolute(high - low) ? low + offset : high;
}

import { MillraceError } from '../../ir/errors.js';
import type { Accumulator, Signature } from '../../ir/functions.js';
import { type DataType, isFloat, isNumeric } from '../../ir/types.js';
import { heldAsBigint, toInteger, type Value } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { type Fraction, ROUNDING } from '../../values/directed-rounding.js';
import { aggregate, type AggregateOverload, type CallShape } from '../define.js';
import { anyType, FP64, integer } from '../parameters.js';
import { collect, listOf } from './collect.js';
import { declaredNumberOr } from './fold.js';
import { frequencies } from './frequencies.js';
import { ranked } from './ranked.js';
import { fractionOf, rounder, roundToInteger } from './rounded.js';
import { modeSlider, rankSlider } from './sliding.js';

/** The exact result also serves as the approximate one. */
const PRECISION = ['EXACT', 'APPROXIMATE'];
export const MOST_BINS = 1_000_000n;

export const orderStatistics: readonly AggregateOverload[] = [
  aggregate({
    name: 'mode',
    takes: [anyType],
    returns: ownType,
    implement: ({ args: [type], result }) => {
      const convert = converter(type, result);
      return {
        ...frequencies((counted) => (counted.length === 0 ? null : convert(counted[0].value))),
        slider: (rows) =>
          modeSlider(
            rows.map(([value]) => value),
            convert,
          ),
      };
    },
  }),
  aggregate({
    name: 'median',
    takes: [anyType],
    returns: ownType,
    options: { precision: PRECISION, rounding: ROUNDING },
    enums: ['precision'],
    implement: median,
  }),
  aggregate({
    name: 'quantile',
    takes: [integer, anyType],
    returns: ({ args: [, type] }) => listOf(type),
    options: { boundaries: ['NEITHER', 'MINIMUM', 'MAXIMUM', 'BOTH'], precision: PRECISION, rounding: ROUNDING },
    enums: ['boundaries', 'precision'],
    ordered: true,
    implement: quantile,
  }),
];

function ownType({ args: [type], declared }: CallShape): DataType {
  return declaredNumberOr(type, declared);
}

function median({ args: [type], result, options }: Signature): Accumulator {
  const valueAt = interpolator('median', type, result, options.rounding);
  const middle = (count: number, at: (rank: number) => Value): Value =>
    count === 0 ? null : valueAt(at, [BigInt(count - 1), 2n]);
  const whole = collect((values) => {
    const present = values.filter((value) => value !== null);
    return middle(present.length, ranked(present, isNumeric(type) && !heldAsBigint(type)));
  });
  return {
    ...whole,
    slider: (rows) =>
      rankSlider(
        rows.map(([value]) => value),
        middle,
      ),
  };
}

interface Distribution {
  /** The number of bins, once a row has given it. */
  bins: Value | undefined;
  readonly values: Value[];
}

/** As the catalogue says, it takes the values in the order given: the call's sorts put them in order. */
function quantile({ args: [, type], options: { boundaries, rounding } }: Signature): Accumulator<Distribution> {
  const valueAt = interpolator('quantile', type, type, rounding);
  const merge = (state: Distribution, { bins, values }: Distribution): Distribution => {
    if (bins === undefined) return state;
    if (state.bins !== undefined && state.bins !== bins) {
      throw new MillraceError('execution', 'the number of bins of a quantile is not constant');
    }
    state.bins = bins;
    for (const value of values) state.values.push(value);
    return state;
  };
  return {
    create: () => ({ bins: undefined, values: [] }),
    update: (state, [bins, value]) => merge(state, { bins, values: [value] }),
    merge,
    finish({ bins, values }) {
      const n = toInteger(bins ?? 0);
      if (n < 1n || values.includes(null)) return null;
      if (n > MOST_BINS) throw new MillraceError('execution', `a quantile has ${n} bins, more than ${MOST_BINS}`);
      const first = boundaries === 'MINIMUM' || boundaries === 'BOTH' ? 0n : 1n;
      const last = boundaries === 'MAXIMUM' || boundaries === 'BOTH' ? n : n - 1n;
      const span = BigInt(values.length - 1);
      return Array.from({ length: Number(last - first) + 1 }, (_, i) =>
        valueAt((position) => values[position], [(first + BigInt(i)) * span, n]),
      );
    },
  };
}

/** The value at a position that may lie between two. Numbers are interpolated; for others the position is rounded. */
function interpolator(
  name: string,
  type: DataType,
  result: DataType,
  rounding: string | undefined,
): (at: (position: number) => Value, position: Fraction) => Value {
  if (!isNumeric(type)) return (at, position) => at(Number(roundToInteger(position, rounding)));
  const round = rounder(name, result, rounding);
  return (at, [steps, parts]) => {
    const [below, excess] = [Number(steps / parts), steps % parts];
    const [low, high] = [at(below), at(excess === 0n ? below : below + 1)];
    if (isFloat(type) && !(Number.isFinite(low) && Number.isFinite(high))) {
      return converter(FP64, result)((low as number) + (high as number));
    }
    const [[a, b], [c, d]] = [fractionOf(low, type), fractionOf(high, type)];
    return round([a * d * (parts - excess) + c * b * excess, b * d * parts]);
  };
}

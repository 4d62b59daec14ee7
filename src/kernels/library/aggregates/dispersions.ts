import { type DataType, isFloat, isInteger, isNumeric, withNullable } from '../../../ir/types.js';
import { compareValues, type Value } from '../../../ir/values.js';
import { converter } from '../../../values/conversion.js';
import { absolute, roundToType } from '../../../values/exact.js';
import { collect } from '../../aggregate/collect.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { frequencies } from '../../aggregate/frequencies.js';
import { between } from '../../aggregate/interpolation.js';
import { ranked } from '../../aggregate/ranked.js';
import { aggregate, type AggregateOverload } from '../../define.js';
import { anyType, FP64, I64 } from '../../parameters.js';

export const dispersions: readonly AggregateOverload[] = [
  aggregate({
    name: 'entropy',
    summary: 'The entropy of the frequencies of the values, in bits.',
    takes: [anyType],
    returns: FP64,
    nullable: false,
    implement: () =>
      frequencies((counted) => {
        const total = counted.reduce((sum, { count }) => sum + count, 0);
        return counted.reduce((sum, { count }) => sum + (count / total) * Math.log2(total / count), 0);
      }),
  }),
  aggregate({
    name: 'histogram',
    summary: 'A map from each value, in ascending order, to the number of its rows.',
    takes: [anyType],
    returns: ({ args: [type] }) => ({ kind: 'map', key: withNullable(type, false), value: I64, nullable: false }),
    implement: () =>
      frequencies((counted) => {
        const entries = counted.map(({ value, count }) => [value, BigInt(count)]);
        return entries.length === 0 ? null : entries.sort(([a], [b]) => compareValues(a, b));
      }),
  }),
  aggregate({
    name: 'mad',
    summary: 'The median of the absolute deviations from the median.',
    takes: [{ label: 'number', admit: (type) => (isInteger(type) ? FP64 : isNumeric(type) ? type : undefined) }],
    returns: ({ args: [type], declared }) => declaredNumberOr(type, declared),
    implement: ({ args: [type], result }) =>
      collect((values) => {
        const present = values.filter((value) => value !== null);
        if (present.length === 0) return null;
        const centre = median(present, type);
        const deviation = (x: Value): Value =>
          isFloat(type) ? Math.abs((x as number) - (centre as number)) : absolute((x as bigint) - (centre as bigint));
        const middle = median(present.map(deviation), type);
        return converter(type, result)(isFloat(type) ? roundToType(middle as number, type) : middle);
      }),
  }),
];

/** That of decimals is truncated. */
function median(values: Value[], type: DataType): Value {
  const at = ranked(values, isFloat(type));
  const [low, high] = [at((values.length - 1) >> 1), at(values.length >> 1)];
  return isFloat(type) ? between(low as number, high as number, 0.5) : ((low as bigint) + (high as bigint)) / 2n;
}

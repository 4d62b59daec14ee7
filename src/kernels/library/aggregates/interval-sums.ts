import { MillraceError } from '../../../ir/errors.js';
import type { Accumulator } from '../../../ir/functions.js';
import { type DataType, formatType, powerOfTen } from '../../../ir/types.js';
import { SECONDS_PER_DAY } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import { intervalOf } from '../../../values/text-parser.js';
import { exactSummation } from '../../aggregate/sum.js';
import { aggregate, type AggregateOverload, type CallShape } from '../../define.js';
import { ofKind } from '../../parameters.js';

const SUMMARIES = {
  sum: 'The sum of intervals.',
  avg: 'The mean of intervals, truncated to their precision.',
};

const SECONDS_PER_MONTH = 30n * SECONDS_PER_DAY;

export const intervalSums: readonly AggregateOverload[] = (['sum', 'avg'] as const).flatMap((name) => {
  const common = {
    name,
    summary: SUMMARIES[name],
    returns: ({ args: [type] }: CallShape): DataType => type,
    compact: true,
    flatType: ([type]: readonly DataType[]): DataType => type,
  };
  return [
    aggregate({
      ...common,
      variant: 'interval',
      takes: [ofKind('interval_day', 'interval_year')],
      implement: (signature) => exactSummation(name, signature),
    }),
    aggregate({
      ...common,
      variant: 'compound',
      takes: [ofKind('interval_compound')],
      implement: ({ result }) => compoundSum(name, result),
    }),
  ];
});

type Totals = readonly [count: bigint, months: bigint, units: bigint];

/** In a mean, each month that is left over counts as 30 days. */
function compoundSum(name: 'sum' | 'avg', type: DataType): Accumulator<Totals> {
  const merge = (a: Totals, b: Totals): Totals => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
  return {
    create: () => [0n, 0n, 0n],
    update(totals, [value]) {
      if (value === null) return totals;
      const [months, units] = intervalParts(value, type);
      return merge(totals, [1n, BigInt(months), units]);
    },
    merge,
    finish([count, months, units]) {
      if (count === 0n) return null;
      const divisor = name === 'avg' ? count : 1n;
      const leftOver = (months % divisor) * SECONDS_PER_MONTH * powerOfTen(secondDigits(type));
      const result = intervalOf(months / divisor, (units + leftOver) / divisor, type);
      if (result !== undefined) return result;
      throw new MillraceError('execution', `overflow in ${name}: the result does not fit ${formatType(type)}`);
    },
  };
}

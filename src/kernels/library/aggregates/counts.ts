import type { Accumulator } from '../../../ir/functions.js';
import type { DataType } from '../../../ir/types.js';
import { counting } from '../../aggregate/count.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { exactResult } from '../../aggregate/sum.js';
import { aggregate, type AggregateOverload, type CallShape } from '../../define.js';
import { anyType, bool, I64, numeric } from '../../parameters.js';

export const counts: readonly AggregateOverload[] = [
  aggregate({
    name: 'count',
    variant: 'several',
    summary: 'The number of rows in which no argument is null.',
    takes: [anyType, anyType],
    variadic: true,
    returns: countType,
    nullable: false,
    compact: true,
    implement: counting,
  }),
  aggregate({
    name: 'regr_count',
    summary: 'The number of pairs without a null.',
    takes: [numeric, numeric],
    returns: countType,
    nullable: false,
    compact: true,
    implement: counting,
  }),
  aggregate({
    name: 'count_if',
    summary: 'The number of true values.',
    takes: [bool],
    returns: countType,
    nullable: ({ options }) => !options.on_empty,
    options: { on_empty: ['NULL', 'ZERO'] },
    compact: true,
    implement(signature): Accumulator<number | null> {
      const convert = exactResult('count_if', 0, signature);
      const merge = (count: number | null, later: number | null): number | null =>
        later === null ? count : (count ?? 0) + later;
      return {
        create: () => (signature.options.on_empty ? 0 : null),
        update: (count, [value]) => (value === null ? count : merge(count, Number(value))),
        merge,
        finish: (count) => (count === null ? null : convert(BigInt(count))),
      };
    },
  }),
];

function countType({ declared }: CallShape): DataType {
  return declaredNumberOr(I64, declared);
}

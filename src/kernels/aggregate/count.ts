import type { Accumulator, Signature } from '../../ir/functions.js';
import { OVERFLOW } from '../../values/exact.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { anyType, I64 } from '../parameters.js';
import { declaredNumberOr } from './fold.js';
import { exactResult } from './sum.js';

export const countAggregates: readonly AggregateOverload[] = [
  aggregate({
    name: 'count',
    takes: [anyType],
    optional: 1,
    returns: ({ declared }) => declaredNumberOr(I64, declared),
    nullable: false,
    compact: true,
    options: { overflow: OVERFLOW },
    implement: counting,
  }),
];

/** Counts the rows in which no argument is null. */
export function counting(signature: Signature): Accumulator<number> {
  const convert = exactResult('count', 0, signature);
  return {
    create: () => 0,
    update: (count, args) => (args.includes(null) ? count : count + 1),
    merge: (count, later) => count + later,
    finish: (count) => convert(BigInt(count)),
  };
}

import { newColumn } from '../../ir/column-ids.js';
import { and, type Expression, inList, or, TRUE } from '../../ir/expressions.js';
import type { AggregateCall, Measure } from '../../ir/relations.js';
import { type DataType, isFloat, isNumeric, simpleType } from '../../ir/types.js';
import { aggregateCall, call } from '../../kernels/calls.js';
import type { Choices } from './choices.js';
import type { Context } from './context.js';
import { type Family, typeIn } from './data-types.js';
import type { Operand } from './scalar-calls.js';
import { sortKey } from './sorting.js';

/** Sums of these are exact in any order. */
const SUMMABLE = [Infinity, -Infinity, ...Array.from({ length: 25 }, (_, i) => i / 4 - 3)];

/** Random plans hold no lists or structs, so the declared aggregates' property covers these. */
export const NESTED_RESULTS = ['list', 'modes', 'quantiles', 'tdigest', 'min_max_struct'];

/** An aggregate whose result does not depend on row order. It tends to have a result in `family`, if one is given. */
export function measure(
  choices: Choices,
  context: Context,
  operand: Operand,
  keys: readonly Expression[],
  family?: Family,
): Measure {
  const filter = choices.chance(20) ? operand('bool') : TRUE;
  const distinct = choices.chance(20);
  const numeric = family === undefined || family === 'exact' || family === 'float' ? 1 : 0;
  const declared = (): DataType | undefined => {
    if (!choices.chance(25)) return undefined;
    return context.fallible && choices.chance(50) ? typeIn(choices, 'exact') : typeIn(choices, 'float');
  };
  const total = (): AggregateCall => {
    const name = choices.oneOf(['sum', 'sum', 'avg', 'avg', 'sum0']);
    const input = operand(family ?? (choices.chance(20) ? 'float' : 'exact'));
    if (isFloat(input.type)) {
      const summable = and([filter, or([call('is_nan', [input]), inList(input, SUMMABLE)])]);
      return aggregateCall(name, [input], { distinct, filter: summable, declared: declared() });
    }
    const overflow = choices.oneOf(context.fallible ? ['ERROR', 'ERROR', 'ERROR', 'SATURATE', 'SILENT'] : ['SATURATE']);
    return aggregateCall(name, [input], { distinct, filter, declared: declared(), options: { overflow: [overflow] } });
  };
  const extreme = (): AggregateCall => {
    const input = operand(family);
    const type = isNumeric(input.type) && choices.chance(20) ? declared() : undefined;
    return aggregateCall(choices.oneOf(['min', 'max']), [input], { distinct, filter, declared: type });
  };
  // Either every row of a group holds the same value, or a sort decides which one is taken.
  const anyValue = (): AggregateCall => {
    const options = { ignore_nulls: [choices.oneOf(['TRUE', 'TRUE', 'FALSE'])] };
    if (keys.length > 0 && !choices.chance(40))
      return aggregateCall('any_value', [choices.oneOf(keys)], { filter, options });
    const input = operand(family);
    return aggregateCall('any_value', [input], { distinct, filter, options, sorts: [sortKey(choices, input)] });
  };
  // Rows that are sorted by the argument are folded in one order, which also fixes how floats round.
  const inOrder = (name: string, input: Expression, options = {}): AggregateCall =>
    aggregateCall(name, [input], { distinct, filter, options, sorts: [sortKey(choices, input)] });
  const end = (): AggregateCall =>
    inOrder(choices.oneOf(['first', 'last']), operand(family), { ignore_nulls: [choices.oneOf(['TRUE', 'FALSE'])] });
  const statistic = (): AggregateCall => {
    const name = choices.oneOf(['variance_ddof', 'stddev_ddof', 'approximate_median', 'wide_product', 'index_of_true']);
    if (name === 'index_of_true') return inOrder(name, operand('bool'));
    const inexact = choices.chance(30) || (name === 'wide_product' && !context.fallible);
    const input = operand(inexact ? 'float' : 'exact');
    return inexact || name === 'approximate_median'
      ? inOrder(name, input)
      : aggregateCall(name, [input], { distinct, filter });
  };
  const chosen = choices.weighted(
    [numeric * 4, () => aggregateCall('count', [], { filter, declared: choices.chance(8) ? I32 : undefined })],
    [numeric * 3, () => aggregateCall('count', [operand()], { distinct: choices.chance(40), filter })],
    [numeric * 7, total],
    [5, extreme],
    [1, anyValue],
    [1, end],
    [numeric * 2, statistic],
    [
      family === undefined || family === 'bool' ? 2 : 0,
      () => aggregateCall(choices.oneOf(['bool_and', 'bool_or']), [operand('bool')], { distinct, filter }),
    ],
  );
  return { column: newColumn(chosen.fn.name, chosen.type), call: chosen };
}

const I32 = simpleType('i32');

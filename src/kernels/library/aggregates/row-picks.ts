import type { Accumulator } from '../../../ir/functions.js';
import { compareValues, type Value } from '../../../ir/values.js';
import { aggregate, type AggregateOverload } from '../../define.js';
import { anyType, integer } from '../../parameters.js';
import { withSettings } from './with-settings.js';

export const rowPicks: readonly AggregateOverload[] = [
  byKey('arg_min', 'The first argument in the first row in which the second is least.', -1),
  byKey('arg_max', 'The first argument in the first row in which the second is greatest.', 1),
  aggregate({
    name: 'nth',
    summary: 'The value in the nth row, counted from 1, or from the last row if n is negative.',
    takes: [anyType, integer],
    returns: ({ args: [type] }) => type,
    ordered: true,
    implement: () =>
      withSettings('nth', 1, (rows, [position]) => {
        const n = Number(position);
        return n === 0 ? null : (rows.at(n > 0 ? n - 1 : n)?.[0] ?? null);
      }),
  }),
];

/** A value and its key, or nothing. */
type Best = readonly Value[];

/** A row with a null key never counts. `ignore_nulls` is about the value. */
function byKey(name: string, summary: string, sign: -1 | 1): AggregateOverload {
  const merge = (best: Best, later: Best): Best =>
    later.length > 0 && (best.length === 0 || sign * compareValues(later[1], best[1]) > 0) ? [...later] : best;
  return aggregate({
    name,
    summary,
    takes: [anyType, anyType],
    returns: ({ args: [type] }) => type,
    options: { ignore_nulls: ['TRUE', 'FALSE'] },
    ordered: true,
    compact: true,
    implement: ({ options }): Accumulator<Best> => ({
      create: () => [],
      update: (best, row) => (row[1] === null || (row[0] === null && !options.ignore_nulls) ? best : merge(best, row)),
      merge,
      finish: ([value = null]) => value,
    }),
  });
}

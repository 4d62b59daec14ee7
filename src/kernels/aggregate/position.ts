import type { Accumulator } from '../../ir/functions.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { bool, I64 } from '../parameters.js';

interface Search {
  /** The number of rows before the first true one, or of all rows while there is none. */
  passed: number;
  found: boolean;
}

export const positionAggregates: readonly AggregateOverload[] = [
  aggregate({
    name: 'index_of_true',
    takes: [bool],
    returns: I64,
    nullable: false,
    ordered: true,
    compact: true,
    implement: (): Accumulator<Search> => ({
      create: () => ({ passed: 0, found: false }),
      update(search, [value]) {
        search.found ||= value === true;
        if (!search.found) search.passed++;
        return search;
      },
      merge: (search, later) => (search.found ? search : { passed: search.passed + later.passed, found: later.found }),
      finish: ({ passed, found }) => BigInt(found ? passed : -1),
    }),
  }),
];

import { compareKeys, type Value } from '../../ir/values.js';
import { scalar, type ScalarOverload, total } from '../define.js';
import { I64, ofKind } from '../parameters.js';

const list = ofKind('list');

export const DIRECTIONS = ['ASC_NULLS_LAST', 'ASC_NULLS_FIRST', 'DESC_NULLS_FIRST', 'DESC_NULLS_LAST'];

/** Those that take a lambda are made for each call, in `higher-order.ts`. */
export const listFunctions: readonly ScalarOverload[] = [
  total('cardinality', [list], I64, (elements: readonly Value[]) => BigInt(elements.length)),
  scalar({
    name: 'sort',
    takes: [list],
    returns: ({ args: [type] }) => type,
    options: { direction: DIRECTIONS },
    canFail: false,
    implement: ({ options: { direction = 'ASC_NULLS_LAST' } }) => {
      const order = [{ descending: direction.startsWith('DESC'), nullsFirst: direction.endsWith('FIRST') }];
      return ([elements]) => (elements as readonly Value[]).toSorted((a, b) => compareKeys([a], [b], order));
    },
  }),
];

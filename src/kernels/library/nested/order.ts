import type { FunctionOptions } from '../../../ir/functions.js';
import { compareValues, type Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { DIRECTIONS } from '../../scalar/list.js';
import { elementType, type List, list, ZEROS } from './parameters.js';

export const ORDER_FUNCTIONS: readonly ScalarOverload[] = [
  extreme('list_min', 'The least element of a list that is not null.', -1),
  extreme('list_max', 'The greatest element of a list that is not null.', 1),
  scalar({
    name: 'list_sort',
    summary: 'The elements of a list in order.',
    takes: [list],
    options: { direction: DIRECTIONS, ...ZEROS },
    returns: ({ args }) => args[0],
    canFail: false,
    implement: ({ options }) => {
      const { direction = DIRECTIONS[0] } = options;
      const [ofValues, ofNulls] = [direction.startsWith('DESC'), direction.endsWith('FIRST')].map((flips) =>
        flips ? -1 : 1,
      );
      return ([elements]) =>
        (elements as List).toSorted((a, b) => compare(a, b, options) * (a === null || b === null ? ofNulls : ofValues));
    },
  }),
];

function extreme(name: string, summary: string, direction: 1 | -1): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: [list],
    options: ZEROS,
    returns: ({ args }) => elementType(args[0]),
    nullable: true,
    canFail: false,
    implement:
      ({ options }) =>
      ([elements]) =>
        (elements as List).reduce<Value>(
          (best, x) => (best === null || (x !== null && direction * compare(x, best, options) > 0) ? x : best),
          null,
        ),
  });
}

function compare(a: Value, b: Value, options: FunctionOptions): number {
  const isSigned = options.negative_zero && a === 0 && b === 0;
  return isSigned ? Number(Object.is(b, -0)) - Number(Object.is(a, -0)) : compareValues(a, b);
}

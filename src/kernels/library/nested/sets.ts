import type { FunctionOptions } from '../../../ir/functions.js';
import { type Value, valueKey } from '../../../ir/values.js';
import { scalar, type ScalarOverload, type Typing } from '../../define.js';
import { BOOL } from '../../parameters.js';
import { type List, list, sharingElements } from './parameters.js';

const firstType: Typing['returns'] = ({ args }) => args[0];

/** Elements are the same as they are in grouping. Results keep the order of the first list. */
export const SET_FUNCTIONS: readonly ScalarOverload[] = [
  ofSets('list_distinct', 'The first of each value in a list.', 1, firstType, distinct),
  ofSets('list_intersect', 'The distinct elements of a list that another has too.', 2, firstType, (a, b) =>
    distinct(a).filter(memberOf(b)),
  ),
  ofSets('list_except', 'The distinct elements of a list that another lacks.', 2, firstType, (a, b) => {
    const isMember = memberOf(b);
    return distinct(a).filter((element) => !isMember(element));
  }),
  ofSets('list_has_all', 'Whether a list holds every element of another.', 2, BOOL, (a, b) => b.every(memberOf(a))),
  ofSets('list_has_any', 'Whether two lists have an element in common.', 2, BOOL, (a, b) => b.some(memberOf(a))),
];

function ofSets(
  name: string,
  summary: string,
  count: number,
  returns: Typing['returns'],
  body: (...lists: List[]) => Value,
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: Array.from({ length: count }, () => list),
    unify: sharingElements('l'),
    options: { nulls: ['IGNORE', 'MATCH'] },
    returns,
    canFail: false,
    implement:
      ({ options }) =>
      (lists) =>
        body(...lists.map((each) => counted(each as List, options))),
  });
}

function counted(elements: List, options: FunctionOptions): List {
  return options.nulls ? elements : elements.filter((element) => element !== null);
}

export function distinct(elements: List): List {
  const seen = new Set<string>();
  return elements.filter((element) => seen.size < seen.add(valueKey(element)).size);
}

function memberOf(elements: List): (element: Value) => boolean {
  const keys = new Set(elements.map(valueKey));
  return (element) => keys.has(valueKey(element));
}

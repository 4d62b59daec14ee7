import { MillraceError } from '../../../ir/errors.js';
import { type Column, columnRef, newColumn } from '../../../ir/expressions.js';
import { aggregate, passThrough, project, type Relation, type SortKey } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { aggregateCall } from '../../../kernels/calls.js';
import { define, idsOf } from '../plan/columns.js';

/** Of the rows that agree on `keys`, the first in the relation's order. It keeps the relation's column ids. */
export function firstRowPerGroup(relation: Relation, keys: readonly Column[]): Relation {
  const { input, sorts } = withoutSorts(relation);
  const keyIds = idsOf(keys);
  const measures = relation.columns
    .filter(({ id }) => !keyIds.has(id))
    .map((column) => {
      const call = aggregateCall('any_value', [columnRef(column)], { sorts, options: { ignore_nulls: ['FALSE'] } });
      return { column, first: { column: newColumn(column.name, call.type), call } };
    });
  const groups = aggregate(
    input,
    keys.map(passThrough),
    measures.map(({ first }) => first),
  );
  const firsts = measures.map(({ column, first }) => ({ column, expression: columnRef(first.column) }));
  return project(groups, [...firsts, ...keys.map(passThrough)]);
}

export function unsupportedFetch(offset: number, count: number): MillraceError {
  return new MillraceError('unsupported', 'a correlated subquery can fetch only its first row', {
    found: `offset ${offset} and count ${count === Infinity ? 'all' : count}`,
    expected: 'offset 0 and count 1',
  });
}

/** Takes the sorts out of a chain of filters and projections, and carries their keys to its top. */
function withoutSorts(relation: Relation): { input: Relation; sorts: readonly SortKey[] } {
  if (relation.kind !== 'order_by' && relation.kind !== 'filter' && relation.kind !== 'project') {
    return { input: relation, sorts: [] };
  }
  const { input, sorts } = withoutSorts(relation.input);
  if (relation.kind === 'order_by') return { input, sorts: [...relation.keys, ...sorts] };
  if (relation.kind === 'filter') return { input: mapInputs(relation, () => input), sorts };
  const carried = sorts.map(({ expression }) => define('sort_key', expression));
  return {
    input: project(input, [...relation.assignments, ...carried]),
    sorts: sorts.map((sort, i) => ({ ...sort, expression: columnRef(carried[i].column) })),
  };
}

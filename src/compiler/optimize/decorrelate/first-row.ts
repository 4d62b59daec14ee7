import { MillraceError } from '../../../ir/errors.js';
import { type Column, columnRef, conditional, type Expression, literal, newColumn } from '../../../ir/expressions.js';
import { aggregate, type Measure, passThrough, project, type Relation, type SortKey } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { aggregateCall, call } from '../../../kernels/calls.js';
import { define, idsOf } from '../plan/columns.js';

/** Of the rows that agree on `keys`, the first in the relation's order. It keeps the relation's column ids. */
export function firstRowPerGroup(relation: Relation, keys: readonly Column[]): Relation {
  const { input, sorts } = withoutSorts(relation);
  const measures: Measure[] = [];
  const first = (argument: Expression, name: string): Expression => {
    const measure = aggregateCall('any_value', [argument], { sorts });
    const column = newColumn(name, measure.type);
    measures.push({ column, call: measure });
    return columnRef(column);
  };
  const keyIds = idsOf(keys);
  const assignments = relation.columns.map((column) => {
    if (keyIds.has(column.id)) return passThrough(column);
    const value = first(columnRef(column), column.name);
    if (!column.type.nullable) return { column, expression: value };
    // any_value passes over nulls, so a second measure tells whether the first row holds one.
    const isNull = first(call('is_null', [columnRef(column)]), 'is_null');
    return { column, expression: conditional([{ when: isNull, then: literal(null, column.type) }], value) };
  });
  return project(aggregate(input, keys.map(passThrough), measures), assignments);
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

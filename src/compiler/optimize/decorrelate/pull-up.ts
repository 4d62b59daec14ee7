import type { ColumnIds } from '../../../ir/column-ids.js';
import { columnRef, type Expression } from '../../../ir/expressions.js';
import { type Aggregate, aggregate, type Join, passThrough, project, type Relation } from '../../../ir/relations.js';
import { canFail, columnsRead, mapChildren } from '../../../ir/walk-expression.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { define, idsOf, readsAny } from '../plan/columns.js';
import { nodeCanFail } from '../plan/hazards.js';
import { applyPredicates, asEqualityAcross, joinPredicates, predicatesIn, rejoin } from '../plan/predicates.js';
import type { Correlation } from './correlation.js';
import type { Unnested } from './unnested.js';

/**
 * The cheap way to unnest: lift the correlated predicates to the top. It gives up where that would change the rows,
 * or would show a node that can fail rows that those predicates kept from it, as in
 * `(select sum(1 / u.y) from u where u.k = t.k)`.
 */
export function pullUp(ids: ColumnIds, relation: Relation, correlation: Correlation): Unnested | undefined {
  if (!correlation.reaches(relation)) return { relation, predicates: [] };
  switch (relation.kind) {
    case 'filter': {
      const input = pullUp(ids, relation.input, correlation);
      if (!input) return undefined;
      const { kept, pulled } = divide(input.predicates, predicatesIn(relation.condition), correlation);
      return { relation: applyPredicates(input.relation, kept), predicates: pulled };
    }
    case 'project': {
      const input = pullThrough(ids, relation, relation.input, correlation);
      if (!input) return undefined;
      const read = new Set(input.predicates.flatMap((predicate) => [...columnsRead(predicate)]));
      const present = idsOf(relation.columns);
      const extra = input.relation.columns.filter(({ id }) => read.has(id) && !present.has(id));
      return { ...input, relation: project(input.relation, [...relation.assignments, ...extra.map(passThrough)]) };
    }
    case 'order_by': {
      const input = pullThrough(ids, relation, relation.input, correlation);
      return input && { ...input, relation: mapInputs(relation, () => input.relation) };
    }
    case 'aggregate':
      return relation.keys.length > 0 ? pullUpGroups(ids, relation, correlation) : undefined;
    case 'join':
      return pullUpJoin(ids, relation, correlation);
    case 'with': {
      const body = correlation.reaches(relation.definition) ? undefined : pullUp(ids, relation.body, correlation);
      return body && { ...body, relation: { ...relation, body: body.relation, columns: body.relation.columns } };
    }
    default:
      return undefined;
  }
}

/** Turns equalities with the outer row into grouping keys. An outer row that no input row matches gets no group. */
export function pullUpGroups(ids: ColumnIds, relation: Aggregate, correlation: Correlation): Unnested | undefined {
  const input = pullThrough(ids, relation, relation.input, correlation);
  if (!input || input.predicates.some(canFail)) return undefined;
  const inner = idsOf(input.relation.columns);
  const keys = [...relation.keys];
  const predicates: Expression[] = [];
  for (const predicate of input.predicates) {
    if (!readsAny(predicate, inner)) {
      predicates.push(predicate);
      continue;
    }
    const side = asEqualityAcross(predicate, inner)?.left;
    if (!side) return undefined;
    const key = define(ids, side.kind === 'column' ? side.name : 'key', side);
    keys.push(key);
    predicates.push(mapChildren(predicate, (child) => (child === side ? columnRef(key.column) : child)));
  }
  return { relation: aggregate(input.relation, keys, relation.measures), predicates };
}

function pullUpJoin(ids: ColumnIds, relation: Join, correlation: Correlation): Unnested | undefined {
  if (relation.type === 'inner') {
    const left = pullUp(ids, relation.left, correlation);
    const right = left && pullUp(ids, relation.right, correlation);
    if (!left || !right) return undefined;
    const { kept, pulled } = divide([...left.predicates, ...right.predicates], joinPredicates(relation), correlation);
    return { relation: rejoin(relation, left.relation, right.relation, kept), predicates: pulled };
  }
  if (relation.type === 'full' || correlation.reaches(relation.right)) return undefined;
  const left = pullThrough(ids, relation, relation.left, correlation);
  return left && { ...left, relation: mapInputs(relation, (input, i) => (i === 0 ? left.relation : input)) };
}

function pullThrough(ids: ColumnIds, node: Relation, input: Relation, correlation: Correlation): Unnested | undefined {
  if (correlation.touches(node) || (correlation.reaches(input) && nodeCanFail(node))) return undefined;
  return pullUp(ids, input, correlation);
}

/** A predicate that can fail goes up with the pulled ones that guard it. */
function divide(
  earlier: readonly Expression[],
  predicates: readonly Expression[],
  { outer }: Correlation,
): { kept: Expression[]; pulled: Expression[] } {
  const kept: Expression[] = [];
  const pulled = [...earlier];
  for (const predicate of predicates) {
    (readsAny(predicate, outer) || (pulled.length > 0 && canFail(predicate)) ? pulled : kept).push(predicate);
  }
  return { kept, pulled };
}

import { forEachRelation } from '../../compiler/optimize/plan/subqueries.js';
import type { Relation } from '../../ir/relations.js';
import { hasSubquery } from '../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../ir/walk-relation.js';

const FEW_ROWS = 10_000;
const STREAMING: ReadonlySet<Relation['kind']> = new Set([
  'scan',
  'values',
  'filter',
  'project',
  'unnest',
  'fetch',
  'union',
] as const);
const HOLDS_ALL_ROWS: ReadonlySet<Relation['kind']> = new Set(['aggregate', 'order_by', 'select_k', 'window'] as const);

/** Whether reading it again gives the same rows, with no effect on the caller's sources. */
export function isRepeatable(root: Relation): boolean {
  let repeatable = true;
  forEachRelation(root, (node) => {
    if (node.kind === 'scan') repeatable &&= node.table.isRepeatable ?? node.table.rowCount !== undefined;
  });
  return repeatable;
}

/** Whether it holds rows or groups, and so may outgrow any limit. */
export function hasGrowingState(relation: Relation): boolean {
  const isBounded =
    relation.kind === 'aggregate'
      ? relation.keys.length === 0 && relation.measures.every(({ call }) => !call.distinct)
      : false;
  if (relation.kind === 'fetch' && relation.input.kind === 'order_by' && relation.offset + relation.count <= FEW_ROWS)
    return hasGrowingState(relation.input.input);
  if (relation.kind === 'select_k' && relation.count <= FEW_ROWS) return hasGrowingState(relation.input);
  if (!isBounded && !STREAMING.has(relation.kind)) return true;
  return expressionsOf(relation).some(hasSubquery) || inputsOf(relation).some(hasGrowingState);
}

/** Whether rows may have gone out before some breaker is built, so that a run cannot begin again. */
export function buildsLate(relation: Relation): boolean {
  if (relation.kind === 'union' && relation.inputs.slice(1).some(hasGrowingState)) return true;
  return !HOLDS_ALL_ROWS.has(relation.kind) && inputsOf(relation).some(buildsLate);
}

import type { Expression } from '../../../ir/expressions.js';
import type { Assignment, Join, Relation } from '../../../ir/relations.js';
import { canFail, columnsRead } from '../../../ir/walk-expression.js';
import { isPassThrough, substitute } from '../plan/columns.js';
import { joinPredicates, predicatesIn } from '../plan/predicates.js';

/** One input of a region. */
export interface RegionInput {
  readonly relation: Relation;
  /** Set when it is the right input of a semi, anti, left or mark join, which must stay that. */
  readonly attachment?: Attachment;
}

export interface Attachment {
  readonly join: Join;
  readonly predicates: readonly Expression[];
  /** The position of the first input that was on the join's left. */
  readonly anchor: number;
}

/** Joins that can be done in any order, taken apart. */
export interface JoinRegion {
  readonly inputs: readonly RegionInput[];
  /** Those of the inner joins and of the filters between the joins, in the order of their evaluation. */
  readonly predicates: readonly Expression[];
  /** What the projections between the joins compute, from the bottom up. No predicate reads it. */
  readonly projections: readonly (readonly Assignment[])[];
}

/** Whether the relation is a join that can be reordered, or filters and projections over one. */
export function startsRegion(relation: Relation): boolean {
  if (relation.kind === 'filter' || relation.kind === 'project') return startsRegion(relation.input);
  if (relation.kind !== 'join' || relation.type === 'full' || relation.type === 'single') return false;
  // An attached join may come to see rows that other joins removed, so its condition must not be able to fail.
  return relation.type === 'inner' || !joinPredicates(relation).some(canFail);
}

export function collectRegion(root: Relation): JoinRegion {
  const inputs: RegionInput[] = [];
  const predicates: Expression[] = [];
  const projections: Assignment[][] = [];
  const read = new Set<number>();
  const aliases = new Map<number, Expression>();
  const noted = (list: Expression[]): Expression[] => {
    for (const predicate of list) columnsRead(predicate, read);
    return list;
  };
  const resolve = (expression: Expression): Expression => substitute(expression, aliases);

  const visit = (node: Relation): void => {
    if (!startsRegion(node)) {
      inputs.push({ relation: node });
    } else if (node.kind === 'filter') {
      const own = noted(predicatesIn(node.condition));
      visit(node.input);
      for (const predicate of own) predicates.push(resolve(predicate));
    } else if (node.kind === 'project') {
      visitProjection(node, node.input, node.assignments);
    } else if (node.kind === 'join') {
      const own = noted(joinPredicates(node));
      const anchor = inputs.length;
      visit(node.left);
      if (node.type === 'inner') {
        visit(node.right);
        for (const predicate of own) predicates.push(resolve(predicate));
      } else {
        inputs.push({ relation: node.right, attachment: { join: node, predicates: own.map(resolve), anchor } });
      }
    }
  };

  const visitProjection = (node: Relation, input: Relation, assignments: readonly Assignment[]): void => {
    const computed = assignments.filter((assignment) => !isPassThrough(assignment));
    const needed = computed.filter(({ column }) => read.has(column.id));
    if (needed.some(({ expression }) => expression.kind !== 'column')) {
      inputs.push({ relation: node });
      return;
    }
    noted(needed.map(({ expression }) => expression));
    visit(input);
    for (const { column, expression } of needed) aliases.set(column.id, resolve(expression));
    projections.push(computed);
  };

  visit(root);
  return { inputs, predicates, projections };
}

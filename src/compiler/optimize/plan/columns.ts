import type { ColumnIds } from '../../../ir/column-ids.js';
import { type Column, columnRef, type Expression } from '../../../ir/expressions.js';
import { type Assignment, passThrough, project, type Relation } from '../../../ir/relations.js';
import { withNullable } from '../../../ir/types.js';
import { childrenOf, mapChildren } from '../../../ir/walk-expression.js';

export type IdSet = Pick<ReadonlySet<number>, 'has'>;
export type Substitution = ReadonlyMap<number, Expression>;

export function idsOf(columns: readonly Column[]): Set<number> {
  const ids = new Set<number>();
  for (const { id } of columns) ids.add(id);
  return ids;
}

export function sameIds(a: readonly Column[], b: readonly Column[]): boolean {
  return a === b || (a.length === b.length && a.every(({ id }, i) => id === b[i].id));
}

export function readsAny(expression: Expression, ids: IdSet): boolean {
  if (expression.kind === 'column') return ids.has(expression.id);
  return childrenOf(expression).some((child) => readsAny(child, ids));
}

/** True also for an expression that reads nothing. */
export function readsOnly(expression: Expression, ids: IdSet): boolean {
  if (expression.kind === 'column') return ids.has(expression.id);
  return childrenOf(expression).every((child) => readsOnly(child, ids));
}

export function isConstant(expression: Expression): boolean {
  return !readsAny(expression, { has: () => true });
}

/** Replaces references to columns. It does not enter a subquery's relation. */
export function substitute(expression: Expression, substitution: Substitution): Expression {
  if (expression.kind === 'column') return substitution.get(expression.id) ?? expression;
  return expression.kind === 'literal' ? expression : mapChildren(expression, (e) => substitute(e, substitution));
}

/** Reads `to[i]` in place of `from[i]`. */
export function renaming(from: readonly Column[], to: readonly Column[]): Substitution {
  return new Map(from.map(({ id }, i) => [id, columnRef(to[i])]));
}

/** What each column that the assignments define stands for. */
export function definitionsOf(assignments: readonly Assignment[]): Substitution {
  const definitions = new Map<number, Expression>();
  for (const assignment of assignments) {
    if (!isPassThrough(assignment)) definitions.set(assignment.column.id, assignment.expression);
  }
  return definitions;
}

export function isPassThrough({ column, expression }: Assignment): boolean {
  return expression.kind === 'column' && expression.id === column.id;
}

export function define(ids: ColumnIds, name: string, expression: Expression): Assignment {
  return { column: ids.column(name, expression.type), expression };
}

export function freshColumn(ids: ColumnIds, { name, type }: Column): Column {
  return ids.column(name, type);
}

/** The column as it comes out of the padded side of an outer join. */
export function padded(column: Column): Column {
  return { ...column, type: withNullable(column.type, true) };
}

/** The relation's columns, followed by the assignments. */
export function extend(relation: Relation, assignments: readonly Assignment[]): Relation {
  return assignments.length === 0
    ? relation
    : project(relation, [...relation.columns.map(passThrough), ...assignments]);
}

/** Exactly these of the relation's columns, in this order. */
export function select(relation: Relation, columns: readonly Column[]): Relation {
  if (sameIds(relation.columns, columns)) return relation;
  const positions = new Map<number, number>();
  relation.columns.forEach(({ id }, i) => positions.set(id, i));
  const chosen = columns.map(({ id }) => positions.get(id)!);
  if (relation.kind === 'project')
    return project(
      relation.input,
      chosen.map((i) => relation.assignments[i]),
    );
  return project(
    relation,
    chosen.map((i) => passThrough(relation.columns[i])),
  );
}

/** The number of nodes in the expression. */
export function sizeOf(expression: Expression): number {
  return childrenOf(expression).reduce((size, child) => size + sizeOf(child), 1);
}

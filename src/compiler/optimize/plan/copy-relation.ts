import type { Column, Expression } from '../../../ir/expressions.js';
import { aggregate, join, project, type Relation, unnest, window } from '../../../ir/relations.js';
import { mapChildren } from '../../../ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import type { IdSource } from './id-source.js';

/**
 * The same subquery-free computation with new ids for all that it defines, so that both can be in one plan.
 * Its columns match the original's by position.
 */
export function copyRelation(root: Relation, source: IdSource): Relation {
  const ids = new Map<number, number>();
  const sharedIds = new Map<number, number>();

  const rename = (column: Column): Column => {
    if (!ids.has(column.id)) ids.set(column.id, source.ids.next());
    return { ...column, id: ids.get(column.id)! };
  };
  const renameHeld = <T extends { column: Column }>(holder: T): T => ({ ...holder, column: rename(holder.column) });
  const renameRead = (expression: Expression): Expression =>
    expression.kind === 'column'
      ? { ...expression, id: ids.get(expression.id) ?? expression.id }
      : mapChildren(expression, renameRead);

  const copy = (original: Relation): Relation => {
    if (original.kind === 'with') sharedIds.set(original.id, source.newSharedId());
    const node = mapExpressions(mapInputs(original, copy), renameRead);
    switch (node.kind) {
      case 'scan':
      case 'values':
      case 'union':
        return { ...node, columns: node.columns.map(rename) };
      case 'reuse': {
        const id = sharedIds.get(node.id);
        const columns = node.columns.map(rename);
        if (id === undefined) return { ...node, columns };
        return { ...node, id, columns, sources: node.sources.map((column) => ids.get(column)!) };
      }
      case 'with':
        return { ...node, id: sharedIds.get(node.id)! };
      case 'project':
        return project(node.input, node.assignments.map(renameHeld));
      case 'unnest':
        return unnest(node.input, node.list, rename(node.element));
      case 'aggregate':
        return aggregate(node.input, node.keys.map(renameHeld), node.measures.map(renameHeld));
      case 'window':
        return window(node.input, node.partitions, node.sorts, node.calls.map(renameHeld));
      case 'join':
        return node.mark ? join(node.type, node.left, node.right, { ...node, mark: rename(node.mark) }) : node;
      default:
        return node;
    }
  };
  return copy(root);
}

import type { Relation } from '../../../ir/relations.js';
import type { IdSet } from './columns.js';

/** Whether no two rows agree on all of these columns. With no columns: whether there is at most one row. */
export function isUnique(relation: Relation, ids: IdSet = new Set()): boolean {
  switch (relation.kind) {
    case 'aggregate':
      return relation.keys.every(({ column }) => ids.has(column.id));
    case 'values':
      return relation.rows.length <= 1;
    case 'fetch':
    case 'select_k':
      return relation.count <= 1 || isUnique(relation.input, ids);
    case 'filter':
    case 'order_by':
    case 'window':
      return isUnique(relation.input, ids);
    case 'project': {
      const sources = new Set<number>();
      for (const { column, expression } of relation.assignments) {
        if (ids.has(column.id) && expression.kind === 'column') sources.add(expression.id);
      }
      return isUnique(relation.input, sources);
    }
    case 'join':
      if (relation.type === 'inner' || relation.type === 'left') {
        return isUnique(relation.right) && isUnique(relation.left, ids);
      }
      return relation.type !== 'full' && isUnique(relation.left, ids);
    case 'with':
      return isUnique(relation.body, ids);
    default:
      return false;
  }
}

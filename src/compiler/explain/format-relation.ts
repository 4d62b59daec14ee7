import type { Relation } from '../../ir/relations.js';
import { describeRelation } from './describe-relation.js';
import { formatNodes } from './format-text.js';

/**
 * The plan as an indented tree, one node a line. Columns that share a name are told apart as `name#2`, `name#3`,
 * so the text does not depend on column ids.
 */
export function formatRelation(root: Relation): string {
  return formatNodes(describeRelation(root)).join('\n');
}

import type { Relation } from '../../ir/relations.js';
import { columnsMentionedBy } from '../optimize/plan/subqueries.js';
import type { Site } from './context.js';

/** Whether the relation reads the row of any query that encloses `site`. */
export function readsOuterRow(relation: Relation, site: Site): boolean {
  if (site.outer === undefined) return false;
  const mentioned = columnsMentionedBy(relation);
  for (let outer: Site['outer'] = site.outer; outer !== undefined; outer = outer.outer) {
    if (outer.columns.some(({ id }) => mentioned.has(id))) return true;
  }
  return false;
}

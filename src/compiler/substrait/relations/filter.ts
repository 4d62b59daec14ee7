import type { FilterRel } from '../../../gen/substrait/algebra_pb.js';
import { filter, type Relation } from '../../../ir/relations.js';
import { bindCondition, bindInput, scopeOf, type Site } from '../context.js';

export function bindFilter(rel: FilterRel, site: Site): Relation {
  const input = bindInput(rel.input, 'input', site);
  return filter(input, bindCondition(rel.condition, `${site.place}.condition`, scopeOf(site, input.columns)));
}

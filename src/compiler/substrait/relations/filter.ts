import type { FilterRel } from '../../../gen/substrait/algebra_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import { filter, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { select } from '../../lower/select.js';
import { bindCondition, bindInput, type Site } from '../context.js';
import { withWindows } from '../expressions/with-windows.js';

export function* bindFilter(rel: FilterRel, site: Site): Steps<Relation> {
  const rows = yield* bindInput(rel.input, 'input', site);
  const place = `${site.place}.condition`;
  const { input, bound } = yield* withWindows(rows, site, (scope) => bindCondition(rel.condition, place, scope));
  return select(site.context.ids, filter(input, bound), rows.columns.map(columnRef));
}

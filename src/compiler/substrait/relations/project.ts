import type { ProjectRel } from '../../../gen/substrait/algebra_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import { bindInput, bindValue, scopeOf, type Selection, type Site } from '../context.js';

export function bindProject(rel: ProjectRel, site: Site): Selection {
  const input = bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);
  const fields = rel.expressions.map((expression, i) =>
    bindValue(expression, `${site.place}.expressions[${i}]`, scope),
  );
  const { dialect } = site.context;
  if (!dialect.projectReplacesInput) {
    return { kind: 'selection', input, fields: [...input.columns.map(columnRef), ...fields] };
  }
  dialect.note('replacingProject');
  return { kind: 'selection', input, fields };
}

import type { ProjectRel } from '../../../gen/substrait/algebra_pb.js';
import { columnRef } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { collectSteps } from '../../bind/pace.js';
import { bindInput, bindValue, type Selection, type Site } from '../context.js';
import { withWindows } from '../expressions/with-windows.js';

export function* bindProject(rel: ProjectRel, site: Site): Steps<Selection> {
  const rows = yield* bindInput(rel.input, 'input', site);
  const { input, bound: fields } = yield* withWindows(rows, site, (scope) =>
    collectSteps(rel.expressions, (expression, i) => bindValue(expression, `${site.place}.expressions[${i}]`, scope)),
  );
  const { dialect } = site.context;
  if (!dialect.projectReplacesInput) {
    return { kind: 'selection', input, fields: [...rows.columns.map(columnRef), ...fields] };
  }
  dialect.note('replacingProject');
  return { kind: 'selection', input, fields };
}

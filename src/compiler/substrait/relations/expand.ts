import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { columnRef, conditional, type Expression, literal } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { collectSteps } from '../../bind/pace.js';
import { duplicateRows, type Duplicates } from '../../lower/duplicate-rows.js';
import { bindInput, bindValue, type Scope, scopeOf, type Selection, type Site } from '../context.js';
import { outputsOnlyFields } from '../dialect/index-columns.js';
import { invalid } from '../plan-errors.js';
import { unify } from '../unify.js';

/** Outputs the fields, then the input's columns beyond their number, then the number of the duplicate. */
export function* bindExpand(rel: proto.ExpandRel, site: Site): Steps<Selection> {
  const input = yield* bindInput(rel.input, 'input', site);
  const scope = scopeOf(site, input.columns);
  const counts = rel.fields.map(({ fieldType: { case: kind, value } }) =>
    kind === 'switchingField' ? value.duplicates.length : 1,
  );
  const duplicates = duplicateRows(site.context.ids, input, Math.max(1, ...counts));
  const fields = yield* collectSteps(rel.fields, ({ fieldType }, i) => {
    const place = `${site.place}.fields[${i}]`;
    if (fieldType.case === undefined) throw invalid('the field is empty', place, 'nothing', 'a kind of expand field');
    if (fieldType.case === 'consistentField') return bindValue(fieldType.value, `${place}.consistentField`, scope);
    return bindSwitching(fieldType.value, `${place}.switchingField.duplicates`, scope, duplicates);
  });
  const types = fields.map(({ type }) => type);
  const rest = outputsOnlyFields(rel.common, types, site.context.dialect)
    ? []
    : [...input.columns.slice(fields.length), duplicates.index];
  return { kind: 'selection', input: duplicates.relation, fields: [...fields, ...rest.map(columnRef)] };
}

/** A field with fewer duplicates than another is null in the rest. */
function* bindSwitching(
  field: proto.ExpandRel_SwitchingField,
  place: string,
  scope: Scope,
  { count, isCopy }: Duplicates,
): Steps<Expression> {
  if (field.duplicates.length === 0) throw invalid('a switching field has no duplicate', place, '0', 'at least 1');
  const written = yield* collectSteps(field.duplicates, (message, i) => bindValue(message, `${place}[${i}]`, scope));
  const unified = yield* unify(written, 'the duplicates of a switching field', place, scope.context);
  const choices = new Map<string, { then: Expression; copies: number[] }>();
  for (let copy = 0; copy < count; copy++) {
    const then = unified.at(copy) ?? literal(null, unified[0].type);
    const key = expressionKey(then);
    choices.set(key, { then, copies: [...(choices.get(key)?.copies ?? []), copy] });
  }
  const branches = [...choices.values()].map(({ then, copies }) => ({ when: isCopy(copies), then }));
  return conditional(branches.slice(0, -1), branches[branches.length - 1].then);
}

import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { columnRef, type Expression } from '../../../ir/expressions.js';
import { handlerFor, type Handlers, type Scope } from '../context.js';
import { count, fieldAt, invalid, required, unsupported } from '../plan-errors.js';

const ROOTS: Handlers<proto.Expression_FieldReference['rootType'], [place: string, scope: Scope], Scope> = {
  rootReference: (_, __, scope) => scope,
  outerReference: outerScope,
};

export function bindFieldReference(
  { referenceType, rootType }: proto.Expression_FieldReference,
  place: string,
  scope: Scope,
): Expression {
  let row = scope;
  if (rootType.case === undefined) scope.context.dialect.note('rootlessReference');
  else row = handlerFor(ROOTS, rootType, 'reference root', place)(rootType.value, `${place}.${rootType.case}`, scope);

  if (referenceType.case === 'maskedReference') throw unsupported('a masked reference', `${place}.maskedReference`);
  const at = `${place}.directReference`;
  const segment = required(referenceType.value, at, 'a reference').referenceType;
  if (segment.case !== 'structField') {
    throw invalid('a reference into a row must choose a field', at, segment.case ?? 'nothing', 'structField');
  }
  const column = fieldAt(row.columns, segment.value.field, `${at}.structField`);
  if (segment.value.child) throw unsupported('a reference into a nested value', `${at}.structField.child`);
  return columnRef(column);
}

function outerScope(reference: proto.Expression_FieldReference_OuterReference, place: string, scope: Scope): Scope {
  const enclosing: Scope[] = [];
  for (let outer = scope.outer; outer !== undefined; outer = outer.outer) enclosing.push(outer);
  const { case: kind, value = 0 } = reference.outerReferenceType;

  if (kind === 'relReference') {
    // The anchor is on the relation that holds the subquery, or on the input whose rows that relation reads.
    const output = scope.context.anchored.get(value);
    const named = enclosing.find(({ anchor, columns }) => anchor === value || columns === output);
    if (named !== undefined) return named;
    throw invalid('an outer reference has no target', place, `anchor ${value}`, 'that of an enclosing relation');
  }
  if (value >= 1 && value <= enclosing.length) return enclosing[value - 1];
  const expected = enclosing.length === 0 ? 'no outer reference outside a subquery' : `1 to ${enclosing.length}`;
  throw invalid('an outer reference has no target', place, `${count(value, 'step')} out`, expected);
}

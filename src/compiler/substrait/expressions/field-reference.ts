import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { type Column, columnRef, type Expression, literal } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { simpleType } from '../../../ir/types.js';
import { listElement, makeStruct, mapValue, ofKind, structField } from '../../../kernels/nested.js';
import { isSteps } from '../../bind/pace.js';
import { bindValue, handlerFor, type Handlers, type Scope } from '../context.js';
import { columnOrUntypedNull } from '../dialect/untyped-null.js';
import { count, fieldAt, invalid, required } from '../plan-errors.js';
import { bindLiteral } from './literal.js';
import { maskColumns, maskStruct } from './mask.js';

/** A reference starts at a row or at one value. */
type Root = Pick<Scope, 'columns'> | { readonly value: Expression };
type Segment = proto.Expression_ReferenceSegment;

const PAST_ANY_LIST = 2 ** 31 - 1;

const ROOTS: Handlers<proto.Expression_FieldReference['rootType'], [place: string, scope: Scope], Root | Steps<Root>> =
  {
    rootReference: (_, __, scope) => scope,
    outerReference: outerScope,
    *expression(expression, place, scope) {
      return { value: yield* bindValue(expression, place, scope) };
    },
    lambdaParameterReference: ({ stepsOut }, place, scope) => ({ columns: lambdaParameters(stepsOut, place, scope) }),
  };

const SEGMENTS: Handlers<
  Segment['referenceType'],
  [input: Expression, place: string, scope: Scope],
  Expression | Steps<Expression>
> = {
  structField: ({ field }, input, place) => {
    fieldAt(ofKind('struct', input.type, place).fields, field, place);
    return structField(input, field);
  },
  listElement: ({ offset }, input, place, { context: { dialect } }) => {
    if (!dialect.traits.countsElementsFromOne) return listElement(input, literal(offset, simpleType('i32')), place);
    dialect.note('oneBasedElement');
    return listElement(input, literal(offset > 0 ? offset - 1 : PAST_ANY_LIST, simpleType('i32')), place);
  },
  *mapKey({ mapKey }, input, place, { context }) {
    const at = `${place}.mapKey`;
    return mapValue(input, yield* bindLiteral(required(mapKey, at, 'a literal'), at, context), place);
  },
};

/** Most references are to a whole column of the input row. They need no steps. */
export function columnReferredTo(
  { referenceType, rootType }: proto.Expression_FieldReference,
  { columns }: Scope,
): Expression | undefined {
  if (rootType.case !== 'rootReference' || referenceType.case !== 'directReference') return undefined;
  const segment = referenceType.value.referenceType;
  if (segment.case !== 'structField' || segment.value.child !== undefined) return undefined;
  const column: Column | undefined = columns[segment.value.field];
  return column && columnOrUntypedNull(column);
}

export function* bindFieldReference(
  { referenceType, rootType }: proto.Expression_FieldReference,
  place: string,
  scope: Scope,
): Steps<Expression> {
  let root: Root = scope;
  if (rootType.case === undefined) scope.context.dialect.note('rootlessReference');
  else {
    const found = handlerFor(
      ROOTS,
      rootType,
      'reference root',
      place,
    )(rootType.value, `${place}.${rootType.case}`, scope);
    root = isSteps(found) ? yield* found : found;
  }

  if (referenceType.case === 'maskedReference')
    return bindMasked(referenceType.value, root, `${place}.maskedReference`);
  const at = `${place}.directReference`;
  const first = required(referenceType.value, at, 'a reference');
  if ('value' in root) return yield* follow(first, root.value, at, scope);
  const segment = first.referenceType;
  if (segment.case !== 'structField') {
    throw invalid('a reference into a row must choose a field', at, segment.case ?? 'nothing', 'structField');
  }
  const column = fieldAt(root.columns, segment.value.field, `${at}.structField`);
  return yield* follow(segment.value.child, columnRef(column), `${at}.structField.child`, scope);
}

function* follow(segment: Segment | undefined, input: Expression, place: string, scope: Scope): Steps<Expression> {
  if (segment === undefined) return input;
  const { referenceType: step } = segment;
  const at = `${place}.${step.case}`;
  const part = handlerFor(SEGMENTS, step, 'reference', place)(step.value, input, at, scope);
  return yield* follow(step.value?.child, isSteps(part) ? yield* part : part, `${at}.child`, scope);
}

function bindMasked(mask: proto.Expression_MaskExpression, root: Root, place: string): Expression {
  if ('value' in root) return maskStruct(mask, root.value, place);
  const fields = maskColumns(mask, root.columns, place);
  if (fields.length === 1 && !mask.maintainSingularStruct) return fields[0];
  const names = mask.select!.structItems.map(({ field }) => root.columns[field].name);
  return makeStruct(fields, names);
}

function lambdaParameters(stepsOut: number, place: string, scope: Scope): readonly Column[] {
  const lambdas: (readonly Column[])[] = [];
  for (let at: Scope | undefined = scope; at !== undefined; at = at.outer) lambdas.push(...(at.lambdas ?? []));
  if (stepsOut < lambdas.length) return lambdas[stepsOut];
  const expected = lambdas.length === 0 ? 'no such reference outside a lambda' : `0 to ${lambdas.length - 1}`;
  throw invalid('a lambda parameter reference has no target', place, `${count(stepsOut, 'step')} out`, expected);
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
    // The row may also hold that input's columns among others, as in the condition of a join.
    for (const outer of enclosing) {
      const columns = output?.map(({ id }) => outer.columns.find((column) => column.id === id));
      if (columns?.every((column) => column !== undefined)) return { ...outer, columns };
    }
    throw invalid('an outer reference has no target', place, `anchor ${value}`, 'that of an enclosing relation');
  }
  const queries = enclosing.filter(({ lateral }) => !lateral);
  if (value >= 1 && value <= queries.length) return queries[value - 1];
  const expected = queries.length === 0 ? 'no outer reference outside a subquery' : `1 to ${queries.length}`;
  throw invalid('an outer reference has no target', place, `${count(value, 'step')} out`, expected);
}

import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { withNullable } from '../../../ir/types.js';
import { makeList, makeMap, makeStruct } from '../../../kernels/nested.js';
import { collectSteps } from '../../bind/pace.js';
import { varied } from '../bind-type.js';
import { bindValue, handlerFor, type Handlers, type Scope } from '../context.js';
import { invalid } from '../plan-errors.js';
import { unify } from '../unify.js';

const CONSTRUCTORS: Handlers<
  proto.Expression_Nested['nestedType'],
  [place: string, scope: Scope],
  Steps<Expression>
> = {
  *struct({ fields }, place, scope) {
    return makeStruct(yield* collectSteps(fields, (field, i) => bindValue(field, `${place}.fields[${i}]`, scope)));
  },
  *list({ values }, place, scope) {
    const elements = yield* collectSteps(values, (value, i) => bindValue(value, `${place}.values[${i}]`, scope));
    return makeList(yield* alike(elements, 'the elements of a list', place, scope));
  },
  *map({ keyValues }, place, scope) {
    const side = function* (name: 'key' | 'value'): Steps<Expression[]> {
      const items = yield* collectSteps(keyValues, (pair, i) =>
        bindValue(pair[name], `${place}.keyValues[${i}].${name}`, scope),
      );
      return yield* alike(items, `the ${name}s of a map`, place, scope);
    };
    return makeMap(yield* side('key'), yield* side('value'), place);
  },
};

export function* bindNested(message: proto.Expression_Nested, place: string, scope: Scope): Steps<Expression> {
  const { nestedType: choice, nullable, typeVariationReference: variation } = message;
  const construct = handlerFor(CONSTRUCTORS, choice, 'nested value', place);
  const made = yield* construct(choice.value, `${place}.${choice.case}`, scope);
  return { ...made, type: varied(withNullable(made.type, nullable), choice.case!, variation, place, scope.context) };
}

function alike(items: readonly Expression[], what: string, place: string, { context }: Scope): Steps<Expression[]> {
  if (items.length === 0) throw invalid(`${what} are missing`, place, 'none', 'some, or an empty literal');
  return unify(items, what, place, context);
}

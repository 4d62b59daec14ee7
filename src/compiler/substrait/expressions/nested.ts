import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import { withNullable } from '../../../ir/types.js';
import { makeList, makeMap, makeStruct } from '../../../kernels/nested.js';
import { varied } from '../bind-type.js';
import { bindValue, handlerFor, type Handlers, type Scope } from '../context.js';
import { invalid } from '../plan-errors.js';
import { unify } from '../unify.js';

const CONSTRUCTORS: Handlers<proto.Expression_Nested['nestedType'], [place: string, scope: Scope], Expression> = {
  struct: ({ fields }, place, scope) =>
    makeStruct(fields.map((field, i) => bindValue(field, `${place}.fields[${i}]`, scope))),
  list: ({ values }, place, scope) => {
    const elements = values.map((value, i) => bindValue(value, `${place}.values[${i}]`, scope));
    return makeList(alike(elements, 'the elements of a list', place, scope));
  },
  map: ({ keyValues }, place, scope) => {
    const side = (name: 'key' | 'value'): Expression[] => {
      const items = keyValues.map((pair, i) => bindValue(pair[name], `${place}.keyValues[${i}].${name}`, scope));
      return alike(items, `the ${name}s of a map`, place, scope);
    };
    return makeMap(side('key'), side('value'), place);
  },
};

export function bindNested(message: proto.Expression_Nested, place: string, scope: Scope): Expression {
  const { nestedType: choice, nullable, typeVariationReference: variation } = message;
  const made = handlerFor(CONSTRUCTORS, choice, 'nested value', place)(choice.value, `${place}.${choice.case}`, scope);
  return { ...made, type: varied(withNullable(made.type, nullable), choice.case!, variation, place, scope.context) };
}

function alike(items: readonly Expression[], what: string, place: string, { context }: Scope): Expression[] {
  if (items.length === 0) throw invalid(`${what} are missing`, place, 'none', 'some, or an empty literal');
  return unify(items, what, place, context.dialect);
}

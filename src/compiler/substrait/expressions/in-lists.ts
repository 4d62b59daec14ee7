import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { and, type Expression, inList, or } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import { directlyComparable, isFloat } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { call } from '../../../kernels/calls.js';
import { andThen, collectSteps } from '../../bind/pace.js';
import { constantValue } from '../../lower/constant-value.js';
import { repeatable } from '../../lower/repeatable.js';
import { bindValue, type Scope } from '../context.js';
import { typedAs } from '../dialect/untyped-null.js';
import { count, invalid } from '../plan-errors.js';
import { meetingType, typesAmong, unify } from '../unify.js';
import { compare, equality } from './compare.js';

export function* bindSingularOrList(
  message: proto.Expression_SingularOrList,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const value = yield* repeatable(() => bindValue(message.value, `${place}.value`, scope));
  const input = yield* value();
  const written = yield* collectSteps(message.options, (option, i) =>
    bindValue(option, `${place}.options[${i}]`, scope),
  );
  const options = yield* mapSteps(written, (option) => typedAs(option, input.type));
  const constant = yield* constantList(input, value, options, place, scope);
  if (constant) return constant;
  const equalities = yield* collectSteps(options, (option, i) =>
    andThen(value(), (left) => compare('equal', left, option, `${place}.options[${i}]`, scope.context)),
  );
  return or(equalities);
}

export function* bindMultiOrList(
  message: proto.Expression_MultiOrList,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const values = yield* collectSteps(message.value, (value, i) =>
    repeatable(() => bindValue(value, `${place}.value[${i}]`, scope)),
  );
  const matches = yield* collectSteps(message.options, ({ fields }, i) => {
    const record = `${place}.options[${i}].fields`;
    if (fields.length !== values.length) {
      throw invalid(
        'a tuple of an IN list has the wrong size',
        record,
        count(fields.length, 'field'),
        `${values.length}`,
      );
    }
    const equalities = collectSteps(fields, (field, k) => {
      const at = `${record}[${k}]`;
      return equality(values[k](), bindValue(field, at, scope), at, scope.context);
    });
    return andThen(equalities, and);
  });
  return or(matches);
}

/** The IN node, where the options are constants that share a type with the input. */
function* constantList(
  input: Expression,
  again: () => Steps<Expression>,
  options: Expression[],
  place: string,
  scope: Scope,
): Steps<Expression | undefined> {
  if (options.length === 0) return undefined;
  const { context } = scope;
  const operands = [input].concat(options);
  const common = meetingType(yield* typesAmong(operands, context.pace), 'comparison', context.dialect);
  // A common decimal type can lack the digits that a value needs, where comparing pair by pair is exact.
  if (common === undefined || (common.kind === 'decimal' && !directlyComparable(input.type, common))) return undefined;
  const converted = yield* unify(operands, 'the values of an IN list', place, context, 'comparison');
  const values = yield* mapSteps(converted.slice(1), (option) => constantValue(option, context.limits));
  if (!values.every((value) => value !== undefined)) return undefined;
  const floatIn = isFloat(common) ? context.dialect.profile?.floatIn : undefined;
  const among = (list: readonly Value[]): Expression =>
    floatIn?.(converted[0], list, context.limits) ?? inList(converted[0], list);
  if (!context.dialect.traits.listsMatchNulls) return among(values);
  const isFound = call('is_true', [among(values)]);
  return values.includes(null) ? or([isFound, call('is_null', [yield* again()])]) : isFound;
}

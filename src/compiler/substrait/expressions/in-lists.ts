import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { and, type Expression, inList, or } from '../../../ir/expressions.js';
import { directlyComparable } from '../../../ir/types.js';
import { commonType } from '../../../kernels/coerce.js';
import { constantValues } from '../../lower/constant-value.js';
import { repeatable } from '../../lower/repeatable.js';
import { bindValue, type Scope } from '../context.js';
import { typedAs } from '../dialect/untyped-null.js';
import { count, invalid } from '../plan-errors.js';
import { unify } from '../unify.js';
import { compare } from './compare.js';

export function bindSingularOrList(message: proto.Expression_SingularOrList, place: string, scope: Scope): Expression {
  const value = repeatable(() => bindValue(message.value, `${place}.value`, scope));
  const input = value();
  const options = message.options.map((option, i) =>
    typedAs(bindValue(option, `${place}.options[${i}]`, scope), input.type),
  );
  return (
    constantList(input, options, place, scope) ??
    or(options.map((option, i) => compare('equal', value(), option, `${place}.options[${i}]`)))
  );
}

export function bindMultiOrList(message: proto.Expression_MultiOrList, place: string, scope: Scope): Expression {
  const values = message.value.map((value, i) => repeatable(() => bindValue(value, `${place}.value[${i}]`, scope)));
  const matches = message.options.map(({ fields }, i) => {
    const record = `${place}.options[${i}].fields`;
    if (fields.length !== values.length) {
      throw invalid(
        'a tuple of an IN list has the wrong size',
        record,
        count(fields.length, 'field'),
        `${values.length}`,
      );
    }
    const equalities = fields.map((field, k) => {
      const at = `${record}[${k}]`;
      return compare('equal', values[k](), bindValue(field, at, scope), at);
    });
    return and(equalities);
  });
  return or(matches);
}

/** The IN node, where the options are constants that share a type with the input. */
function constantList(input: Expression, options: Expression[], place: string, scope: Scope): Expression | undefined {
  if (options.length === 0) return undefined;
  const common = commonType([input, ...options].map(({ type }) => type));
  // A common decimal type can lack the digits that a value needs, where comparing pair by pair is exact.
  if (common === undefined || (common.kind === 'decimal' && !directlyComparable(input.type, common))) return undefined;
  const [converted, ...rest] = unify([input, ...options], 'the values of an IN list', place, scope.context.dialect);
  const values = constantValues(rest);
  return values && inList(converted, values);
}

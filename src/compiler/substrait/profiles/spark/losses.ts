import type * as proto from '../../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../../ir/expressions.js';
import { isInteger } from '../../../../ir/types.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Loss } from '../../dialect/profile.js';

/** A sign that could be an escape character, before a wildcard or itself. */
const MAYBE_ESCAPED = /([^\p{L}\p{N}\s%_\\])(?:[%_]|\1)/u;

const PICKING = new Set(['any_value', 'lag', 'lead']);
const WRAPPING = new Set(['add', 'subtract', 'multiply']);

export const LOSSES: readonly Loss[] = [
  {
    name: 'like_escape',
    message: "Spark leaves out LIKE's ESCAPE. A backslash escapes, as it does by default",
    call: ({ written, args, limits }) => {
      if (written !== 'like' || args.length !== 2) return false;
      const pattern = constantValue(args[1], limits);
      return typeof pattern !== 'string' || MAYBE_ESCAPED.test(pattern);
    },
  },
  {
    name: 'exists_as_in',
    message:
      "Spark writes EXISTS under OR as IN, and leaves out what its equalities compute from the subquery's columns. It compares the columns themselves, and is never null there",
    expression: ({ case: kind, value }) => kind === 'subquery' && value.subqueryType.case === 'inPredicate',
  },
  {
    name: 'try_cast',
    message:
      'Spark writes try_cast as a cast. It runs as a cast, which cuts a fraction off text and wraps a large number',
    expression: ({ case: kind }, bound) =>
      kind === 'cast' && isInteger(bound.type) && bound.kind !== 'column' && !isPlainCast(bound),
  },
  {
    name: 'try_arithmetic',
    message: 'Spark writes try_add and its like as plain arithmetic. An integer that overflows wraps, and is not null',
    call: ({ written, args }) => WRAPPING.has(written) && args.every(({ type }) => isInteger(type)),
  },
  {
    name: 'ignore_nulls',
    message: 'Spark leaves out the IGNORE NULLS of first, any_value, lag and lead. The function respects nulls',
    call: ({ written, args }) => PICKING.has(written) && args.length > 0 && args[0].type.nullable,
  },
  {
    name: 'unscaled_decimal',
    message:
      'Beside several DISTINCT aggregates, Spark writes the digits of a decimal for its average as a cast to an integer. It runs as that cast, so the average is wrong',
    relation: ({ case: kind, value }) => kind === 'expand' && value.fields.some(castsToInteger),
  },
];

function isPlainCast(bound: Expression): boolean {
  return bound.kind === 'call' && bound.fn.name === 'cast';
}

function castsToInteger({ fieldType }: proto.ExpandRel_ExpandField): boolean {
  return (
    fieldType.case === 'switchingField' &&
    fieldType.value.duplicates.some(({ rexType }) => rexType.case === 'cast' && rexType.value.type?.kind.case === 'i64')
  );
}

import type { ColumnIds } from '../../ir/column-ids.js';
import { attempt, columnRef, conditional, type Expression, literal, scalarSubquery } from '../../ir/expressions.js';
import { values } from '../../ir/relations.js';
import type { DataType } from '../../ir/types.js';
import { canFail, hasSubquery } from '../../ir/walk-expression.js';
import { call } from '../../kernels/calls.js';
import { statedCast } from '../../kernels/coerce.js';
import { select } from './select.js';

/** A cast that gives null for a value it cannot convert. A failure of `input` itself is still an error. */
export function tryCast(ids: ColumnIds, input: Expression, type: DataType, place?: string): Expression {
  return tryConverting(ids, input, (value) => statedCast(value, type, place));
}

/** The same for any conversion that gives null for null. */
export function tryConverting(
  ids: ColumnIds,
  input: Expression,
  convert: (input: Expression) => Expression,
): Expression {
  const converted = convert(input);
  if (converted === input) return input;
  if (!canFail(input)) return attempt(converted);
  if (hasSubquery(input)) {
    // A try holds no subquery, so the input becomes a column of a one-row relation.
    const row = select(ids, values([], [[]]), [input]);
    return scalarSubquery(select(ids, row, [attempt(convert(columnRef(row.columns[0])))]));
  }
  // The test evaluates the input outside the try, where its failure is not caught.
  return conditional([{ when: call('is_null', [input]), then: literal(null, converted.type) }], attempt(converted));
}

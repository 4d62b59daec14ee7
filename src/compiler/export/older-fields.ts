import { AggregateRelSchema, type Expression, FetchRelSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { findMessages } from '../substrait/find-messages.js';

const ALL_ROWS = -1n;

/**
 * Repeats grouping keys and fetch counts in the deleted fields that Acero still reads. Without them it would drop the
 * keys and fetch no row, with no error. Only for protobuf bytes, in which a newer reader skips these fields.
 */
export function addOlderFields(plan: Plan): void {
  for (const { groupings, groupingExpressions } of findMessages(plan, AggregateRelSchema)) {
    for (const grouping of groupings) {
      grouping.groupingExpressions = grouping.expressionReferences.map((key) => groupingExpressions[key]);
    }
  }
  for (const fetch of findMessages(plan, FetchRelSchema)) {
    fetch.offset = rowCount(fetch.offsetExpr) ?? 0n;
    fetch.count = rowCount(fetch.countExpr) ?? ALL_ROWS;
  }
}

function rowCount(expression: Expression | undefined): bigint | undefined {
  const literal = expression?.rexType.case === 'literal' ? expression.rexType.value.literalType : undefined;
  return literal?.case === 'i64' ? literal.value : undefined;
}

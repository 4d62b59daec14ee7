import type { MessageInitShape } from '@bufbuild/protobuf';
import * as proto from '../../gen/substrait/algebra_pb.js';
import {
  type AnySubquery,
  anySubquery,
  conditional,
  conjuncts,
  type Expression,
  FALSE,
  literal,
  type Subquery,
  TRUE,
} from '../../ir/expressions.js';
import { filter, type Relation } from '../../ir/relations.js';
import { canFail, columnsRead, hasSubquery } from '../../ir/walk-expression.js';
import { call } from '../../kernels/calls.js';
import { select } from '../lower/select.js';
import type { ExpressionMessage, RelMessage, Scope } from './context.js';
import { inOneType } from './match-signature.js';

type Choice = MessageInitShape<typeof proto.Expression_SubquerySchema>['subqueryType'];

const { EQ, NE, LT, GT, LE, GE } = proto.Expression_Subquery_SetComparison_ComparisonOp;
const COMPARISONS = new Map(Object.entries({ equal: EQ, not_equal: NE, lt: LT, gt: GT, lte: LE, gte: GE }));

/** A comparison of a value from outside the subquery with one from each of its rows. */
interface Comparison {
  readonly comparisonOp: proto.Expression_Subquery_SetComparison_ComparisonOp;
  readonly needle: Expression;
  readonly item: Expression;
}

export function writeSubquery(
  node: Subquery,
  scope: Scope,
  write: (expression: Expression, scope: Scope) => ExpressionMessage,
): ExpressionMessage {
  const { context } = scope;
  const { relation } = node;
  const rows = (of: Relation): RelMessage => context.writeRelation(of, { context, outer: scope });
  const subquery = (subqueryType: Choice): ExpressionMessage => ({
    rexType: { case: 'subquery', value: { subqueryType } },
  });
  if (node.kind === 'scalar_subquery') return subquery({ case: 'scalar', value: { input: rows(relation) } });

  const parts = conjuncts(node.condition).map((part) => comparisonOf(part, relation));
  if (parts.length > 0 && parts.every((part) => part !== undefined)) {
    const items = (): RelMessage =>
      rows(
        select(
          context.ids,
          relation,
          parts.map(({ item }) => item),
        ),
      );
    if (parts.every(({ comparisonOp }) => comparisonOp === EQ)) {
      const needles = parts.map(({ needle }) => write(needle, scope));
      return subquery({ case: 'inPredicate', value: { needles, haystack: items() } });
    }
    if (parts.length === 1) {
      const [{ comparisonOp, needle }] = parts;
      const reductionOp = proto.Expression_Subquery_SetComparison_ReductionOp.ANY;
      const value = { reductionOp, comparisonOp, left: write(needle, scope), right: items() };
      return subquery({ case: 'setComparison', value });
    }
  }
  if (node.condition.type.nullable) return write(byExistence(node), scope);
  const predicateOp = proto.Expression_Subquery_SetPredicate_PredicateOp.EXISTS;
  return subquery({ case: 'setPredicate', value: { predicateOp, tuples: rows(filter(relation, node.condition)) } });
}

/** True if the condition holds for a row, and otherwise null if it is unknown for one. */
function byExistence({ relation, condition, type }: AnySubquery): Expression {
  const holds = { when: anySubquery(filter(relation, condition)), then: TRUE };
  const unknown = { when: anySubquery(filter(relation, call('is_null', [condition]))), then: literal(null, type) };
  return conditional([holds, unknown], FALSE);
}

function comparisonOf(node: Expression, { columns }: Relation): Comparison | undefined {
  if (node.kind !== 'call' || !COMPARISONS.has(node.fn.id)) return undefined;
  const [needle, item] = inOneType(node.args);
  if (hasSubquery(needle) || canFail(item)) return undefined;
  const read = columnsRead(needle);
  return columns.some(({ id }) => read.has(id))
    ? undefined
    : { comparisonOp: COMPARISONS.get(node.fn.id)!, needle, item };
}

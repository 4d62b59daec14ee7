import * as proto from '../../../gen/substrait/algebra_pb.js';
import type { ColumnIds } from '../../../ir/column-ids.js';
import { and, anySubquery, columnRef, type Expression, literal, scalarSubquery } from '../../../ir/expressions.js';
import { aggregate, filter, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { aggregateCall, call } from '../../../kernels/calls.js';
import { andThen, collectSteps } from '../../bind/pace.js';
import { bindInput, bindValue, handlerFor, type Handlers, type Scope } from '../context.js';
import { badChoice, count, invalid, WidthError } from '../plan-errors.js';
import { compare } from './compare.js';

const Comparison = proto.Expression_Subquery_SetComparison_ComparisonOp;
const Reduction = proto.Expression_Subquery_SetComparison_ReductionOp;
const Predicate = proto.Expression_Subquery_SetPredicate_PredicateOp;

const COMPARISONS: Partial<Record<number, string>> = {
  [Comparison.EQ]: 'equal',
  [Comparison.NE]: 'not_equal',
  [Comparison.LT]: 'lt',
  [Comparison.GT]: 'gt',
  [Comparison.LE]: 'lte',
  [Comparison.GE]: 'gte',
};

const SUBQUERIES: Handlers<
  proto.Expression_Subquery['subqueryType'],
  [place: string, scope: Scope],
  Steps<Expression>
> = {
  *scalar({ input }, place, scope) {
    return scalarSubquery(yield* bindRows(input, 'input', 1, place, scope));
  },
  inPredicate: bindIn,
  setPredicate: bindSetPredicate,
  setComparison: bindQuantified,
};

export function bindSubquery(
  { subqueryType: kind }: proto.Expression_Subquery,
  place: string,
  scope: Scope,
): Steps<Expression> {
  return handlerFor(SUBQUERIES, kind, 'subquery', place)(kind.value, `${place}.${kind.case}`, scope);
}

function* bindIn(
  { needles, haystack }: proto.Expression_Subquery_InPredicate,
  place: string,
  scope: Scope,
): Steps<Expression> {
  if (needles.length === 0) throw invalid('IN has nothing to look for', `${place}.needles`, 'none', 'at least one');
  const rows = yield* bindRows(haystack, 'haystack', needles.length, place, scope);
  const equalities = yield* collectSteps(needles, (needle, i) => {
    const at = `${place}.needles[${i}]`;
    return andThen(bindValue(needle, at, scope), (left) =>
      compare('equal', left, columnRef(rows.columns[i]), at, scope.context),
    );
  });
  return anySubquery(rows, and(equalities));
}

function* bindSetPredicate(
  message: proto.Expression_Subquery_SetPredicate,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const at = `${place}.predicateOp`;
  const { predicateOp } = message;
  if (!predicateOp || !(predicateOp in Predicate)) throw badChoice('set predicate', predicateOp, at);
  const rows = yield* bindInput(message.tuples, 'tuples', { context: scope.context, place, outer: scope });
  return predicateOp === Predicate.EXISTS
    ? anySubquery(rows)
    : call('not', [anySubquery(repeatedRows(scope.context.ids, rows))]);
}

/** As in SQL, a row with a null repeats no other. */
function repeatedRows(ids: ColumnIds, rows: Relation): Relation {
  const complete = filter(rows, and(rows.columns.map((column) => call('is_not_null', [columnRef(column)]))));
  const keys = rows.columns.map((key) => ({ column: ids.column(key.name, key.type), expression: columnRef(key) }));
  const counting = aggregateCall('count', []);
  const size = ids.column('count', counting.type);
  const groups = aggregate(complete, keys, [{ column: size, call: counting }]);
  return filter(groups, call('gt', [columnRef(size), literal(1n, size.type)]));
}

function* bindQuantified(
  message: proto.Expression_Subquery_SetComparison,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const { comparisonOp, reductionOp } = message;
  const name = COMPARISONS[comparisonOp];
  if (name === undefined) throw badChoice('comparison', comparisonOp, `${place}.comparisonOp`);
  const left = yield* bindValue(message.left, `${place}.left`, scope);
  const rows = yield* bindRows(message.right, 'right', 1, place, scope);
  const right = columnRef(rows.columns[0]);
  if (reductionOp === Reduction.ANY) return anySubquery(rows, compare(name, left, right, place, scope.context));
  if (reductionOp !== Reduction.ALL) throw badChoice('reduction', reductionOp, `${place}.reductionOp`);
  // `<> ALL` becomes NOT IN, which a hash table decides. NaN makes the other comparisons unsafe to invert.
  const fails =
    name === 'not_equal'
      ? compare('equal', left, right, place, scope.context)
      : call('not', [compare(name, left, right, place, scope.context)]);
  return call('not', [anySubquery(rows, fails)]);
}

function* bindRows(
  rel: proto.Rel | undefined,
  name: string,
  width: number,
  place: string,
  scope: Scope,
): Steps<Relation> {
  const rows = yield* bindInput(rel, name, { context: scope.context, place, outer: scope });
  if (rows.columns.length === width) return rows;
  const found = count(rows.columns.length, 'column');
  throw new WidthError('a subquery has the wrong number of columns', `${place}.${name}`, found, `${width}`);
}

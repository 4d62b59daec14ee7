import { and, anySubquery, columnRef, conjuncts, type Expression } from '../../../ir/expressions.js';
import { endsStep } from '../../../ir/list-steps.js';
import { type Aggregate, aggregate, filter, join, type Join, type Relation } from '../../../ir/relations.js';
import { atOnce, type Steps } from '../../../ir/steps.js';
import { canFail, hasSubquery } from '../../../ir/walk-expression.js';
import { expressionsOf, mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import { distinctRows } from '../decorrelate/domain.js';
import { OuterRows } from '../decorrelate/outer-rows.js';
import { type LiftContext, SubqueryLifter } from '../decorrelate/subquery-lifter.js';
import { withPresence } from '../decorrelate/unnested.js';
import { extend, padded, renaming, select } from '../plan/columns.js';
import { allOf, applyPredicates, joinPredicates, predicatesIn, sameGroup } from '../plan/predicates.js';
import { type Rewriting, stepsOf } from '../plan/rewriting.js';
import { observesInput, rewriteUpObserving } from '../plan/row-order.js';
import { shareRows } from '../plan/share-rows.js';
import { columnsMentioned, isCorrelated, substituteEverywhere } from '../plan/subqueries.js';
import { relationsIn, visitExpressions } from '../plan/walk-steps.js';
import type { Rule } from '../rule.js';

/**
 * Replaces every subquery by a single or mark join, and every lateral join by a plain one, innermost first.
 *
 * Guard: in `select case when t.n = 1 then (select u.y from u where u.k = t.k) end from t`, a second match must be
 * an error only for rows with n = 1, so the branch's condition becomes part of the join's.
 */
export const decorrelate: Rule = {
  name: 'decorrelate',
  *rewrite(root, { ids, newSharedId }): Rewriting {
    if (!(yield* findsSubquery(root))) return root;
    const run = (relation: Relation, observed: boolean): Rewriting =>
      rewriteUpObserving(relation, observed, (node, seen) => liftSubqueries(node, seen, context));
    const context: LiftContext = { ids, newSharedId, decorrelate: (relation) => atOnce(stepsOf(run(relation, false))) };
    return yield run(root, true);
  },
};

/** `holdsSubqueries`, with pauses. */
function* findsSubquery(root: Relation): Steps<boolean> {
  let found = false;
  for (const [i, node] of (yield* relationsIn(root)).entries()) {
    yield* visitExpressions(expressionsOf(node), (each) => !(found ||= 'relation' in each));
    if (found || isLateral(node)) return true;
    if (endsStep(i)) yield;
  }
  return false;
}

function isLateral(node: Relation): boolean {
  return node.kind === 'join' && node.lateral === true;
}

function liftSubqueries(node: Relation, observed: boolean, context: LiftContext): Relation {
  if (!isLateral(node) && !expressionsOf(node).some(hasSubquery)) return node;
  if (node.kind === 'join') return select(liftFromJoin(node, observed, context), node.columns);
  if (!('input' in node)) return node;
  const lifter = new SubqueryLifter(node.input, observesInput(node, 0, observed), context);
  if (node.kind === 'filter') return select(liftFromFilter(lifter, predicatesIn(node.condition)), node.columns);
  const lifted =
    node.kind === 'aggregate' ? liftFromAggregate(lifter, node) : mapExpressions(node, (e) => lifter.lift(e));
  return select(
    mapInputs(lifted, () => lifter.input),
    node.columns,
  );
}

/**
 * Each subquery sees the rows that the predicates before it pass. Later ones that cannot fail are applied before a
 * correlated subquery too, which keeps its domain small and free of cross products.
 */
function liftFromFilter(lifter: SubqueryLifter, predicates: readonly Expression[]): Relation {
  let waiting = predicates;
  for (let next = waiting.findIndex(hasSubquery); next >= 0; next = waiting.findIndex(hasSubquery)) {
    const later = waiting.slice(next + 1);
    const correlated = isCorrelated(waiting[next], lifter.input);
    const hoisted = correlated ? later.filter((predicate) => !canFail(predicate)) : [];
    lifter.input = applyPredicates(lifter.input, [...waiting.slice(0, next), ...hoisted]);
    const lifted = lifter.lift(waiting[next]);
    lifter.input = filter(lifter.input, lifted);
    waiting = correlated ? later.filter(canFail) : later;
  }
  return applyPredicates(lifter.input, waiting);
}

function liftFromAggregate(lifter: SubqueryLifter, { input, keys, measures }: Aggregate): Relation {
  const liftedKeys = keys.map(({ column, expression }) => ({ column, expression: lifter.lift(expression) }));
  const liftedMeasures = measures.map(({ column, call }) => {
    const condition = lifter.lift(call.filter);
    const guards = conjuncts(condition);
    const args = call.args.map((argument) => lifter.lift(argument, guards));
    const sorts = call.sorts.map((sort) => ({ ...sort, expression: lifter.lift(sort.expression, guards) }));
    return { column, call: { ...call, filter: condition, args, sorts } };
  });
  return aggregate(input, liftedKeys, liftedMeasures);
}

function liftFromJoin(node: Join, observed: boolean, context: LiftContext): Relation {
  const { type, left, right } = node;
  const predicates = joinPredicates(node);
  const keepOrder = observesInput(node, 0, observed);
  if (type === 'inner' && !node.lateral) {
    return liftFromFilter(new SubqueryLifter(join('inner', left, right, {}), false, context), predicates);
  }
  if (type === 'full') return liftFromFullJoin(node, allOf(predicates), context);
  if (type === 'mark') {
    const lifter = new SubqueryLifter(left, keepOrder, context);
    const expression = lifter.lift(anySubquery(right, and(predicates)));
    return extend(lifter.input, [{ column: node.mark!, expression }]);
  }
  // The rows that match one left row are a correlated subquery.
  const matching = liftFromFilter(new SubqueryLifter(right, false, context), predicates);
  const outer = new OuterRows(left, [], keepOrder, context);
  const unnested = outer.unnest(matching, false);
  return outer.join((rows) => join(type, rows, unnested.relation, { condition: allOf(unnested.predicates) }));
}

/** Finds the pairs of distinct values that match, then joins both inputs through them. */
function liftFromFullJoin({ left, right }: Join, condition: Expression, context: LiftContext): Relation {
  const mentioned = columnsMentioned(condition);
  const [a, b] = [left, right].map((input) => {
    const rows = shareRows(input, false, context);
    const columns = input.columns.filter(({ id }) => mentioned.has(id));
    return { rows, columns, domain: distinctRows(context.ids, rows.read(columns)) };
  });
  const pairs = join('inner', a.domain, b.domain, {});
  const test = substituteEverywhere(condition, renaming([...a.columns, ...b.columns], pairs.columns));
  const { relation, present } = withPresence(
    context.ids,
    liftFromFilter(new SubqueryLifter(pairs, false, context), predicatesIn(test)),
  );
  const first = join('left', a.rows.main, relation, { condition: allOf(sameGroup(a.columns, a.domain.columns)) });
  const links = [columnRef(present), ...sameGroup(b.domain.columns.map(padded), b.columns)];
  return a.rows.wrap(b.rows.wrap(join('full', first, b.rows.main, { condition: allOf(links) })));
}

import {
  and,
  type AnySubquery,
  columnRef,
  conditional,
  type Expression,
  literal,
  logical,
  type ScalarSubquery,
} from '../../../ir/expressions.js';
import { join, type Relation } from '../../../ir/relations.js';
import { canFail, hasSubquery, mapChildren } from '../../../ir/walk-expression.js';
import {
  define,
  definitionsOf,
  extend,
  idsOf,
  padded,
  readsAny,
  renaming,
  sizeOf,
  substitute,
} from '../plan/columns.js';
import { copyRelation } from '../plan/copy-relation.js';
import { convertsStoredColumns } from '../plan/hazards.js';
import type { IdSource } from '../plan/id-source.js';
import { isUnique } from '../plan/is-unique.js';
import { strictIn } from '../plan/null-rejection.js';
import { allOf, isNotFalse, isNotTrue, isTrue } from '../plan/predicates.js';
import { isCorrelated } from '../plan/subqueries.js';
import { OuterRows } from './outer-rows.js';
import { countsNoRows, measureOrDefault, withPresence } from './unnested.js';

/** Bounds the growth of an expression as projections are folded into it. */
const LARGEST_PEELED_EXPRESSION = 200;

export interface LiftContext extends IdSource {
  /** Removes the subqueries inside a subquery's own relation. */
  decorrelate(relation: Relation): Relation;
}

/** Replaces subqueries in expressions over `input` by columns, which it joins to `input`. */
export class SubqueryLifter {
  constructor(
    public input: Relation,
    private readonly keepOrder: boolean,
    private readonly context: LiftContext,
  ) {}

  /** `guards` are predicates that hold for exactly the rows on which the expression is evaluated. */
  lift(expression: Expression, guards: readonly Expression[] = []): Expression {
    if (!hasSubquery(expression)) return expression;
    switch (expression.kind) {
      case 'scalar_subquery':
        return this.liftScalar(expression, guards);
      case 'any_subquery':
        return this.liftAny(expression, guards);
      case 'and':
      case 'or': {
        const undecided = expression.kind === 'and' ? isNotFalse : isNotTrue;
        const reached = [...guards];
        const operands = expression.operands.map((operand) => {
          const lifted = this.lift(operand, reached);
          reached.push(undecided(lifted));
          return lifted;
        });
        return logical(expression.kind, operands);
      }
      case 'if': {
        const reached = [...guards];
        const branches = expression.branches.map((branch) => {
          const when = this.lift(branch.when, reached);
          const then = this.lift(branch.then, [...reached, when]);
          reached.push(isNotTrue(when));
          return { when, then };
        });
        return conditional(branches, this.lift(expression.otherwise, reached));
      }
      default:
        return mapChildren(expression, (child) => this.lift(child, guards));
    }
  }

  private liftScalar(subquery: ScalarSubquery, guards: readonly Expression[]): Expression {
    const whole = this.ownCopy(subquery.relation);
    const { relation: inner, expression: value } = peel(whole, columnRef(whole.columns[0]));
    const totals = inner.kind === 'aggregate' && inner.keys.length === 0 ? inner.measures : undefined;
    const outer = this.outerRows(guards);
    const { relation, predicates } = outer.unnest(inner, totals !== undefined);

    const innerIds = idsOf(inner.columns);
    const paddingIsRight = totals ? !totals.some(countsNoRows) : strictIn(value).some((id) => innerIds.has(id));
    const marked = withPresence(this.context.ids, relation);
    const result = substitute(value, renaming(inner.columns, inner.columns.map(padded)));
    // A map's constructor can fail only once its key may be null.
    const needsMarker = !paddingIsRight || (!totals && canFail(result));
    const guard = !isUnique(inner) || predicates.some(canFail) ? outer.guard() : [];
    const condition = allOf([...guard, ...predicates]);
    this.input = outer.join((left) => join('single', left, needsMarker ? marked.relation : relation, { condition }));

    if (totals) {
      return substitute(
        value,
        new Map(totals.map((total) => [total.column.id, measureOrDefault(total, marked.present)])),
      );
    }
    if (!needsMarker) return result;
    return conditional([{ when: columnRef(marked.present), then: result }], literal(null, subquery.type));
  }

  private liftAny(subquery: AnySubquery, guards: readonly Expression[]): Expression {
    const { relation: inner, expression: test } = this.prepareAny(subquery);
    const outer = this.outerRows(guards);
    const { relation, predicates } = outer.unnest(inner, false);
    const guard = canFail(test) || predicates.some(canFail) ? outer.guard() : [];
    const condition = and([...guard, ...predicates.map(isTrue), test]);
    const mark = this.context.ids.column('mark', subquery.type);
    this.input = outer.join((left) => join('mark', left, relation, { condition, mark }));
    return columnRef(mark);
  }

  private prepareAny(subquery: AnySubquery): Peeled {
    const { relation, condition } = subquery;
    if (hasSubquery(condition)) {
      const test = define(this.context.ids, 'test', condition);
      const tested = this.ownCopy(extend(relation, [test]));
      return { relation: tested, expression: columnRef(tested.columns.at(-1)!) };
    }
    const copy = this.ownCopy(relation);
    let peeled: Peeled = {
      relation: copy,
      expression: substitute(condition, renaming(relation.columns, copy.columns)),
    };
    if (!isCorrelated(subquery, this.input)) return peeled;
    for (;;) {
      peeled = peel(peeled.relation, peeled.expression);
      // A limit does not change whether there is a row.
      const top = peeled.relation;
      const limits = (top.kind === 'select_k' || (top.kind === 'fetch' && top.offset === 0)) && top.count > 0;
      if (!limits || readsAny(peeled.expression, idsOf(top.columns))) return peeled;
      peeled = { relation: top.input, expression: peeled.expression };
    }
  }

  /** One subquery may occur several times, as under `coalesce`, and each join needs column ids of its own. */
  private ownCopy(relation: Relation): Relation {
    return copyRelation(this.context.decorrelate(relation), this.context);
  }

  private outerRows(guards: readonly Expression[]): OuterRows {
    return new OuterRows(this.input, guards, this.keepOrder, this.context);
  }
}

interface Peeled {
  readonly relation: Relation;
  readonly expression: Expression;
}

/** Drops the sorts on top of a subquery and moves its projections into the expression that reads it. */
function peel(relation: Relation, expression: Expression): Peeled {
  if (relation.kind === 'order_by') return peel(relation.input, expression);
  if (relation.kind === 'project' && !convertsStoredColumns(relation)) {
    const merged = substitute(expression, definitionsOf(relation.assignments));
    if (sizeOf(merged) <= LARGEST_PEELED_EXPRESSION) return peel(relation.input, merged);
  }
  return { relation, expression };
}

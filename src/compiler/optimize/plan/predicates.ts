import {
  and,
  type Column,
  columnRef,
  conditional,
  conjuncts,
  type Expression,
  FALSE,
  type Literal,
  TRUE,
} from '../../../ir/expressions.js';
import { endsStep } from '../../../ir/list-steps.js';
import { filter, join, type Join, type JoinKey, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { isFloat } from '../../../ir/types.js';
import { canFail, expressionKey } from '../../../ir/walk-expression.js';
import { call } from '../../../kernels/calls.js';
import { type IdSet, readsAny, readsOnly } from './columns.js';

// A list of predicates is a sequence of filters: each sees only the rows for which all earlier ones are true. That is
// stricter than an AND, which goes on after a null, so the functions here convert between the two.

export type Comparison = 'equal' | 'not_equal' | 'lt' | 'lte' | 'gt' | 'gte';

const MIRRORED: ReadonlyMap<string, Comparison> = new Map([
  ['equal', 'equal'],
  ['not_equal', 'not_equal'],
  ['lt', 'gt'],
  ['lte', 'gte'],
  ['gt', 'lt'],
  ['gte', 'lte'],
] as const);

/** The predicates of a condition of which only truth matters. */
export function predicatesIn(condition: Expression): Expression[] {
  const predicates: Expression[] = [];
  for (const conjunct of conjuncts(condition)) {
    const tested = testedForTruth(conjunct);
    if (tested) for (const predicate of predicatesIn(tested)) predicates.push(predicate);
    else predicates.push(conjunct);
  }
  return predicates;
}

/** One condition that is true exactly when all the predicates are. */
export function allOf(predicates: readonly Expression[]): Expression {
  const lastFallible = predicates.findLastIndex(canFail);
  return and(predicates.map((predicate, i) => (i < lastFallible ? isTrue(predicate) : predicate)));
}

/** Filters by the predicates. Those before the first that needs a guard get a node of their own, and stay plain. */
export function applyPredicates(input: Relation, predicates: readonly Expression[]): Relation {
  const nullable = predicates.findIndex(({ type }) => type.nullable);
  const guarded = nullable < 0 ? -1 : predicates.findIndex((predicate, i) => i > nullable && canFail(predicate));
  if (guarded < 0) return filter(input, and(predicates));
  return filter(filter(input, and(predicates.slice(0, guarded))), allOf(predicates.slice(guarded)));
}

/** A join's keys and condition as one list. For a mark join it is the operands of a three-valued AND. */
export function joinPredicates({ type, keys, condition }: Join): Expression[] {
  const equalities = keys.map(({ left, right, nulls }) => {
    const equality = call(nulls === 'match' ? 'is_not_distinct_from' : 'equal', [left, right]);
    return type === 'mark' && nulls === 'differ' ? isTrue(equality) : equality;
  });
  return equalities.concat(type === 'mark' ? conjuncts(condition) : predicatesIn(condition));
}

/** The inverse of `joinPredicates`: a join like this one, with no keys. */
export function rejoin(like: Join, left: Relation, right: Relation, predicates: readonly Expression[]): Join {
  const condition = like.type === 'mark' ? and(predicates) : allOf(predicates);
  return join(like.type, left, right, { condition, mark: like.mark });
}

/** Drops each expression that repeats an earlier one. */
export function* withoutRepeats(expressions: readonly Expression[]): Steps<readonly Expression[]> {
  if (expressions.length < 2) return expressions;
  const seen = new Set<string>();
  const kept: Expression[] = [];
  for (let i = 0; i < expressions.length; i++) {
    if (seen.add(expressionKey(expressions[i])).size > kept.length) kept.push(expressions[i]);
    if (endsStep(i)) yield;
  }
  return kept;
}

export function isTrue(condition: Expression): Expression {
  return condition.type.nullable ? conditional([{ when: condition, then: TRUE }], FALSE) : condition;
}

export function isNotTrue(condition: Expression): Expression {
  return conditional([{ when: condition, then: FALSE }], TRUE);
}

export function isNotFalse(condition: Expression): Expression {
  return condition.type.nullable ? isNotTrue(call('not', [condition])) : condition;
}

/** The `c` of an expression that `isTrue(c)` gives. */
export function testedForTruth(expression: Expression): Expression | undefined {
  if (expression.kind !== 'if' || expression.branches.length !== 1) return undefined;
  const [{ when, then }] = expression.branches;
  return isLiteral(then, true) && isLiteral(expression.otherwise, false) ? when : undefined;
}

export function isLiteral(expression: Expression, value: boolean | null): boolean {
  return expression.kind === 'literal' && expression.value === value;
}

/** The arguments of a call of the named function. */
export function argumentsOf(name: string, expression: Expression): readonly Expression[] | undefined {
  return expression.kind === 'call' && expression.fn.name === name ? expression.args : undefined;
}

export function isComparison(name: string): name is Comparison {
  return MIRRORED.has(name);
}

/** A comparison with a non-null literal, turned so that the literal is on the right. */
export function asLiteralComparison(
  expression: Expression,
): { name: Comparison; input: Expression; literal: Literal } | undefined {
  if (expression.kind !== 'call' || !isComparison(expression.fn.name)) return undefined;
  const { name } = expression.fn;
  const [a, b] = expression.args;
  if (b.kind === 'literal') return b.value === null ? undefined : { name, input: a, literal: b };
  if (a.kind === 'literal' && a.value !== null) return { name: MIRRORED.get(name)!, input: b, literal: a };
  return undefined;
}

export function asEquality(expression: Expression): JoinKey | undefined {
  const strict = argumentsOf('equal', expression);
  const args = strict ?? argumentsOf('is_not_distinct_from', expression);
  return args && { left: args[0], right: args[1], nulls: strict ? 'differ' : 'match' };
}

/** An equality turned so that `left` reads only columns among `ids`, at least one, and `right` reads none. */
export function asEqualityAcross(expression: Expression, ids: IdSet): JoinKey | undefined {
  const equality = asEquality(expression);
  if (!equality) return undefined;
  const { left, right, nulls } = equality;
  const splits = (a: Expression, b: Expression): boolean => readsAny(a, ids) && readsOnly(a, ids) && !readsAny(b, ids);
  if (splits(left, right)) return equality;
  return splits(right, left) ? { left: right, right: left, nulls } : undefined;
}

/** Predicates that hold when `a[i]` and `b[i]` fall into the same group, for every `i`. */
export function sameGroup(a: readonly Column[], b: readonly Column[]): Expression[] {
  return a.map((column, i) => {
    const plain = !(column.type.nullable && b[i].type.nullable) && !isFloat(column.type);
    return call(plain ? 'equal' : 'is_not_distinct_from', [columnRef(column), columnRef(b[i])]);
  });
}

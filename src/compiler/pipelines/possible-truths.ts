import { conjuncts, type Expression, literal } from '../../ir/expressions.js';
import type { Bounds, Guarantee } from '../../ir/guarantee.js';
import type { Limits } from '../../ir/limits.js';
import { directlyComparable, isFloat, rangeOf } from '../../ir/types.js';
import { isComposite } from '../../ir/value-bytes.js';
import { compareValues, fromInteger, toInteger, type Value } from '../../ir/values.js';
import { expressionKey, mapChildren } from '../../ir/walk-expression.js';
import { call } from '../../kernels/calls.js';
import { constantValue } from '../lower/constant-value.js';
import { compareUncast } from '../optimize/plan/compare-uncast.js';
import { argumentsOf, asLiteralComparison, type Comparison } from '../optimize/plan/predicates.js';
import { widenedInput } from '../optimize/plan/widening.js';

/** The results that a condition may have on some rows. */
export interface Truths {
  readonly true: boolean;
  readonly false: boolean;
  readonly null: boolean;
}

const ANYTHING: Truths = { true: true, false: true, null: true };

/** For each comparison, whether it holds for a value below, at and above the literal. */
const HOLDS: Readonly<Record<Comparison, readonly boolean[]>> = {
  equal: [false, true, false],
  not_equal: [true, false, true],
  lt: [true, false, false],
  lte: [true, true, false],
  gt: [false, false, true],
  gte: [false, true, true],
};

/** What a guarantee says about conditions whose column ids are field positions. It errs only toward "may". */
export class Knowledge {
  private readonly facts = new Set<string>();
  /** By the key of the expression that they bound. */
  private readonly bounds = new Map<string, Bounds>();

  constructor(private readonly guarantee: Guarantee) {
    for (const fact of guarantee.fact ? conjuncts(normalized(guarantee.fact)) : []) this.learn(fact);
  }

  /** The condition must be normalized. */
  truthsOf(condition: Expression): Truths {
    if (this.facts.size > 0 && this.facts.has(expressionKey(condition))) return only(true);
    if (condition.kind === 'and' || condition.kind === 'or') {
      const operands = condition.operands.map((operand) => this.truthsOf(operand));
      return condition.kind === 'and' ? conjunction(operands) : negation(conjunction(operands.map(negation)));
    }
    const [negated] = argumentsOf('not', condition) ?? [];
    if (negated) return negation(this.truthsOf(negated));
    const value = constantValue(this.withConstants(condition));
    if (value !== undefined) return only(value as boolean | null);
    if (condition.kind === 'in') {
      const bounds = this.boundsOf(condition.input);
      const tests = condition.values.map((value) => compared(condition.input, bounds, 'equal', value));
      return negation(conjunction(tests.map(negation)));
    }
    const [tested] = argumentsOf('is_null', condition) ?? argumentsOf('is_not_null', condition) ?? [];
    if (tested) {
      const { hasNulls = true, hasValues = true } = this.boundsOf(tested);
      const isNull = { true: hasNulls, false: hasValues, null: false };
      return argumentsOf('is_null', condition) ? isNull : negation(isNull);
    }
    const test = simpleComparison(condition);
    return test ? compared(test.input, this.boundsOf(test.input), test.name, test.literal.value) : ANYTHING;
  }

  private learn(fact: Expression): void {
    this.facts.add(expressionKey(fact));
    const [absent] = argumentsOf('is_null', fact) ?? [];
    const [present] = argumentsOf('is_not_null', fact) ?? [];
    const test = simpleComparison(fact);
    if (absent) this.narrow(absent, { hasValues: false });
    if (present) this.narrow(present, { hasNulls: false });
    if (fact.kind === 'in' && !isComposite(fact.input.type)) {
      const sorted = fact.values.filter((value) => value !== null && !Number.isNaN(value)).sort(compareValues);
      this.narrow(fact.input, { min: sorted[0], max: sorted.at(-1), hasNulls: false, hasNaN: false });
    }
    if (!test || test.literal.value === null || Number.isNaN(test.literal.value)) return;
    const [below, at, above] = HOLDS[test.name];
    const { value, type } = test.literal;
    // Between whole numbers, above a value means at least the next.
    const step = (by: bigint): Value => (at || !rangeOf(type) ? value : fromInteger(toInteger(value) + by, type));
    const [min, max] = [below ? undefined : step(1n), above ? undefined : step(-1n)];
    this.narrow(test.input, { min, max, hasNulls: false, hasNaN: test.name === 'not_equal' ? undefined : false });
  }

  private narrow(expression: Expression, added: Bounds): void {
    const known = this.boundsOf(expression);
    const tighter = (a: Value | undefined, b: Value | undefined, sign: number): Value | undefined =>
      a === undefined || b === undefined ? (a ?? b) : sign * compareValues(a, b) > 0 ? a : b;
    this.bounds.set(expressionKey(expression), {
      min: tighter(known.min, added.min, 1),
      max: tighter(known.max, added.max, -1),
      hasNulls: added.hasNulls ?? known.hasNulls,
      hasValues: added.hasValues ?? known.hasValues,
      hasNaN: added.hasNaN ?? known.hasNaN,
    });
  }

  private boundsOf(expression: Expression): Bounds {
    const learnt = this.bounds.size > 0 ? this.bounds.get(expressionKey(expression)) : undefined;
    return learnt ?? (expression.kind === 'column' ? this.guarantee.bounds?.get(expression.id) : undefined) ?? {};
  }

  /** Replaces each column that has one value by that value. */
  private withConstants(expression: Expression): Expression {
    if (expression.kind !== 'column') return mapChildren(expression, (child) => this.withConstants(child));
    const { type } = expression;
    const { min, max, hasNulls, hasValues, hasNaN } = this.boundsOf(expression);
    if (hasValues === false) return literal(null, type);
    if (min === undefined || max === undefined || hasNulls !== false || compareValues(min, max) !== 0)
      return expression;
    // Bounds tell neither -0 from 0 nor, with a literal of another type, the width of a number.
    if (isComposite(type) || (isFloat(type) && (hasNaN !== false || min === 0))) return expression;
    return literal(rangeOf(type) ? fromInteger(toInteger(min), type) : min, type);
  }
}

/** One spelling for conditions and facts, however far the optimizer has taken them. */
export function normalized(expression: Expression, limits?: Limits): Expression {
  const node = mapChildren(expression, (child) => normalized(child, limits));
  const value = node.kind === 'call' ? constantValue(node, limits) : undefined;
  if (value !== undefined) return literal(value, node.type);
  const [x, low, high] = argumentsOf('between', node) ?? [];
  // With a null bound, `between` is null where the two comparisons might be false.
  if (!x || low.type.nullable || high.type.nullable) return compareUncast(node, widenedInput);
  return normalized(call('and', [call('gte', [x, low]), call('lte', [x, high])]), limits);
}

function simpleComparison(expression: Expression): ReturnType<typeof asLiteralComparison> {
  const test = asLiteralComparison(expression);
  return test && directlyComparable(test.input.type, test.literal.type) && !isComposite(test.input.type)
    ? test
    : undefined;
}

function compared(input: Expression, bounds: Bounds, comparison: Comparison, value: Value): Truths {
  const { min, max, hasNulls = true, hasValues = true, hasNaN = isFloat(input.type) } = bounds;
  if (value === null || !hasValues) return only(null);
  if (isComposite(input.type)) return ANYTHING;
  const [fromMin, fromMax] = [
    min === undefined ? -1 : compareValues(min, value),
    max === undefined ? 1 : compareValues(max, value),
  ];
  const reached = Number.isNaN(value) ? [] : [fromMin < 0, fromMin <= 0 && fromMax >= 0, fromMax > 0];
  const results = HOLDS[comparison].filter((_, i) => reached[i]);
  if (hasNaN || Number.isNaN(value)) results.push(comparison === 'not_equal');
  return { true: results.includes(true), false: results.includes(false), null: hasNulls };
}

function only(value: boolean | null): Truths {
  return { true: value === true, false: value === false, null: value === null };
}

function negation(truths: Truths): Truths {
  return { true: truths.false, false: truths.true, null: truths.null };
}

function conjunction(operands: readonly Truths[]): Truths {
  return {
    true: operands.every((truths) => truths.true),
    false: operands.some((truths) => truths.false),
    null: operands.some((truths) => truths.null) && operands.every((truths) => truths.true || truths.null),
  };
}

import type { Expression } from '../../../ir/expressions.js';
import { forEachSteps } from '../../../ir/list-steps.js';
import { atOnce, type Steps } from '../../../ir/steps.js';
import { isFloat, isInteger } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { argumentsOf, asEquality, asLiteralComparison, isLiteral, testedForTruth } from '../plan/predicates.js';
import {
  type ColumnEstimate,
  type ColumnEstimates,
  estimateValues,
  magnitudeOf,
  underlyingColumn,
} from './estimate.js';

const UNKNOWN = 0.25;
const UNKNOWN_RANGE = 1 / 3;
const PATTERN = 0.1;
/** An equality with a value of a column about which nothing is known. */
const UNKNOWN_EQUALITY = 0.1;

const PATTERN_FUNCTIONS: ReadonlySet<string> = new Set(['like', 'starts_with', 'ends_with', 'contains']);

/** Estimates predicates one after another. Each narrows its column, so that two bounds make one range. */
export class Selectivity implements ColumnEstimates {
  readonly narrowed = new Map<number, ColumnEstimate>();

  constructor(
    private readonly columns: ColumnEstimates,
    private readonly rows: number,
  ) {}

  get(id: number): ColumnEstimate | undefined {
    return this.narrowed.get(id) ?? this.columns.get(id);
  }

  /** The fraction of the remaining rows for which the predicate is true. */
  of(predicate: Expression): number {
    switch (predicate.kind) {
      case 'literal':
        return Number(predicate.value === true);
      case 'and':
        return predicate.operands.reduce((fraction, operand) => fraction * this.of(operand), 1);
      case 'or':
        return atOnce(this.ofAny(predicate.operands));
      case 'in':
        return this.oneOf(predicate.input, predicate.values.length);
      case 'try':
        return this.of(predicate.input);
      case 'if': {
        const tested = testedForTruth(predicate);
        if (tested) return this.of(tested);
        const [{ when, then }] = predicate.branches;
        return isLiteral(then, false) && isLiteral(predicate.otherwise, true) ? 1 - this.aside(when) : UNKNOWN;
      }
      case 'call':
        return this.ofCall(predicate, predicate.fn.name, predicate.args);
      default:
        return 0.5;
    }
  }

  /** The same for the operands of an OR, with pauses. */
  *ofAny(operands: readonly Expression[]): Steps<number> {
    let missed = 1;
    yield* forEachSteps(operands, (operand) => (missed *= 1 - this.aside(operand)));
    return 1 - missed;
  }

  private ofCall(predicate: Expression, name: string, args: readonly Expression[]): number {
    if (name === 'not') {
      const opposite = oppositeInequality(args[0]);
      return opposite ? this.of(opposite) : 1 - this.aside(args[0]);
    }
    if (name === 'is_null') return Math.max(this.values(args[0]).nullFraction, 0.01);
    if (name === 'is_not_null') return 1 - this.values(args[0]).nullFraction;
    if (PATTERN_FUNCTIONS.has(name)) return PATTERN;
    const comparison = asLiteralComparison(predicate);
    if (comparison) {
      const { input, literal } = comparison;
      if (comparison.name === 'equal') return this.oneOf(input, 1);
      if (comparison.name === 'not_equal') return 1 - Math.min(0.5, shareOfOne(this.values(input)));
      const bound = magnitudeOf(literal.value, literal.type);
      return this.bounded(input, bound, comparison.name.startsWith('lt'), comparison.name.endsWith('e'));
    }
    if (asEquality(predicate) ?? argumentsOf('not_equal', predicate)) {
      const equal = 1 / Math.max(this.values(args[0]).distinct, this.values(args[1]).distinct, 2);
      return name === 'not_equal' ? 1 - equal : equal;
    }
    return /^[lg]te?$/.test(name) ? UNKNOWN_RANGE : UNKNOWN;
  }

  private oneOf(input: Expression, count: number): number {
    const column = this.values(input);
    const distinct = Math.max(1, Math.min(count, column.distinct));
    this.narrow(input, { ...column, distinct, guessed: false, nullFraction: 0 });
    return Math.min(1, count * shareOfOne(column)) * (1 - column.nullFraction);
  }

  private bounded(input: Expression, bound: number | undefined, upper: boolean, inclusive: boolean): number {
    const column = this.values(input);
    if (bound === undefined || column.min === undefined || column.max === undefined) return UNKNOWN_RANGE;
    const step = isInteger(input.type) || input.type.kind === 'date' ? 1 : 0;
    const slack = inclusive ? 0 : step;
    const min = upper ? column.min : Math.max(column.min, bound + slack);
    const max = upper ? Math.min(column.max, bound - slack) : column.max;
    const width = column.max - column.min + step;
    const covered = max < min ? 0 : width > 0 ? (max - min + step) / width : 1;
    const fraction = Math.min(1, Math.max(covered, 1 / column.distinct));
    this.narrow(input, { ...column, min, max, distinct: Math.max(1, column.distinct * fraction), nullFraction: 0 });
    return fraction * (1 - column.nullFraction);
  }

  /** Estimates a predicate that the remaining rows need not satisfy. */
  private aside(predicate: Expression): number {
    return new Selectivity(this, this.rows).of(predicate);
  }

  private values(expression: Expression): ColumnEstimate {
    return estimateValues(expression, this, this.rows);
  }

  private narrow(input: Expression, estimate: ColumnEstimate): void {
    const id = underlyingColumn(input);
    if (id !== undefined) this.narrowed.set(id, estimate);
  }
}

function shareOfOne({ distinct, guessed, min }: ColumnEstimate): number {
  return Math.max(1 / distinct, guessed && min === undefined ? UNKNOWN_EQUALITY : 0);
}

const OPPOSITES: Readonly<Record<string, string>> = { lt: 'gte', lte: 'gt', gt: 'lte', gte: 'lt' };

/** `not(x <= 1)` is how `x > 1` is written where NaN passes, and NaN is rare. */
function oppositeInequality(negated: Expression): Expression | undefined {
  if (negated.kind !== 'call' || !Object.hasOwn(OPPOSITES, negated.fn.id)) return undefined;
  return isFloat(negated.args[0].type) ? call(OPPOSITES[negated.fn.id], negated.args) : undefined;
}

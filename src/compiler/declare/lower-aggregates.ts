import { MillraceError } from '../../ir/errors.js';
import { type Column, columnRef, type Expression, TRUE } from '../../ir/expressions.js';
import { aggregate, type Assignment, type Measure, passThrough, project, type Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { aggregateCall } from '../../kernels/calls.js';
import { formatExpression } from '../explain/format-expression.js';
import { checkAggregateOptions } from './aggregate-options.js';
import { type Ingredients, type MeasureDetails, RECIPES } from './aggregate-recipes.js';
import type { AggregateName, AggregateSpec } from './aggregate-specs.js';
import { bindSelector } from './bind-expr.js';
import type { Binding } from './binding.js';
import { anObject, arrayOf, aSelector, aString, checkOptions, describeValue, optional } from './check-options.js';
import { Expr, field, type Selector } from './expr.js';
import { suggestion } from './nearest-name.js';

/** Groups `input`. The result's columns are the keys, and then one for each spec. */
export function* lowerAggregates(
  input: Relation,
  keys: readonly Assignment[],
  specs: readonly AggregateSpec[],
  binding: Binding,
  place: string,
): Steps<Relation> {
  const lowering = new Lowering(input.columns, binding);
  const results: Assignment[] = [];
  for (const [i, spec] of specs.entries()) results.push(yield* lowering.lower(spec, `${place}, aggregates[${i}]`));
  const grouped = aggregate(input, keys, [...lowering.measures.values()]);
  return project(grouped, [...keys.map(({ column }) => passThrough(column)), ...results]);
}

const COMMON = { name: optional(aString), options: optional(anObject) };
const LISTED = { function: listedName, target: optional(aSelector), ...COMMON };
const NAMED = { call: aString, args: optional(arrayOf(aSelector)), ...COMMON };

class Lowering {
  /** By what they compute, so that specs share them. */
  readonly measures = new Map<string, Measure>();

  constructor(
    private readonly columns: readonly Column[],
    private readonly binding: Binding,
  ) {}

  *lower(spec: unknown, place: string): Steps<Assignment> {
    const given = anObject(spec, place);
    this.binding.size.enterDeclared(place);
    this.binding.countBytes(given.name, place);
    const lowered = yield* 'call' in given ? this.named(spec, place) : this.listed(spec, place);
    this.binding.size.leaveDeclared();
    yield;
    return lowered;
  }

  private *listed(spec: unknown, place: string): Steps<Assignment> {
    const { function: fn, target, name, options: given } = checkOptions(spec, LISTED, place);
    const options = checkAggregateOptions(given, RECIPES[fn].options, `${place}, options`);
    if (target === undefined && (fn !== 'count' || options.mode === 'only_null')) {
      throw new MillraceError('invalid_plan', `${fn} needs a target`, { place });
    }
    const bound = target === undefined ? TRUE : yield* this.bindTarget(target, `${place}, target`);
    const x =
      options.value === undefined
        ? bound
        : yield* this.bindTarget(
            (target instanceof Expr ? target : field(target!)).eq(options.value),
            `${place}, options, value`,
          );
    const measure: Ingredients['measure'] = (name, args, details) => this.measure(name, args, { ...details, place });
    try {
      const text = name ?? `${fn}(${target === undefined ? '*' : formatExpression(bound)})`;
      return this.assignment(text, RECIPES[fn].build({ x, options, measure }));
    } catch (error) {
      // The error names one of the registry's functions, which the user did not write.
      if (!(error instanceof MillraceError) || !error.reason.startsWith('wrong arguments')) throw error;
      const { found, expected } = error;
      throw new MillraceError(error.code, `wrong arguments for ${fn}`, { found, expected, place });
    }
  }

  private *named(spec: unknown, place: string): Steps<Assignment> {
    const { call: fn, args = [], name, options: given = {} } = checkOptions(spec, NAMED, place);
    const options = Object.fromEntries(
      Object.entries(given).map(([option, value]) => [option, [aString(value, `${place}, options, ${option}`)]]),
    );
    const bound: Expression[] = [];
    for (const [i, arg] of args.entries()) bound.push(yield* this.bindTarget(arg, `${place}, args[${i}]`));
    const text = name ?? `${fn}(${bound.map((arg) => formatExpression(arg)).join(', ')})`;
    return this.assignment(text, this.measure(fn, bound, { options, functions: this.binding.functions, place }));
  }

  private bindTarget(target: Selector, place: string): Steps<Expression> {
    return bindSelector(target, this.columns, this.binding, place);
  }

  private assignment(name: string, expression: Expression): Assignment {
    return { column: this.binding.ids.column(name, expression.type), expression };
  }

  private measure(name: string, args: readonly Expression[], details: MeasureDetails): Expression {
    const resolved = aggregateCall(name, args, details);
    const call = { ...resolved, options: { ...resolved.options, ...details.settings } };
    const operands = [call.filter, ...call.args].map(expressionKey);
    // A user's function may have a built-in one's name.
    const key = JSON.stringify([name, 'functions' in details, call.options, call.type, call.distinct, operands]);
    if (!this.measures.has(key)) this.measures.set(key, { column: this.binding.ids.column(name, call.type), call });
    return columnRef(this.measures.get(key)!.column);
  }
}

function listedName(spelling: unknown, place: string): AggregateName {
  const name = aString(spelling, place).replace(/^hash_/, '');
  if (Object.hasOwn(RECIPES, name)) return name as AggregateName;
  const known = Object.keys(RECIPES);
  const expected = `one of ${known.join(', ')}, or { call, args } for any other`;
  const details = { found: describeValue(spelling), expected, place };
  throw new MillraceError('invalid_plan', `unknown aggregate function${suggestion(name, known)}`, details);
}

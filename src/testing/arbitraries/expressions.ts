import { newColumn } from '../../ir/column-ids.js';
import { anySubquery, columnRef, conditional, type Expression, scalarSubquery } from '../../ir/expressions.js';
import { aggregate, fetchRows, project } from '../../ir/relations.js';
import { call } from '../../kernels/calls.js';
import { measure } from './aggregate-calls.js';
import type { Choices } from './choices.js';
import { admitted, type Context, type Generated, infallible, over } from './context.js';
import { anyFamily, type Family, familyOf, typeIn } from './data-types.js';
import { nestedCall } from './nested-calls.js';
import { constant, convert, guard, leaf, leafOfType } from './operands.js';
import { COMPARISONS, type Operand, scalarCall } from './scalar-calls.js';
import { inFixedOrder } from './sorting.js';

/** An expression of the family, or mostly of one that the row has, with at most `depth` levels of calls. */
export function expression(choices: Choices, context: Context, depth: number, wanted?: Family): Expression {
  const make = (own: Choices): Expression => {
    const family = wanted ?? familyAtHand(own, context);
    const operand: Operand = (of) => expression(own, context, depth - 1, of);
    const isPredicate = family === 'bool';
    const deeper = depth > 0 ? 1 : 0;
    const subqueries = context.nesting > 0 && family !== 'other' ? 1 : 0;
    return own.weighted(
      [isPredicate && deeper ? 1 : 12, () => leaf(own, context, family)],
      [deeper * 16, () => guard(own, context, scalarCall(own, context, family, operand))],
      [deeper * (isPredicate ? 1 : 4), () => guard(own, context, choice(own, context, family, operand))],
      [isPredicate && !deeper ? 30 : 0, () => guard(own, context, comparison(own, context))],
      [
        deeper * nestedWeight(context, family),
        () => guard(own, context, onNested(own, context, depth, family, operand)),
      ],
      [subqueries, () => scalarQuery(own, context, family)],
      [isPredicate ? subqueries * 2 : 0, () => quantifiedQuery(own, context)],
    );
  };
  return admitted(choices, context, 'expression', make, (made, input) =>
    project(input, [{ column: newColumn('x', made.type), expression: made }]),
  );
}

/** An expression that is not just a column or a constant, unless chance has it so. */
export function compoundExpression(choices: Choices, context: Context, depth: number, family: Family): Expression {
  const operand: Operand = (of) => expression(choices, context, choices.below(depth), of);
  return choices.chance(12) ? choice(choices, context, family, operand) : scalarCall(choices, context, family, operand);
}

export function operandsFor(choices: Choices, context: Context, depth: number): Operand {
  return (family) => expression(choices, context, depth, family);
}

/** A predicate on a subquery: EXISTS, IN, ANY, a comparison with a scalar subquery, or a negation of those. */
export function subqueryPredicate(choices: Choices, context: Context): Expression {
  if (!choices.chance(35)) return quantifiedQuery(choices, context);
  const own = leaf(choices, context, 'exact');
  return call(choices.oneOf(COMPARISONS), [own, scalarQuery(choices, context, 'exact')]);
}

export function scalarQuery(choices: Choices, context: Context, family: Family): Expression {
  const { inner, rows } = openSubquery(choices, context);
  const value = (input: Generated['relation']): Expression => {
    const result = expression(choices, { ...over(inner, input), nesting: 0 }, choices.below(2), family);
    return scalarSubquery(project(input, [{ column: newColumn('value', result.type), expression: result }]));
  };
  return choices.weighted(
    [
      6,
      () => {
        const scope = { ...over(inner, rows.relation), nesting: 0 };
        const total = aggregate(
          rows.relation,
          [],
          [measure(choices, scope, operandsFor(choices, scope, 0), [], family)],
        );
        const direct = familyOf(total.columns[0].type) === family && !choices.chance(25);
        return direct ? scalarSubquery(total) : value(total);
      },
    ],
    [3, () => value(fetchRows(inFixedOrder(choices, rows), Number(choices.chance(4)), 1))],
    [context.fallible ? 1 : 0, () => value(rows.relation)],
  );
}

function quantifiedQuery(choices: Choices, context: Context): Expression {
  const { rows } = openSubquery(choices, context);
  const { relation } = rows;
  const compared = (name: string): Expression => {
    const member = columnRef(choices.chance(40) ? choices.oneOf(relation.columns) : relation.columns[0]);
    const family = familyOf(member.type);
    const own = family === 'other' ? leafOfType(choices, context, member.type) : leaf(choices, context, family);
    return anySubquery(relation, guard(choices, infallible(context), call(name, [own, member])));
  };
  const any = choices.weighted<Expression>(
    [4, () => anySubquery(relation)],
    [5, () => compared('equal')],
    [2, () => compared(choices.oneOf(COMPARISONS))],
  );
  return choices.chance(40) ? call('not', [any]) : any;
}

function openSubquery(choices: Choices, context: Context): { inner: Context; rows: Generated } {
  const outer = choices.chance(15) ? [] : [...context.columns, ...context.outer];
  const inner = { ...context, columns: [], outer, nesting: context.nesting - 1, maxRows: Math.min(context.maxRows, 6) };
  return { inner, rows: context.relation(choices, inner, choices.oneOf([0, 1, 1, 1, 2])) };
}

function nestedWeight({ columnTypes }: Context, family: Family): number {
  return columnTypes ? (family === 'other' ? 24 : 12) : 0;
}

function onNested(choices: Choices, context: Context, depth: number, family: Family, operand: Operand): Expression {
  return nestedCall(choices, context, family, operand, (parameter, wanted) => {
    const columns = choices.chance(50) ? [parameter, ...context.columns] : [parameter];
    return expression(choices, { ...context, columns, nesting: 0 }, depth - 1, wanted);
  });
}

function comparison(choices: Choices, context: Context): Expression {
  const left = leaf(choices, context, familyAtHand(choices, context));
  const right = choices.chance(40) ? leafOfType(choices, context, left.type) : constant(choices, left.type);
  return call(choices.oneOf(COMPARISONS), [left, right]);
}

function choice(choices: Choices, context: Context, family: Family, operand: Operand): Expression {
  const first = operand(family);
  const alike = (): Expression => (family === 'other' ? leafOfType(choices, context, first.type) : operand(family));
  return choices.weighted(
    [
      3,
      () => {
        const type = family === 'other' || !choices.chance(20) ? first.type : typeIn(choices, family);
        const branch = (): { when: Expression; then: Expression } => ({
          when: operand('bool'),
          then: convert(choices, alike(), type),
        });
        return conditional(Array.from({ length: choices.between(1, 2) }, branch), convert(choices, first, type));
      },
    ],
    [2, () => call('coalesce', [first, ...Array.from({ length: choices.between(1, 2) }, alike)])],
    [1, () => call('nullif', [first, alike()])],
  );
}

function familyAtHand(choices: Choices, { columns }: Context): Family {
  return columns.length === 0 || choices.chance(12) ? anyFamily(choices) : familyOf(choices.oneOf(columns).type);
}

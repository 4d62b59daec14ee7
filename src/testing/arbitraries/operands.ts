import { attempt, type Column, columnRef, type Expression, literal, signatureOf } from '../../ir/expressions.js';
import { type DataType, sameType } from '../../ir/types.js';
import { childrenOf } from '../../ir/walk-expression.js';
import { cast } from '../../kernels/coerce.js';
import type { Choices } from './choices.js';
import type { Context } from './context.js';
import { type Family, familyOf, typeIn } from './data-types.js';
import { anySpread, valueMaker } from './data-values.js';

/** A column of the family, of this row or an enclosing one, or else a constant. */
export function leaf(choices: Choices, context: Context, family: Family): Expression {
  const found = columnWhere(choices, context, (type) => familyOf(type) === family);
  return found && !choices.chance(15) ? found : constant(choices, typeIn(choices, family));
}

export function leafOfType(choices: Choices, context: Context, type: DataType): Expression {
  const found = columnWhere(choices, context, (other) => sameType(type, other));
  return found && !choices.chance(30) ? found : constant(choices, type);
}

export function constant(choices: Choices, type: DataType): Expression {
  return choices.part('constant', (own) => {
    const value = own.chance(4) ? null : valueMaker(own, type, own.chance(40) ? anySpread(own) : 'few')(own);
    return literal(value, { ...type, nullable: false });
  });
}

/** Whether values of the two types can be compared. */
export function comparable(a: DataType, b: DataType): boolean {
  return familyOf(a) === 'other' ? sameType(a, b) : familyOf(a) === familyOf(b);
}

/** Two comparable columns, one from each list, if there are any. It favours the first pair, which is often two keys. */
export function columnPair(
  choices: Choices,
  lefts: readonly Column[],
  rights: readonly Column[],
  test = comparable,
): readonly [Expression, Expression] | undefined {
  const pairs = lefts.flatMap((a) => rights.filter((b) => test(a.type, b.type)).map((b) => [a, b]));
  if (pairs.length === 0) return undefined;
  const [a, b] = choices.chance(65) ? choices.oneOf(pairs) : pairs[0];
  return [columnRef(a), columnRef(b)];
}

/** The value as `type`, null where it does not fit. The types must have a cast. */
export function convert(choices: Choices, input: Expression, type: DataType): Expression {
  return tame(choices, cast(input, type));
}

/** Leaves some of the expressions that can fail as they are, where the context allows, and tames the rest. */
export function guard(choices: Choices, context: Context, expression: Expression): Expression {
  const bare = context.fallible && (holdsSubquery(expression) || choices.chance(70));
  return bare ? expression : tame(choices, expression);
}

/** An expression of the same type with no call that can fail. `try` may not hold a subquery. */
function tame(choices: Choices, expression: Expression): Expression {
  if (!holdsFallibleCall(expression)) return expression;
  return holdsSubquery(expression) ? constant(choices, expression.type) : attempt(expression);
}

function holdsFallibleCall(expression: Expression): boolean {
  if (expression.kind === 'call' && expression.fn.canFail(signatureOf(expression))) return true;
  return expression.kind !== 'try' && childrenOf(expression).some(holdsFallibleCall);
}

function holdsSubquery(expression: Expression): boolean {
  const { kind } = expression;
  return kind === 'scalar_subquery' || kind === 'any_subquery' || childrenOf(expression).some(holdsSubquery);
}

function columnWhere(choices: Choices, context: Context, test: (type: DataType) => boolean): Expression | undefined {
  const [own, outer] = [context.columns, context.outer].map((columns) => columns.filter(({ type }) => test(type)));
  const candidates = outer.length > 0 && (own.length === 0 || choices.chance(25)) ? outer : own;
  return candidates.length === 0 ? undefined : columnRef(choices.oneOf(candidates));
}

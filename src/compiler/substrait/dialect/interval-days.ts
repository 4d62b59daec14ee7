// A plan's interval has days apart from its seconds. Ours has their sum, which is all that most producers mean. For one
// whose days are those of the calendar, their number is kept here while binding.
import type { Column, Expression } from '../../../ir/expressions.js';

/** By a literal's value, by any other expression, or by a column. */
const knownDays = new WeakMap<object, Expression>();

export function withDays<T extends object>(holder: T, days: Expression | undefined): T {
  if (days) knownDays.set(holder, days);
  return holder;
}

/** An i64, where it is known. */
export function statedDays(interval: Expression | Column): Expression | undefined {
  const value = 'value' in interval ? interval.value : undefined;
  return knownDays.get(Array.isArray(value) ? value : interval);
}

/** From an expression to the column that holds it, or from a column to a reference. Only a constant holds in both places. */
export function passDaysOn<T extends object>(from: Expression | Column, to: T): T {
  const days = from.type.kind === 'interval_compound' ? statedDays(from) : undefined;
  return days?.kind === 'literal' ? withDays(to, days) : to;
}

import type { CallOptions } from './expr.js';

/** A built-in function, and the options that the other name implies. */
export interface Alias {
  readonly name: string;
  readonly options?: CallOptions;
}

const RENAMED = {
  greater: 'gt',
  greater_equal: 'gte',
  less: 'lt',
  less_equal: 'lte',
  is_valid: 'is_not_null',
  is_inf: 'is_infinite',
  invert: 'not',
  and_kleene: 'and',
  or_kleene: 'or',
  and_not_kleene: 'and_not',
  add_checked: 'add',
  subtract_checked: 'subtract',
  multiply_checked: 'multiply',
  divide_checked: 'divide',
  negate_checked: 'negate',
  abs_checked: 'abs',
  utf8_length: 'char_length',
  match_like: 'like',
  match_substring: 'contains',
};

const COMPONENTS: Readonly<Record<string, CallOptions>> = {
  year: { component: 'year' },
  quarter: { component: 'quarter', indexing: 'one' },
  month: { component: 'month', indexing: 'one' },
  day: { component: 'day', indexing: 'one' },
  hour: { component: 'hour' },
  minute: { component: 'minute' },
  second: { component: 'second' },
};

/** The names that Arrow's compute functions have, where Substrait's catalogue has another. */
export const FUNCTION_ALIASES: ReadonlyMap<string, Alias> = new Map<string, Alias>([
  ...Object.entries(RENAMED).map(([alias, name]) => [alias, { name }] as const),
  ...Object.entries(COMPONENTS).map(([alias, options]) => [alias, { name: 'extract', options }] as const),
]);

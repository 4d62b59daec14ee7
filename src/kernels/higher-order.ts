import type { Call } from '../ir/expressions.js';
import type { ScalarFunction } from '../ir/functions.js';
import type { Closure } from './lambda.js';

/** The function of one call. That call's last arguments are the values of the closure's captured columns. */
export interface HigherOrderFunction extends ScalarFunction {
  readonly closure: Closure;
}

/** The functions that take a list and a lambda of one element. `lambda-calls.ts` makes their calls. */
export const HIGHER_ORDER_NAMES: readonly string[] = ['transform', 'filter', 'any_match', 'all_match'];

/** The lambda of a higher-order call. */
export function closureOf({ fn }: Call): Closure | undefined {
  return (fn as Partial<HigherOrderFunction>).closure;
}

// NaN equals itself and exceeds every number.
import { type Expression, literal } from '../../../../ir/expressions.js';
import { isFloat } from '../../../../ir/types.js';
import { isInterval } from '../../../../values/common-type.js';
import type { Meaning, Meanings, Profile } from '../../dialect/profile.js';
import { type CallFormula, formula } from '../formula.js';
import { amongFloats, inTotalOrder } from '../total-order.js';

export const COMPARISON_NAMES = ['equal', 'not_equal', 'lt', 'lte', 'gt', 'gte'];

export function totallyOrdered(f: CallFormula, name: string, ...args: readonly Expression[]): Expression | undefined {
  return inTotalOrder({ ...f.invocation, name, args });
}

export const floatIn: Profile['floatIn'] = (input, values, limits) =>
  values.some(Number.isNaN) ? amongFloats(input, values, limits) : undefined;

/** A month compares as 30 days. */
const comparison = (name: string): Meaning =>
  formula(name, (f, x, y) => {
    if (!isInterval(x.type) || x.type.kind === y.type.kind) return totallyOrdered(f, name, x, y);
    return f.call(name, f.call('epoch_us', x), f.call('epoch_us', y));
  });

export const BETWEEN = formula('between', (f, x, low, high) => {
  const [from, to] = [totallyOrdered(f, 'gte', x, low), totallyOrdered(f, 'lte', x, high)];
  // Under a bound that is a number, NaN fails either way.
  return to && f.call('and', from ?? f.call('gte', x, low), to);
});

export const NULLIF = formula('nullif', (f, x, y) => {
  const isEqual = isFloat(x.type) ? totallyOrdered(f, 'equal', x, y) : undefined;
  return isEqual && f.choose(isEqual, literal(null, x.type), x);
});

export const COMPARISONS: Meanings = {
  ...Object.fromEntries(COMPARISON_NAMES.map((name) => [name, comparison(name)])),
  between: BETWEEN,
};

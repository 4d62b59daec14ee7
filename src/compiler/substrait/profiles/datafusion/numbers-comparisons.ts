import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { isExact, isFloat, isNumeric, isText } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64 } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings, MeaningSite, Profile } from '../../dialect/profile.js';
import { amongFloats, inTotalOrder } from '../total-order.js';
import { comparedNested, greatestNested } from './nested-order.js';
import { coercedArguments } from './numbers-coercion.js';
import { quotientComparison } from './numbers-quotients.js';
import { intervalExtreme, temporalComparison } from './time-operators.js';

/** Its optimizer turns a list of up to so many values, for a column, into equalities. */
const LONGEST_INLINED_LIST = 3;
const SIGNED_ZEROS = { options: { negative_zero: ['DISTINCT'] } };

/** Exact numbers compare exactly in any types, and a cast on them would hide a column from the optimizer. */
function operands(invocation: Invocation, site: MeaningSite): readonly Expression[] {
  const { args } = invocation;
  const types = args.map(({ type }) => type);
  const isMixed = types.some(isText) ? !types.every(isText) : types.every(isNumeric) && !types.every(isExact);
  if (!isMixed) return args;
  const coerced = coercedArguments(invocation, 'comparison', site);
  return coerced.map((arg, i) => (isExact(arg.type) && isExact(types[i]) ? args[i] : arg));
}

const comparison: Adapt = (invocation, site) => {
  const ofTimes = temporalComparison(invocation, site);
  if (ofTimes) return ofTimes;
  const args = comparedNested(invocation, site) ?? operands(invocation, site);
  const coerced = { ...invocation, args };
  return quotientComparison(coerced) ?? inTotalOrder(coerced) ?? { args };
};

const distinction: Adapt = (invocation, site) =>
  temporalComparison(invocation, site) ?? { args: comparedNested(invocation, site) ?? operands(invocation, site) };

/** Unlike its comparisons, its lookups tell -0 from 0. */
export const floatIn: Profile['floatIn'] = (input, values, limits) => {
  const isInlined = values.length <= (input.kind === 'column' ? LONGEST_INLINED_LIST : 1);
  const isSpecial = values.some((value) => Number.isNaN(value) || (value === 0 && !isInlined));
  return isSpecial ? amongFloats(input, values, limits, isInlined ? {} : SIGNED_ZEROS) : undefined;
};

/** CASE and nullif do so too. */
export function floatMatch(left: Expression, right: Expression): Expression {
  const constant = constantValue(right);
  if (typeof constant !== 'number' || Number.isNaN(constant))
    return call(
      'equal',
      [left, right].map((side) => call('float_order', [side], SIGNED_ZEROS)),
    );
  if (constant !== 0) return call('equal', [left, right]);
  // The usual guard of a division needs no library: only a zero makes this quotient infinite, and gives it its sign.
  const quotient = call('divide', [literal(1e-20, FP64), cast(left, FP64)]);
  return call('equal', [quotient, literal(1 / constant, FP64)]);
}

const nullif: Adapt = (invocation, site) => {
  const args = coercedArguments(invocation, 'comparison', site);
  if (args.length !== 2 || !isFloat(args[0].type)) return { args, declared: undefined };
  return conditional([{ when: floatMatch(args[0], args[1]), then: literal(null, args[0].type) }], args[0]);
};

/** Text beside a number is read as a number. */
const selection: Adapt = (invocation, site) =>
  intervalExtreme(invocation, site) ?? {
    args: coercedArguments(invocation, 'comparison', site),
    declared: undefined,
  };

/** It has a short list of types, so that a decimal becomes a float and a date text. The declared type is its choice. */
const nvl: Adapt = (invocation, site) => {
  const { args, declared, place } = invocation;
  const isTooNarrow = declared && isExact(declared) && args.some(({ type }) => isFloat(type));
  if (!declared || isTooNarrow) return selection(invocation, site);
  return { args: args.map((arg) => site.cast(arg, declared, place)) };
};

/** The tested value has a say in the type too. */
const nvl2: Adapt = (invocation, site) => {
  const { args, place } = invocation;
  if (args.length !== 3) return undefined;
  const [, then, otherwise] = coercedArguments(invocation, 'choice', site);
  const [present, absent] = coercedArguments({ args: [then, otherwise], place }, 'choice', site);
  return conditional([{ when: call('is_not_null', [args[0]], { place }), then: present }], absent);
};

export const COMPARISONS: Meanings = {
  ...Object.fromEntries(
    ['equal', 'not_equal', 'lt', 'lte', 'gt', 'gte'].map((name) => [name, { name, adapt: comparison }]),
  ),
  is_distinct_from: { name: 'is_distinct_from', adapt: distinction },
  is_not_distinct_from: { name: 'is_not_distinct_from', adapt: distinction },
  coalesce: { name: 'coalesce', adapt: selection },
  greatest: {
    name: 'greatest_skip_null',
    adapt: (invocation, site) => greatestNested(invocation, site) ?? selection(invocation, site),
  },
  least: { name: 'least_skip_null', adapt: selection },
  nullif: { name: 'nullif', adapt: nullif },
  'nvl ifnull': { name: 'coalesce', adapt: nvl },
  nvl2: { name: 'is_not_null', adapt: nvl2 },
};

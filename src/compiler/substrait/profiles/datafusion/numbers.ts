import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { isFloat, isNumeric, simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast, commonType } from '../../../../kernels/coerce.js';
import { FP64, I64 } from '../../../../kernels/parameters.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { ARITHMETIC } from './numbers-arithmetic.js';
import { coercedArguments } from './numbers-coercion.js';
import { COMPARISONS } from './numbers-comparisons.js';
import { ROUNDING, toWhole } from './numbers-rounding.js';
import { TYPE_FUNCTIONS } from './numbers-types.js';

const asFloat = (x: Expression): Expression => (isFloat(x.type) ? x : cast(x, FP64));

/** A quotient of natural logarithms, so that of 1000 is just below 3. The base comes last, or is 10. */
const logarithm: Adapt = ({ written, args, place }, site) => {
  site.note('functionAlias');
  if (args.length === 0 || args.length > 2 || !args.every(({ type }) => isNumeric(type))) return undefined;
  const [given, givenBase = literal(10, FP64)] = written === 'log' ? args.toReversed() : args;
  const x = asFloat(given);
  const base = cast(givenBase, x.type, place);
  const quotient = call('divide', [call('ln', [x], { place }), call('ln', [base], { place })], { place });
  if (given.type.kind !== 'decimal' || given.type.scale !== 0) return quotient;
  // That of a whole decimal is exact at the powers of the base.
  const nearest = toWhole(quotient, 'TIE_AWAY_FROM_ZERO', place);
  return conditional([{ when: call('equal', [call('power', [base, nearest]), x]), then: nearest }], quotient);
};

const nanvl: Adapt = ({ args, place }) => {
  if (args.length !== 2 || !args.every(({ type }) => isNumeric(type))) return undefined;
  const type = commonType(args.map((arg) => asFloat(arg).type))!;
  const [x, fallback] = args.map((arg) => cast(arg, type, place));
  return conditional([{ when: call('is_nan', [x], { place }), then: fallback }], x);
};

/** Adding zero turns -0 into 0. */
const signum: Adapt = ({ args, place }) => {
  if (args.length !== 1 || !isNumeric(args[0].type)) return undefined;
  const sign = call('sign', [asFloat(args[0])], { place });
  return call('add', [sign, cast(literal(0, FP64), sign.type)], { place });
};

const ofIntegers: Adapt = ({ args, place }, site) => ({ args: args.map((arg) => site.cast(arg, I64, place)) });

const ofIntegersOrDecimals: Adapt = (invocation, site) =>
  invocation.args.some(({ type }) => type.kind === 'decimal')
    ? { args: coercedArguments(invocation, 'comparison', site), declared: undefined }
    : ofIntegers(invocation, site);

export const NUMBER_FUNCTIONS: Meanings = {
  ...ARITHMETIC,
  ...COMPARISONS,
  ...ROUNDING,
  ...TYPE_FUNCTIONS,
  factorial: { name: 'factorial', adapt: ofIntegers },
  gcd: { name: 'gcd', adapt: ofIntegersOrDecimals },
  lcm: { name: 'lcm', adapt: ofIntegersOrDecimals },
  isnan: 'is_nan',
  iszero: { name: 'equal', adapt: ({ args }) => ({ args: [...args, literal(0, simpleType('i32'))] }) },
  'logb log': { name: 'ln', adapt: logarithm },
  nanvl: { name: 'is_nan', adapt: nanvl },
  pi: { name: 'pi', adapt: () => literal(Math.PI, FP64) },
  pow: 'power',
  signum: { name: 'sign', adapt: signum },
  'random rand uuid': { refused: 'it is not deterministic' },
  version: { refused: 'it describes the process that runs the plan' },
  'input_file_name file_row_index': { refused: 'a row does not keep its place in a file' },
};

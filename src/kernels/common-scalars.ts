import type { ScalarFunction } from '../ir/functions.js';
import { assertionFunctions } from './scalar/assertions.js';
import { booleanFunctions } from './scalar/boolean.js';
import { castFunction } from './scalar/cast.js';
import { comparisonFunctions } from './scalar/comparison.js';
import { exactArithmetic } from './scalar/exact-arithmetic.js';
import { extractFunctions } from './scalar/extract.js';
import { floatArithmetic } from './scalar/float-arithmetic.js';
import { matchFunctions } from './scalar/match.js';
import { notNullFunction } from './scalar/not-null.js';
import { roundingFunctions } from './scalar/rounding.js';
import { stringFunctions } from './scalar/string.js';

/** Those that most plans get by with. A worker loads the whole registry only for a plan that calls others. */
export const COMMON_SCALARS: readonly ScalarFunction[] = [
  ...assertionFunctions,
  ...booleanFunctions,
  castFunction,
  ...comparisonFunctions,
  ...exactArithmetic,
  ...extractFunctions,
  ...floatArithmetic,
  ...matchFunctions,
  notNullFunction,
  ...roundingFunctions,
  ...stringFunctions,
];

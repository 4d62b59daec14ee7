import type { Adapt, Meanings } from '../../dialect/profile.js';
import { wholeRounding } from '../../dialect/sql-calls.js';
import { bitwiseIfIntegers } from '../sql-functions.js';

/** It puts the base last, or leaves out a base of 10. Substrait's function tests, and the kernel, put it first. */
const logarithm: Adapt = ({ args }, site) => {
  site.note('functionAlias');
  return args.length === 1 ? { name: 'log10' } : { args: args.toReversed() };
};

export const NUMBER_FUNCTIONS: Meanings = {
  greatest: 'greatest_skip_null',
  least: 'least_skip_null',
  logb: { name: 'logb', adapt: logarithm },
  round: { name: 'round', options: { rounding: ['TIE_AWAY_FROM_ZERO'] }, adapt: wholeRounding },
  xor: { name: 'xor', adapt: bitwiseIfIntegers },
};

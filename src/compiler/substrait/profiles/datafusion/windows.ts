import { literal } from '../../../../ir/expressions.js';
import { toInteger } from '../../../../ir/values.js';
import { I64 } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { unsigned } from './aggregates.js';

/** A null offset is 0, and the default takes the type of the value. */
const shifted: Adapt = ({ args, place, limits }, site) => ({
  args: args.map((arg, i) => {
    if (i === 1 && constantValue(arg, limits) === null) return literal(0n, I64);
    return i === 2 ? site.cast(arg, args[0].type, place) : arg;
  }),
});

/** A negative position counts from the frame's last row, and 0 gives null. */
const nthValue: Adapt = ({ args, options, limits }) => {
  const position = args.length === 2 ? constantValue(args[1], limits) : undefined;
  if (position === undefined || !(Number(position) <= 0)) return undefined;
  if (Number(position) === 0) return { args: [args[0], literal(null, I64)] };
  return { args: [args[0], literal(-toInteger(position), I64)], options: { from: ['LAST'], ...options } };
};

export const WINDOW_FUNCTIONS: Meanings = {
  dense_rank: { name: 'dense_rank', adapt: unsigned },
  first_value: 'first_value',
  lag: { name: 'lag', adapt: shifted },
  last_value: 'last_value',
  lead: { name: 'lead', adapt: shifted },
  nth_value: { name: 'nth_value', adapt: nthValue },
  ntile: { name: 'ntile', adapt: unsigned },
  rank: { name: 'rank', adapt: unsigned },
  row_number: { name: 'row_number', adapt: unsigned },
};

// pyarrow writes a call of a function that Substrait lacks only if it has no options, so each has its default ones.
import { functionTable, type Loss, type Profile } from '../../dialect/profile.js';
import { amongFloats } from '../total-order.js';
import { arrowCast } from './casts.js';
import { NUMBERS } from './numbers.js';
import { TEXT } from './text.js';
import { TIME } from './time.js';

const IF_ELSE: Loss = {
  name: 'if_else',
  message: 'pyarrow writes if_else as case_when. Where the condition is null it gives the last value, and not null',
  expression: ({ case: kind }, bound) =>
    kind === 'ifThen' && bound.kind === 'if' && bound.branches.length === 1 && bound.branches[0].when.type.nullable,
};

export const PROFILE: Profile = {
  title: 'pyarrow',
  traits: { namesArrowFunctions: true, listsMatchNulls: true },
  scalars: functionTable(NUMBERS, TEXT, TIME),
  casts: [arrowCast],
  floatIn: (input, values, limits) => amongFloats(input, values, limits, { options: { negative_zero: ['DISTINCT'] } }),
  losses: [IF_ELSE],
};

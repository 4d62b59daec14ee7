import { literal } from '../../../../ir/expressions.js';
import { isInteger, simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { type Adapt, functionTable, type Profile } from '../../dialect/profile.js';

const fromZero: Adapt = ({ args, place }, site) => {
  if (args.length < 2 || !isInteger(args[1].type)) return undefined;
  site.note('zeroBasedSubstring');
  return { args: args.with(1, call('add', [args[1], literal(1, simpleType('i32'))], { place })) };
};

export const PROFILE: Profile = {
  title: 'Ibis',
  scalars: functionTable({ 'substring substr': { name: 'substring', adapt: fromZero } }),
};

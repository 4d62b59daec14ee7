import { literal } from '../../../../ir/expressions.js';
import { isFloat, isInteger } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { I32, logarithmOrNull, shifted, wrapping } from '../java-functions.js';
import { inTotalOrder } from '../total-order.js';

/** A divisor of 0 gives null, also among floats. */
const division: Adapt = ({ args, stated, place, limits }) => {
  if (args.length !== 2 || stated) return undefined;
  const divisor = constantValue(args[1], limits);
  if (divisor !== undefined && Number(divisor) !== 0) return undefined;
  return { args: [args[0], call('nullif', [args[1], literal(0, I32)], { place })] };
};

/** Of a float it gives a 64-bit integer. */
const whole: Adapt = ({ name, args, declared, place }, site) =>
  args.length === 1 && isFloat(args[0].type) && declared
    ? site.cast(call(name, args, { place }), declared, place)
    : undefined;

/** It takes -0 for 0. */
const atan2: Adapt = ({ args, place }) => ({
  args: args.map((arg) => (isFloat(arg.type) ? call('add', [arg, literal(0, arg.type)], { place }) : arg)),
});

const shift: Adapt = ({ name, args, place }) =>
  args.length === 2 && args.every(({ type }) => isInteger(type)) ? shifted(name, args[0], args[1], place) : undefined;

function each(names: string, adapt: Adapt): Meanings {
  return Object.fromEntries(names.split(' ').map((name) => [name, { name, adapt }]));
}

export const NUMBER_FUNCTIONS: Meanings = {
  ...each('add subtract', wrapping),
  ...each('divide modulus', division),
  ...each('ceil floor', whole),
  ...each('ln log10', logarithmOrNull),
  ...each('atan2', atan2),
  ...each('shift_left shift_right shift_right_unsigned', shift),
  ...each('equal lt lte gt gte', inTotalOrder),
};

import { conditional, literal } from '../../../../ir/expressions.js';
import { isFloat, isInteger } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { I64 } from '../../../../kernels/parameters.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { I32, logarithmOrNull, shifted, wrapping } from '../java-functions.js';

const LARGEST_FACTORIAL = 20;
const POSITIVE_ONLY = { on_domain_error: ['ERROR'], on_log_zero: ['ERROR'] };

/** Calcite takes a power of 0.5. */
const sqrt: Adapt = ({ args }) => {
  if (args.length !== 1 || !isFloat(args[0].type)) return undefined;
  const [x] = args;
  const when = call('equal', [x, literal(-Infinity, x.type)]);
  return { args: [conditional([{ when, then: literal(Infinity, x.type) }], x)] };
};

const factorial: Adapt = ({ args, place }) => {
  if (args.length !== 1 || !isInteger(args[0].type)) return undefined;
  const when = call('between', [args[0], literal(0, I32), literal(LARGEST_FACTORIAL, I32)]);
  return { args: [conditional([{ when, then: cast(args[0], I64, place) }], literal(null, I64))] };
};

/** A negative distance shifts to the right, by its remainder. */
const shiftLeft: Adapt = ({ args, declared, place }) => {
  if (args.length !== 2 || !args.every(({ type }) => isInteger(type))) return undefined;
  const [x, distance] = args;
  const when = call('lt', [distance, literal(0, I32)]);
  const [right, left] = ['shift_right', 'shift_left'].map((name) => shifted(name, x, distance, place));
  return cast(conditional([{ when, then: right }], left), declared ?? x.type, place);
};

export const NUMBER_FUNCTIONS: Meanings = {
  acosh: { name: 'acosh', options: { on_domain_error: ['ERROR'] } },
  atanh: { name: 'atanh', options: { on_domain_error: ['ERROR'] } },
  factorial: { name: 'factorial', adapt: factorial },
  ln: { name: 'ln', options: POSITIVE_ONLY },
  log10: { name: 'log10', options: POSITIVE_ONLY },
  log2: { name: 'log2', adapt: logarithmOrNull },
  negate: { name: 'negate', adapt: wrapping },
  shift_left: { name: 'shift_left', adapt: shiftLeft },
  sqrt: { name: 'sqrt', options: { on_domain_error: ['NAN'] }, adapt: sqrt },
};

/** Calcite casts the quotient of the sum and the count, which drops the further digits. */
const average: Adapt = ({ args, declared, options }) =>
  (declared ?? args.at(0)?.type)?.kind === 'decimal' ? { options: { rounding: ['TRUNCATE'], ...options } } : undefined;

export const AGGREGATES: Meanings = { avg: { name: 'avg', adapt: average } };

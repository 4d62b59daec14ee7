import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isExact, isFloat, isInteger, isNumeric } from '../../../../ir/types.js';
import { FP64, I64 } from '../../../../kernels/parameters.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { type CallFormula, formula, optioned } from '../formula.js';
import { bitwiseIfIntegers } from '../sql-functions.js';

const NULL_FOR_ZERO = { on_division_by_zero: ['NULL'] };
const DOMAIN = { on_domain_error: ['ERROR'] };
const LOGARITHM = { ...DOMAIN, on_log_zero: ['ERROR'] };

export const MODULUS: Meaning = optioned('modulus', { on_domain_error: ['NULL'] }, isExact);

/** NaN has the sign 0. */
export const SIGN: Meaning = formula('sign', (f, x) =>
  isFloat(x.type) ? f.choose(f.call('is_nan', x), literal(0, x.type), f.call('sign', x)) : undefined,
);

export const ROUND: Meaning = formula('round', (f, x, digits = literal(0n, I64)) => rounded(f, x, digits), 2);

/** A float is scaled by a power of ten first, which may move it on to a tie or off one. */
function rounded(f: CallFormula, x: Expression, digits: Expression): Expression | undefined {
  const { declared, stated } = f.invocation;
  if (stated?.rounding) return undefined;
  const count = f.constant(digits);
  if (!isFloat(x.type) || count === 0 || count === 0n) return f.callWith('round', { declared }, x, digits);
  const wide = f.cast(x, FP64);
  const factor = f.call('power', 10, f.call('abs', digits));
  const scaled = (there: string, back: string): Expression =>
    f.call(back, f.call('round', f.call(there, wide, factor), 0n), factor);
  const unlessInfinite = (value: Expression, otherwise: Expression | number): Expression =>
    f.choose(f.call('not', f.call('is_finite', value)), otherwise, value);
  const fine = unlessInfinite(scaled('multiply', 'divide'), wide);
  if (Number(count) > 0) return fine;
  return f.choose(f.call('lt', digits, 0n), unlessInfinite(scaled('divide', 'multiply'), 0), fine);
}

function bitsOf({ kind }: DataType): bigint {
  return BigInt(kind.slice(1));
}

/** A distance that is out of range shifts every bit away, the sign too. */
const shiftRight = formula('shift_right', (f, x, distance) => {
  if (!isInteger(x.type)) return undefined;
  const isOutside = f.call('or', f.call('lt', distance, 0n), f.call('gte', distance, bitsOf(x.type)));
  return f.choose(isOutside, f.call('subtract', x, x), f.call('shift_right', x, distance));
});

const logarithm = formula(
  'logb',
  (f, first, ...[second]) =>
    second
      ? f.callWith('logb', { options: LOGARITHM }, first, second)
      : f.callWith('log10', { options: LOGARITHM }, first),
  2,
);

export const NUMBERS: Meanings = {
  '//': optioned('divide', NULL_FOR_ZERO, isNumeric),
  'modulus mod %': MODULUS,
  'pow ** ^': 'power',
  '@': 'abs',
  ceiling: 'ceil',
  sign: SIGN,
  round: ROUND,
  trunc: formula(
    'round',
    (f, x, digits = literal(0n, I64)) => f.callWith('round', { options: { rounding: ['TRUNCATE'] } }, x, digits),
    2,
  ),
  greatest_common_divisor: 'gcd',
  least_common_multiple: 'lcm',
  sqrt: { name: 'sqrt', options: DOMAIN },
  ln: { name: 'ln', options: LOGARITHM },
  log2: { name: 'log2', options: LOGARITHM },
  log10: { name: 'log10', options: LOGARITHM },
  log: logarithm,
  'factorial !__postfix': formula('factorial', (f, x) =>
    f.callWith('factorial', { declared: f.invocation.declared }, f.call('greatest', x, literal(0, x.type))),
  ),
  '~': 'bitwise_not',
  '<<': 'shift_left',
  '>>': shiftRight,
  xor: { name: 'xor', adapt: bitwiseIfIntegers },
  greatest: 'greatest_skip_null',
  least: 'least_skip_null',
};

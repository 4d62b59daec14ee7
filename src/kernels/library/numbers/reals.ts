import { roundToType } from '../../../values/exact.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { asFloat, FP64, I64, integer, type Parameter } from '../../parameters.js';
import { floatResult } from '../../scalar/elementary.js';
import { MOST_BUCKETS, PLAIN_HYPOTENUSES } from './constants.js';
import { gamma, logGamma } from './gamma.js';

const asDouble: Parameter = { label: 'number', admit: (type) => asFloat.admit(type) && FP64 };

export const realFunctions: readonly ScalarOverload[] = [
  total('pi', [], FP64, () => Math.PI, { summary: "The ratio of a circle's circumference to its diameter." }),
  real('cot', 'The cotangent of an angle in radians.', (x) => 1 / Math.tan(x)),
  real('sec', 'The secant of an angle in radians.', (x) => 1 / Math.cos(x)),
  real('csc', 'The cosecant of an angle in radians.', (x) => 1 / Math.sin(x)),
  real('cbrt', 'The cube root.', Math.cbrt),
  real('expm1', 'The exponential less 1, which is precise near 0.', Math.expm1),
  real('gamma', 'The gamma function, which is the factorial of x - 1 for a whole number.', gamma),
  real('lgamma', 'The natural logarithm of the size of the gamma function.', logGamma),
  real(
    'even',
    'The nearest even number away from zero.',
    (x) => Math.sign(x) * Math.ceil(Math.ceil(Math.abs(x)) / 2) * 2,
  ),
  real('hypot', 'The length of the hypotenuse, without overflow on the way.', hypotenuse, [asFloat, asFloat]),
  scalar({
    name: 'width_bucket',
    summary: 'Which of n equal buckets between two bounds holds a number, from 1, with 0 and n + 1 for those outside.',
    takes: [asDouble, asDouble, asDouble, integer],
    returns: I64,
    nullable: true,
    canFail: false,
    implement:
      () =>
      ([x, first, last, count]) =>
        bucketOf(x as number, first as number, last as number, BigInt(count as number | bigint)),
  }),
];

/** It computes in 64 bits, and rounds once more for an fp32 result. */
function real(
  name: string,
  summary: string,
  apply: (x: number, y: number) => number,
  takes = [asFloat],
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes,
    returns: floatResult,
    canFail: false,
    implement:
      ({ result }) =>
      ([x, y]) =>
        roundToType(apply(x as number, y as number), result),
  });
}

function hypotenuse(x: number, y: number): number {
  const plain = Math.sqrt(x * x + y * y);
  return plain > PLAIN_HYPOTENUSES.min && plain < PLAIN_HYPOTENUSES.max ? plain : Math.hypot(x, y);
}

/** The bounds may descend. Null where they or the count make no buckets. */
function bucketOf(x: number, first: number, last: number, count: bigint): bigint | null {
  const width = last - first;
  if (count <= 0n || count > MOST_BUCKETS || Number.isNaN(x) || !Number.isFinite(width) || width === 0) return null;
  if (width > 0 ? x < first : x > first) return 0n;
  if (width > 0 ? x >= last : x <= last) return count + 1n;
  return BigInt(Math.min(Math.trunc((Number(count) * (x - first)) / width), Number(count))) + 1n;
}

import type { DataType } from '../../../ir/types.js';
import { commonType } from '../../../values/common-type.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { asFloat, BOOL, float, I64 } from '../../parameters.js';
import { NAN_RANK } from './constants.js';

const bits = new DataView(new ArrayBuffer(8));

export const floatBitFunctions: readonly ScalarOverload[] = [
  scalar({
    name: 'float_order',
    summary: 'An integer that compares as a float sorts, so that NaN equals itself and exceeds every number.',
    takes: [float],
    options: { negative_zero: ['EQUAL', 'DISTINCT'] },
    returns: I64,
    canFail: false,
    implement:
      ({ options }) =>
      ([x]) =>
        rankOf(options.negative_zero ? (x as number) : (x as number) + 0),
  }),
  total('signbit', [asFloat], BOOL, (x: number) => x < 0 || Object.is(x, -0), {
    summary: 'Whether a number is negative or -0.',
  }),
  scalar({
    name: 'nextafter',
    summary: 'The float that follows the first in the direction of the second.',
    takes: [asFloat, asFloat],
    unify: (args) => args.map(() => commonType(args)!),
    returns: ({ args }) => args[0],
    canFail: false,
    implement:
      ({ result }) =>
      ([x, toward]) =>
        nextAfter(x as number, toward as number, result),
  }),
];

function rankOf(x: number): bigint {
  if (Number.isNaN(x)) return NAN_RANK;
  bits.setFloat64(0, Math.abs(x));
  return x < 0 || Object.is(x, -0) ? ~bits.getBigInt64(0) : bits.getBigInt64(0);
}

function nextAfter(x: number, toward: number, { kind }: DataType): number {
  if (Number.isNaN(x) || Number.isNaN(toward)) return NaN;
  if (x === toward) return toward;
  if (x === 0) return Math.sign(toward) * (kind === 'fp32' ? 2 ** -149 : Number.MIN_VALUE);
  const step = x < toward === x > 0 ? 1 : -1;
  if (kind === 'fp32') {
    bits.setFloat32(0, x);
    bits.setInt32(0, bits.getInt32(0) + step);
    return bits.getFloat32(0);
  }
  bits.setFloat64(0, x);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(step));
  return bits.getFloat64(0);
}

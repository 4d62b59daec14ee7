import { MillraceError } from '../../../ir/errors.js';
import { type DataType, isFloat, simpleType } from '../../../ir/types.js';
import { fromInteger, toInteger } from '../../../ir/values.js';
import { commonType } from '../../../values/common-type.js';
import { absolute, fitter, roundToType } from '../../../values/exact.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { exact, integer, numeric } from '../../parameters.js';
import { widthOf } from '../../scalar/bitwise.js';

const I8 = simpleType('i8');

export const integerFunctions: readonly ScalarOverload[] = [
  divisibility('gcd', 'The greatest common divisor, which is never negative.', greatestDivisor),
  divisibility('lcm', 'The least common multiple, which is never negative.', (x, y) =>
    x === 0n ? 0n : absolute((x / greatestDivisor(x, y)) * y),
  ),
  scalar({
    name: 'pmod',
    summary: 'The remainder of a division, which is not negative where the divisor is positive.',
    takes: [numeric, numeric],
    unify: inOneType,
    options: { on_division_by_zero: ['ERROR', 'NULL'] },
    returns: ({ args }) => args[0],
    nullable: ({ args, options }) => 'on_division_by_zero' in options || args.some(({ nullable }) => nullable),
    canFail: ({ options }) => !options.on_division_by_zero,
    implement:
      ({ result, options }) =>
      ([x, y]) => {
        if (Number(y) === 0) {
          if (options.on_division_by_zero) return null;
          throw new MillraceError('execution', 'division by zero');
        }
        if (isFloat(result)) {
          const [rest, divisor] = [(x as number) % (y as number), y as number];
          return rest < 0 ? roundToType(rest + divisor, result) % divisor : rest;
        }
        const [rest, divisor] = [toInteger(x) % toInteger(y), toInteger(y)];
        return fromInteger(rest < 0n && divisor > 0n ? rest + divisor : rest, result);
      },
  }),
  scalar({
    name: 'bit_count',
    summary: 'How many bits of an integer are set, in the width of its type.',
    takes: [integer],
    returns: I8,
    canFail: false,
    implement: ({ args: [type] }) => {
      const width = widthOf(type);
      return ([x]) => BigInt.asUintN(width, toInteger(x)).toString(2).replaceAll('0', '').length;
    },
  }),
];

function divisibility(name: string, summary: string, apply: (x: bigint, y: bigint) => bigint): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: [exact, exact],
    unify: inOneType,
    returns: ({ args }) => args[0],
    canFail: true,
    implement: ({ result }) => {
      const fit = fitter(name, result);
      return ([x, y]) => fit(apply(toInteger(x), toInteger(y)));
    },
  });
}

function greatestDivisor(x: bigint, y: bigint): bigint {
  return y === 0n ? absolute(x) : greatestDivisor(y, x % y);
}

function inOneType(args: readonly DataType[]): readonly DataType[] {
  const type = commonType(args)!;
  return args.map(() => type);
}

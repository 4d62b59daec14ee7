import { MillraceError } from '../../ir/errors.js';
import { type DataType, isExact, isInteger, rangeOf, scaleOf } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { commonType } from '../../values/common-type.js';
import { fitter } from '../../values/exact.js';
import { scalar, type ScalarOverload } from '../define.js';
import { integer, matching } from '../parameters.js';

const wholeNumber = matching('integer or decimal of scale 0', (type) => isExact(type) && scaleOf(type) === 0);

/** All work on two's complement. A shift by the width or more moves every bit out. */
export const bitwiseFunctions: readonly ScalarOverload[] = [
  combination('bitwise_and', (x, y) => x & y),
  combination('bitwise_or', (x, y) => x | y),
  combination('bitwise_xor', (x, y) => x ^ y),
  scalar({
    name: 'bitwise_not',
    takes: [integer],
    returns: ({ args }) => args[0],
    canFail: false,
    implement: ({ result }) => {
      const wrap = fitter('bitwise_not', result, 'SILENT');
      return ([x]) => wrap(~toInteger(x));
    },
  }),
  shift('shift_left', (x, count) => x << count),
  shift('shift_right', (x, count) => x >> count),
  shift('shift_right_unsigned', (x, count, width) => BigInt.asUintN(width, x) >> count),
];

/** The bits of an integer type. */
export function widthOf(type: DataType): number {
  const { min, max } = rangeOf(type)!;
  return (max - min).toString(2).length;
}

function combination(name: string, apply: (x: bigint, y: bigint) => bigint): ScalarOverload {
  return scalar({
    name,
    takes: [wholeNumber, wholeNumber],
    returns: ({ args }) => commonType(args),
    // 9 | 6 needs a second digit.
    canFail: ({ result }) => !isInteger(result),
    implement: ({ result }) => {
      const fit = fitter(name, result);
      return ([x, y]) => fit(apply(toInteger(x), toInteger(y)));
    },
  });
}

function shift(name: string, apply: (x: bigint, count: bigint, width: number) => bigint): ScalarOverload {
  return scalar({
    name,
    takes: [integer, integer],
    returns: ({ args }) => args[0],
    canFail: ({ args }) => rangeOf(args[1])!.min < 0n,
    implement: ({ result }) => {
      const [wrap, width] = [fitter(name, result, 'SILENT'), widthOf(result)];
      return ([x, given]) => {
        const count = Number(given);
        if (count < 0) throw new MillraceError('execution', `${name} cannot shift by ${toInteger(given)} bits`);
        return wrap(apply(toInteger(x), BigInt(Math.min(count, width)), width));
      };
    },
  });
}

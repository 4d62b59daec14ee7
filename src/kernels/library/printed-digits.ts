import { scaleOf } from '../../ir/types.js';
import { absolute } from '../../values/exact.js';
import { parseDecimal } from '../../values/text-parser.js';
import { scalar, type ScalarOverload, total } from '../define.js';
import { asFloat, FP64, integer, ofKind, STRING } from '../parameters.js';

export const PRINTED_DIGIT_SCALARS: readonly ScalarOverload[] = [
  total('round_printed', [asFloat, integer], FP64, roundPrinted, {
    summary: 'Rounds the digits that a float prints with to so many places, with ties away from zero.',
  }),
  scalar({
    name: 'format_scientific',
    summary: 'All the digits of a decimal, with one before the point and an exponent, as in 1.50E-7.',
    takes: [ofKind('decimal')],
    returns: STRING,
    canFail: false,
    implement:
      ({ args: [type] }) =>
      ([x]) =>
        formatScientific(x as bigint, scaleOf(type)),
  }),
];

function roundPrinted(x: number, places: number | bigint): number {
  // There are no digits for what is not finite, or for more places than a float has.
  const digits = parseDecimal(String(x), Number(places));
  return digits === undefined ? x : digits === 0n ? 0 : Number(`${digits}e${-places}`);
}

function formatScientific(unscaled: bigint, scale: number): string {
  const digits = String(absolute(unscaled));
  const exponent = digits.length - 1 - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.replace(/^\d(?=\d)/, '$&.')}E${exponent < 0 ? '' : '+'}${exponent}`;
}

import { type ScalarOverload, scalar } from '../../define.js';
import { float, STRING } from '../../parameters.js';

export const POSITIONAL_TEXT: ScalarOverload = scalar({
  name: 'positional_text',
  summary: 'The shortest digits that identify a float, with no exponent, and with no point if it is whole.',
  takes: [float],
  returns: STRING,
  canFail: false,
  implement:
    ({ args: [type] }) =>
    ([x]) =>
      positional(x as number, type.kind === 'fp32'),
});

function positional(x: number, isSingle: boolean): string {
  if (Number.isNaN(x)) return 'NaN';
  if (x < 0 || Object.is(x, -0)) return `-${positional(-x, isSingle)}`;
  if (x === Infinity) return 'inf';
  let decimals = 0;
  while (isSingle && Math.fround(Number(x.toExponential(decimals))) !== x) decimals++;
  const [significand, exponent] = x.toExponential(isSingle ? decimals : undefined).split('e');
  const [digits, whole] = [significand.replace('.', ''), Number(exponent) + 1];
  if (whole <= 0) return `0.${'0'.repeat(-whole)}${digits}`;
  return digits.length <= whole ? digits.padEnd(whole, '0') : `${digits.slice(0, whole)}.${digits.slice(whole)}`;
}

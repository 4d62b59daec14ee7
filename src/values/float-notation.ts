import type { DataType } from '../ir/types.js';

/** A way to write the shortest digits of a float. A whole number without an exponent ends in `.0`. */
export interface FloatNotation {
  readonly name: string;
  /** The places of the point, counted from before the first digit, that need no exponent. */
  readonly plain: { readonly min: number; readonly max: number };
  /** What comes before a positive and a negative exponent. */
  readonly marks: readonly [positive: string, negative: string];
  readonly exponentDigits: 1 | 2;
  /** Whether a single digit before an exponent gets `.0`. */
  readonly keepsPoint: boolean;
  readonly infinity: string;
  readonly nan: string;
}

/** That of a cast. */
export const JAVASCRIPT: FloatNotation = {
  name: 'JavaScript',
  plain: { min: -5, max: 21 },
  marks: ['e+', 'e-'],
  exponentDigits: 1,
  keepsPoint: false,
  infinity: 'Infinity',
  nan: 'NaN',
};

const RYU: FloatNotation = {
  ...JAVASCRIPT,
  name: 'Ryu',
  plain: { min: -4, max: 16 },
  marks: ['e', 'e-'],
  infinity: 'inf',
};
const RYU_FP32: FloatNotation = { ...RYU, name: 'RyuFp32', plain: { min: -5, max: 13 } };

const NOTATIONS: Readonly<Record<string, FloatNotation>> = {
  RYU,
  PYTHON: {
    ...JAVASCRIPT,
    name: 'Python',
    plain: { min: -3, max: 16 },
    exponentDigits: 2,
    infinity: 'inf',
    nan: 'nan',
  },
  JAVA: { ...JAVASCRIPT, name: 'Java', plain: { min: -2, max: 7 }, marks: ['E', 'E-'], keepsPoint: true },
  ARROW: { ...JAVASCRIPT, name: 'Arrow', plain: { min: -5, max: 10 }, infinity: 'inf', nan: 'nan' },
};

/** The first is the default. */
export const NOTATION_NAMES = Object.keys(NOTATIONS);

export function notationFor({ kind }: DataType, name = 'RYU'): FloatNotation {
  return name === 'RYU' && kind === 'fp32' ? RYU_FP32 : NOTATIONS[name];
}

export type DecimalMark = '.' | ',';

const spelling = (mark: string, group: string): RegExp =>
  new RegExp(
    `^([+\\u2212-]?)(?=[${mark}]?\\d)` +
      `(\\d*|[1-9]\\d{0,2}([${group} '\\u2019\\u00a0\\u2009\\u202f])(?:(?:\\d{3}\\3)*|(?:\\d\\d\\3)+)\\d{3})` +
      `(?:[${mark}](\\d*))?([eE][+-]?\\d+)?$`,
  );
const SPELLINGS = { '.': spelling('.', ','), ',': spelling(',', '.') };
/** `(17.75)` and `17.75-`. */
const LEDGER_NEGATIVE = /^\((\d.*)\)$|^(\d.*)-$/;

export const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;

/** A number as a cast reads it: with a point, and without separators of thousands. */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  const match = SPELLINGS[mark].exec(text.replace(LEDGER_NEGATIVE, '-$1$2'));
  if (!match) return undefined;
  const [, sign, whole, group, fraction, exponent = ''] = match;
  const digits = group ? whole.replaceAll(group, '') : whole;
  return `${sign === '\u2212' ? '-' : sign}${digits}${fraction === undefined ? '' : `.${fraction}`}${exponent}`;
}

/** Whether a plain number has no fraction other than zeros. */
export function isWhole(plain: string): boolean {
  const [, whole, fraction, exponent = '0'] = /^[+-]?(\d*)\.?(\d*)(?:e(.+))?$/i.exec(plain)!;
  return !/[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
}

export function fitsI64(plain: string): boolean {
  return /^-?\d+$/.test(plain) && (plain.length < 19 || BigInt.asIntN(64, BigInt(plain)) === BigInt(plain));
}

/** Whether the nearest double gives back every digit of a plain number. */
export function fitsDouble(plain: string): boolean {
  if (plain.length <= 15 && !/e/i.test(plain)) return true;
  // A long run of digits is more likely an identifier than a measure.
  if (/^[+-]?\d{16,}$/.test(plain)) return false;
  const digitsOf = (text: string): string => text.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  const value = Number(plain);
  const digits = digitsOf(plain);
  if (digits === '') return true;
  if (digits.length > 21 || !Number.isFinite(value)) return false;
  const shortest = digitsOf(String(value)).padEnd(digits.length, '0');
  return shortest === digits || digitsOf(value.toPrecision(digits.length)) === digits;
}

/** Whether reading this as a number would spoil it: `007`, `+4930123`, `12E3`, `(1)`, or a network address. */
export function isCode(text: string): boolean {
  return /^[-\u2212(]?0\d|^\(\d+\)$|^\d+-$|^\+\d[\d ]{6,}$|^\d+e\d+$|^\d{1,3}(\.[0-2]\d\d){3}$/i.test(text);
}

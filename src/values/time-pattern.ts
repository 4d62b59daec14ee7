import { MillraceError } from '../ir/errors.js';

/** One `%` conversion of a strftime or strptime format. */
export interface Directive {
  readonly letter: string;
  /** `-`, `_` or `0` for the padding, `^` for upper case, `:` for a colon in an offset, or empty. */
  readonly flag: string;
}

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** As in the C locale. */
const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  h: '%b',
  n: '\n',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  t: '\t',
  T: '%H:%M:%S',
  x: '%m/%d/%y',
  X: '%H:%M:%S',
};

/** A way to write formats. */
export interface PatternSyntax {
  /** Global. It matches plain text, or a conversion with its flag and its letter as groups. */
  readonly tokens: RegExp;
  readonly shorthands: Readonly<Record<string, string>>;
}

export const C_SYNTAX: PatternSyntax = { tokens: /%([-_0^:]?)[EO]?(.?)|[^%]+/gsu, shorthands: SHORTHANDS };

/** Splits a format into plain text and what `translate` makes of each conversion. */
export function splitPattern<T>(
  format: string,
  translate: (directive: Directive) => T | undefined,
  syntax = C_SYNTAX,
): (string | T)[] {
  return [...format.matchAll(syntax.tokens)].flatMap(([text, flag, letter]): (string | T)[] => {
    if (letter === undefined) return [text];
    if (letter === '%') return ['%'];
    if (letter in syntax.shorthands) return splitPattern(syntax.shorthands[letter], translate, syntax);
    const part = translate({ letter, flag });
    if (part !== undefined) return [part];
    throw new MillraceError('execution', `unknown conversion "${text}" in the time format ${quoted(format)}`);
  });
}

/** Keeps what was made of the last format, which is nearly always that of the next row too. */
export function keepingLast<T>(compile: (format: string) => T): (format: string) => T {
  let last: { format: string; compiled: T } | undefined;
  return (format) => {
    if (last?.format !== format) last = { format, compiled: compile(format) };
    return last.compiled;
  };
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}

// Each code point is mapped alone and to one code point of the same plane. Lengths and positions therefore
// survive, as the catalogue's `fixedchar<L>` results require: the upper case of `ß` is `ß`, not `SS`.
import type { FunctionOptions } from '../../ir/functions.js';

export type TextMap = (text: string) => string;

export interface Casing {
  readonly lower: TextMap;
  readonly upper: TextMap;
  /** The form that starts a word. It differs from the upper case for digraphs and in Georgian. */
  readonly title: TextMap;
  readonly swap: TextMap;
}

/** A word is a run of letters, marks and digits. */
export const WORDS = /[\p{L}\p{M}\p{N}]+/gu;

/** The words that a title leaves in lower case, unless they come first. */
export const ARTICLES = ['a', 'an', 'the'];

/** The only code points that any of these maps changes. */
export const CASED_LETTERS = /\p{Changes_When_Casemapped}/gu;

const NON_ASCII = /[\u0080-\uffff]/;

const ASCII_CASING: Casing = {
  lower: (text) => text.replace(/[A-Z]+/g, (run) => run.toLowerCase()),
  upper: (text) => text.replace(/[a-z]+/g, (run) => run.toUpperCase()),
  title: (text) => ASCII_CASING.upper(text),
  swap: (text) => swapCase(text, ASCII_CASING),
};

const UNICODE_CASING: Casing = {
  lower: eachLetter(lowerLetter, (text) => text.toLowerCase()),
  upper: eachLetter(upperLetter, (text) => text.toUpperCase()),
  title: eachLetter(titleLetter, (text) => text.toUpperCase()),
  swap: (text) => swapCase(text, UNICODE_CASING),
};

const foldUnicode = eachLetter(
  (letter) => (letter === 'İ' || letter === 'ı' ? letter : lowerLetter(upperLetter(letter))),
  (text) => text.toLowerCase(),
);

/** By the `char_set` option. */
export function casing(charSet: string | undefined): Casing {
  return charSet === 'ASCII_ONLY' ? ASCII_CASING : UNICODE_CASING;
}

export function isFullMapping({ mapping, char_set }: FunctionOptions): boolean {
  return mapping === 'FULL' && char_set === undefined;
}

/** Makes equal the texts that the `case_sensitivity` option does not tell apart. ASCII folds to lower case. */
export function caseFolder(sensitivity: string | undefined): TextMap {
  if (sensitivity === undefined) return (text) => text;
  return sensitivity === 'CASE_INSENSITIVE_ASCII' ? ASCII_CASING.lower : foldUnicode;
}

function eachLetter(mapLetter: TextMap, mapAscii: TextMap): TextMap {
  return (text) => (NON_ASCII.test(text) ? text.replace(CASED_LETTERS, mapLetter) : mapAscii(text));
}

function swapCase(text: string, { lower, upper }: Casing): string {
  return Array.from(text, (letter) => (lower(letter) === letter ? upper(letter) : lower(letter))).join('');
}

/** Only `İ` has a longer lower case, which starts with its simple one. */
function lowerLetter(letter: string): string {
  return letter.toLowerCase().slice(0, letter.length);
}

function upperLetter(letter: string): string {
  const upper = letter.toUpperCase();
  return upper.length === letter.length ? upper : letter;
}

function titleLetter(letter: string): string {
  const digraph = ['Ǆǅǆ', 'Ǉǈǉ', 'Ǌǋǌ', 'Ǳǲǳ'].find((forms) => forms.includes(letter));
  return digraph?.[1] ?? (/\p{Changes_When_Titlecased}/u.test(letter) ? upperLetter(letter) : letter);
}

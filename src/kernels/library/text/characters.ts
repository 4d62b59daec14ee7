import { MillraceError } from '../../../ir/errors.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { integer, STRING, text } from '../../parameters.js';
import { I32, type Integer } from './parameters.js';

/** The runs of characters that are words, by the option `words`. */
export const WORD_RUNS = { ALPHANUMERIC: /[\p{Alphabetic}\p{N}]+/gu, SPACED: /[^ ]+/gu };

/** The digit of each letter. A vowel, 0, parts two equal digits, and H and W, 7, do not. */
export const SOUNDEX_CODES = '01230127022455012623017202';

export const CHARACTER_FUNCTIONS: readonly ScalarOverload[] = [
  total('ascii', [text], I32, (input: string) => input.codePointAt(0) ?? 0, {
    summary: 'The code point of the first character, or 0 for empty text.',
  }),
  total('unicode', [text], I32, (input: string) => input.codePointAt(0) ?? -1, {
    summary: 'The code point of the first character, or -1 for empty text.',
  }),
  total('chr', [integer], STRING, character, { summary: 'The character with a code point.', canFail: true }),
  total('translate', [text, text, text], STRING, translate, {
    summary:
      'The text with each character of one list changed to that at its place in another, or dropped if there is none.',
  }),
  scalar({
    name: 'capitalize_words',
    summary:
      "The text with each word's first character in upper case and the others in lower case, by their full mappings.",
    takes: [text],
    returns: STRING,
    options: { words: Object.keys(WORD_RUNS) },
    canFail: false,
    implement:
      ({ options }) =>
      ([input]) =>
        capitalizeWords(input as string, options.words ? WORD_RUNS.SPACED : WORD_RUNS.ALPHANUMERIC),
  }),
  total('strip_accents', [text], STRING, (input: string) => input.normalize('NFD').replace(/\p{M}/gu, '').normalize(), {
    summary: 'The text without its combining marks, composed or not.',
  }),
  total('nfc_normalize', [text], STRING, (input: string) => input.normalize(), {
    summary: "The text in Unicode's composed normal form.",
  }),
  total('nfkc_normalize', [text], STRING, (input: string) => input.normalize('NFKC'), {
    summary: "The text in Unicode's composed normal form, with ligatures and other compatibility forms replaced.",
  }),
  total('soundex', [text], STRING, soundex, {
    summary: 'The American Soundex code of a name, or the text itself unless it starts with an ASCII letter.',
  }),
];

function character(point: Integer): string {
  if (point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff)) return String.fromCodePoint(Number(point));
  throw new MillraceError('execution', `no character has the code point ${point}`);
}

function translate(input: string, from: string, to: string): string {
  const changes = translation(from, to);
  return Array.from(input, (each) => changes.get(each) ?? each).join('');
}

/** A character's first place in `from` counts. */
export function translation(from: string, to: string): Map<string, string> {
  const targets = Array.from(to);
  return new Map(Array.from(from, (each, i) => [each, targets[i] ?? ''] as const).reverse());
}

function capitalizeWords(input: string, words: RegExp): string {
  // A letter at a time, so that no sigma is final.
  return input.replace(words, (word) =>
    Array.from(word, (letter, i) => (i === 0 ? letter.toUpperCase() : letter.toLowerCase())).join(''),
  );
}

function soundex(input: string): string {
  if (!/^[A-Za-z]/.test(input)) return input;
  const digitOf = (letter: string): string =>
    /[A-Za-z]/.test(letter) ? SOUNDEX_CODES[(letter.charCodeAt(0) & 0x1f) - 1] : '0';
  let [code, last] = [input[0].toUpperCase(), digitOf(input[0])];
  for (let at = 1; at < input.length && code.length < 4; at++) {
    const digit = digitOf(input[at]);
    if (digit === '7') continue;
    if (digit !== '0' && digit !== last) code += digit;
    last = digit;
  }
  return code.padEnd(4, '0');
}

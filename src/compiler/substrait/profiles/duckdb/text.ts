import type { Expression } from '../../../../ir/expressions.js';
import { simpleType } from '../../../../ir/types.js';
import { STRING } from '../../../../kernels/parameters.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { type CallFormula, formula, type Formula } from '../formula.js';

/** Unicode's space separators. */
const SPACES = ' \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000';

const IN_BYTES = { unit: ['BYTE'] };

/** The library that DuckDB and Arrow share has a capital for ß. */
export function upperCase(f: Formula, text: Expression): Expression {
  return f.call('replace', f.call('upper', text), 'ß', 'ẞ');
}

export const UPPER: Meaning = formula('upper', (f, text) => (f.invocation.stated ? undefined : upperCase(f, text)));

export function trimming(characters: string): Meanings {
  const trim = (name: string): Meaning => formula(name, (f, text) => f.call(name, text, characters));
  return { trim: trim('trim'), ltrim: trim('ltrim'), rtrim: trim('rtrim') };
}

/** A negative length takes the characters before the start. */
export function substringOf(f: CallFormula, text: Expression, start: Expression, length: Expression): Expression {
  const forward = f.call('substring', text, start, length);
  if (Number(f.constant(length) ?? -1) >= 0) return forward;
  const bounds = [text, f.call('add', start, length), f.call('negate', length)];
  const fromLeft = f.callWith('substring', { options: { negative_start: ['LEFT_OF_BEGINNING'] } }, ...bounds);
  const backward = f.choose(f.call('lt', start, 0n), f.call('substring', ...bounds), fromLeft);
  return f.choose(f.call('lt', length, 0n), backward, forward);
}

/** Both ends are included, and a negative one counts from the end. */
export function sliceOfText(f: Formula, text: Expression, from: Expression, to: Expression): Expression {
  const position = (x: Expression): Expression =>
    f.choose(f.call('lt', x, 0n), f.call('add', f.call('add', x, 1n), f.call('char_length', text)), x);
  const first = f.call('greatest', position(from), 1n);
  return f.call('substring', text, first, f.call('add', f.call('subtract', position(to), first), 1n));
}

export const TEXT: Meanings = {
  'upper ucase': UPPER,
  lcase: 'lower',
  ...trimming(SPACES),
  'substring substr': formula('substring', (f, text, start, length) =>
    f.invocation.stated ? undefined : substringOf(f, text, start, length),
  ),
  'instr position': 'strpos',
  '^@ prefix': 'starts_with',
  ord: 'unicode',
  to_hex: 'hex',
  to_binary: 'bin',
  to_base64: 'base64',
  from_hex: 'unhex',
  from_binary: 'unbin',
  encode: formula('cast', (f, text) => f.cast(text, simpleType('binary'))),
  decode: formula('cast', (f, bytes) => f.cast(bytes, STRING)),
  'levenshtein editdist3': { name: 'levenshtein', options: IN_BYTES },
  'hamming mismatches': { name: 'hamming', options: IN_BYTES },
  ...Object.fromEntries(
    ['damerau_levenshtein', 'jaro_similarity', 'jaro_winkler_similarity', 'jaccard'].map((name) => [
      name,
      { name, options: IN_BYTES },
    ]),
  ),
  suffix: 'ends_with',
  'split str_split string_to_array': 'string_split',
};

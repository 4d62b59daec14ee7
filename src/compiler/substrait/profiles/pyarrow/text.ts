import type { Expression } from '../../../../ir/expressions.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { UPPER, upperCase } from '../duckdb/text.js';
import { formula, type Formula } from '../formula.js';

const ASCII_ONLY = { char_set: ['ASCII_ONLY'] };
const ASCII_SPACES = ' \t\n\v\f\r';
const SPACES = `${ASCII_SPACES}\x1c\x1d\x1e\x1f\x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000`;

/** What the whole text must match, for each `is_` test. */
const TESTS = {
  ascii_is_alnum: '[[:alnum:]]+',
  ascii_is_alpha: '[[:alpha:]]+',
  ascii_is_decimal: '[0-9]+',
  ascii_is_lower: '[^A-Z]*[a-z][^A-Z]*',
  ascii_is_upper: '[^a-z]*[A-Z][^a-z]*',
  ascii_is_printable: '[ -~]*',
  ascii_is_space: '[[:space:]]+',
  string_is_ascii: '[[:ascii:]]*',
  utf8_is_alnum: String.raw`[\pL\pN]+`,
  utf8_is_alpha: String.raw`\pL+`,
  utf8_is_decimal: String.raw`\p{Nd}+`,
  utf8_is_numeric: String.raw`\pN+`,
  utf8_is_lower: String.raw`[^\p{Lu}\p{Lt}]*\p{Ll}[^\p{Lu}\p{Lt}]*`,
  utf8_is_upper: String.raw`[^\p{Ll}\p{Lt}]*\p{Lu}[^\p{Ll}\p{Lt}]*`,
  utf8_is_space: `[${SPACES}]+`,
};

const capitalize = (upper: (f: Formula, text: Expression) => Expression, options = {}): Meaning =>
  formula('capitalize', (f, text) =>
    f.call(
      'concat',
      upper(f, f.call('left', text, 1n)),
      f.callWith('lower', { options }, f.call('substring', text, 2n)),
    ),
  );

/** The last argument is the separator, and any null gives null. */
const join = formula(
  'concat',
  (f, first, ...rest) =>
    rest.length === 0
      ? undefined
      : f.call(
          'concat',
          first,
          ...rest.slice(0, -1).flatMap((part) => [rest.at(-1)!, part]),
          f.call('left', rest.at(-1)!, 0n),
        ),
  Infinity,
);

export const TEXT: Meanings = {
  utf8_upper: UPPER,
  utf8_capitalize: capitalize(upperCase),
  ascii_capitalize: capitalize((f, text) => f.callWith('upper', { options: ASCII_ONLY }, text), ASCII_ONLY),
  ascii_reverse: 'reverse',
  binary_length: 'octet_length',
  binary_join_element_wise: join,
  ...Object.fromEntries(['lower', 'upper', 'swapcase'].map((name) => [`ascii_${name}`, { name, options: ASCII_ONLY }])),
  ...Object.fromEntries(
    ['trim', 'ltrim', 'rtrim'].flatMap((name) => [
      [`ascii_${name}_whitespace`, formula(name, (f, text) => f.call(name, text, ASCII_SPACES))],
      [`utf8_${name}_whitespace`, formula(name, (f, text) => f.call(name, text, SPACES))],
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(TESTS).map(([name, pattern]) => [
      name,
      formula('regexp_like', (f, text) => f.call('regexp_like', text, `^${pattern}$`)),
    ]),
  ),
};

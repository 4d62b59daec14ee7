// LIKE, GLOB and regular expressions.
import type { Expression } from '../../../../ir/expressions.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { type CallFormula, type Compose, formula, type Operand } from '../formula.js';

/** Its `m` is not the multiline mode: like `n` and `p`, it only keeps a dot from matching a line break. */
const FLAGS: Readonly<Record<string, Invocation['options']>> = {
  c: { case_sensitivity: ['CASE_SENSITIVE'] },
  i: { case_sensitivity: ['CASE_INSENSITIVE'] },
  s: { dotall: ['DOTALL_ENABLED'] },
  ...Object.fromEntries(['m', 'n', 'p'].map((flag) => [flag, { dotall: ['DOTALL_DISABLED'] }])),
  g: {},
  l: {},
};

export const RE2: Invocation['options'] = { empty_match: ['NOT_AFTER_MATCH'] };

interface Regex {
  readonly pattern: Operand;
  readonly options: Invocation['options'];
  readonly isGlobal: boolean;
}

const escaped = (text: string): string => text.replace(/[\\^$.|?*+()[\]{}]/g, '\\$&');

function regexOf(f: CallFormula, pattern: Expression, flags: Expression | undefined): Regex {
  const letters = flags ? Array.from(f.constantText(flags, 'list of flags').replace(/\s/g, '')) : [];
  if (flags) f.site.note('sqlStrings');
  const options = letters.reduce((all, flag) => ({ ...all, ...(FLAGS[flag] ?? f.refuse(`with the flag ${flag}`)) }), {
    ...RE2,
    ...f.invocation.options,
  });
  const isLiteral = letters.includes('l');
  return {
    pattern: isLiteral ? escaped(f.constantText(pattern, 'pattern')) : pattern,
    options,
    isGlobal: letters.includes('g'),
  };
}

/** A function of a text and a pattern, whose argument at `position` is its flags. */
const flagged = (name: string, position: number): Meaning =>
  formula(
    name,
    (f, text, given, ...rest) => {
      const more = rest.slice(0, position - 2);
      if (more[0]?.type.kind === 'list') return f.refuse('with names for its groups');
      const { pattern, options } = regexOf(f, given, rest.at(position - 2));
      return f.callWith(name, { options }, text, pattern, ...more);
    },
    position + 1,
  );

/** It has no `$1` for a group. */
export function replaced(f: CallFormula, text: Expression, regex: Regex, replacement: Expression): Expression {
  f.site.note('sqlStrings');
  const { pattern, options, isGlobal } = regex;
  const template = f.call('replace', replacement, '$', '$$');
  return f.callWith('regexp_replace', { options }, text, pattern, template, 1n, isGlobal ? 0n : 1n);
}

const replace = formula(
  'regexp_replace',
  (f, text, pattern, replacement, ...[flags]) => replaced(f, text, regexOf(f, pattern, flags), replacement),
  4,
);

const glob = formula('regexp_like', (f, text, pattern) => {
  const body = f.constantText(pattern, 'pattern').replace(/\[(!?)(.[^\]]*)\]|\\(.)|./gsu, (all, not, set, plain) => {
    if (set) return `[${not ? '^' : ''}${(set as string).replace(/[\\^[\]]/g, '\\$&')}]`;
    if (all === '[' || all === '\\') return f.refuse('with an unfinished pattern');
    return all === '*' ? '.*' : all === '?' ? '.' : escaped((plain as string | undefined) ?? all);
  });
  return f.call('regexp_like', text, `(?s)^${body}$`);
});

const like: Compose = (f, text, pattern, ...escape) => f.call('like', text, pattern, ...escape);

/** It compares in lower case, which is not quite the same as ignoring case. */
const ilike: Compose = (f, text, pattern, ...escape) =>
  f.call('like', f.call('lower', text), f.call('lower', pattern), ...escape);

const negated = (test: Compose): Meaning =>
  formula('like', (f, text, pattern, ...escape) => f.call('not', test(f, text, pattern, ...escape)!), 3);

export const PATTERNS: Meanings = {
  like_escape: 'like',
  '~~* ilike_escape': formula('like', ilike, 3),
  '!~~ not_like_escape': negated(like),
  '!~~* not_ilike_escape': negated(ilike),
  '~~~': glob,
  'regexp_like regexp_matches': flagged('regexp_like', 2),
  regexp_full_match: flagged('regexp_full_match', 2),
  regexp_replace: replace,
  regexp_extract: flagged('regexp_extract', 3),
  regexp_extract_all: flagged('regexp_extract_all', 3),
  'regexp_split_to_array str_split_regex string_split_regex': flagged('regexp_string_split', 2),
};

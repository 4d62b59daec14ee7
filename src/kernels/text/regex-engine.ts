// All that needs re2js, which a browser loads on demand.
import { RE2JS, RE2JSException } from 're2js';
import { MillraceError } from '../../ir/errors.js';
import type { FunctionOptions } from '../../ir/functions.js';
import { skipCodePoints } from '../../values/code-points.js';
import { splitAtLookahead } from './lookahead.js';
import { nfaOf, type Program } from './nfa.js';
import type { Match, Regex } from './regex.js';
import { searchByThreads } from './thread-search.js';

export function regexOf(pattern: string, options: FunctionOptions): Regex {
  const split = splitAtLookahead(pattern);
  // An empty group marks where the match really ends.
  const marker = split ? compile(split.before, pattern, options).groupCount() + 1 : Infinity;
  const compiled = compile(split ? `${split.before}()${split.ahead}` : pattern, pattern, options);
  const groupCount = compiled.groupCount() - (split ? 1 : 0);
  const hasUnicodeWords = options.word_boundary === 'UNICODE' && /\\b/i.test(pattern);
  const program = { compiled, marker, hasUnicodeWords, skipsAbutting: options.empty_match === 'NOT_AFTER_MATCH' };
  const search = hasUnicodeWords ? ownSearch(program, pattern, groupCount) : librarySearch(program);
  return {
    ...program,
    pattern,
    groupCount,
    test: (input) => (hasUnicodeWords ? !search(input, 0).next().done : compiled.test(input)),
    *matches(input, from) {
      let lastEnd = -1;
      for (const match of search(input, from)) {
        if (!program.skipsAbutting || match.end !== lastEnd) yield match;
        lastEnd = match.end;
      }
    },
  };
}

function librarySearch({ compiled, marker }: Program): Regex['matches'] {
  const looksAhead = marker < Infinity;
  const shifted = (index: number): number => (index < marker ? index : index + 1);
  return function* (input, from): Generator<Match> {
    const matcher = compiled.matcher(input);
    for (let found = matcher.find(from); found;) {
      const start = matcher.start();
      const end = looksAhead && matcher.start(marker) >= 0 ? matcher.start(marker) : matcher.end();
      const group = (index: number): string | null =>
        index === 0 ? input.slice(start, end) : matcher.group(shifted(index));
      yield { start, end, group, startOf: (index) => matcher.start(shifted(index)) };
      if (!looksAhead) found = matcher.find();
      else found = start < input.length && matcher.find(end > start ? end : skipCodePoints(input, end, 1));
    }
  };
}

/** RE2's word boundaries know only ASCII. */
function ownSearch(program: Program, pattern: string, groupCount: number): Regex['matches'] {
  const groups = Array.from({ length: groupCount }, (_, i) => i + 1);
  const nfa = nfaOf(program, groups);
  if (nfa) return (input, from) => searchByThreads(nfa, input, from);
  const reason = 'has Unicode word boundaries, and is very large or looks behind';
  throw new MillraceError('execution', `the regular expression ${JSON.stringify(pattern)} ${reason}`);
}

function compile(pattern: string, written: string, { case_sensitivity, multiline, dotall }: FunctionOptions): RE2JS {
  const flags =
    (case_sensitivity === 'CASE_INSENSITIVE' ? RE2JS.CASE_INSENSITIVE : 0) |
    (multiline ? RE2JS.MULTILINE : 0) |
    (dotall ? RE2JS.DOTALL : 0) |
    RE2JS.LOOKBEHINDS;
  try {
    const regex = RE2JS.compile(pattern, flags);
    return case_sensitivity === 'CASE_INSENSITIVE_ASCII' ? RE2JS.compile(inBothAsciiCases(pattern), flags) : regex;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new MillraceError('execution', `bad regular expression ${JSON.stringify(written)}: ${error.message}`);
  }
}

/** The pieces of a valid pattern that hold letters or can match them. */
const LETTERED = new RegExp(
  [
    /\\Q(?<quoted>.*?)(?:\\E|$)/,
    /\[(?<negation>\^?)(?<members>\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*)\]/,
    /(?<single>\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\[0-7]{1,3}|[A-Za-z])/,
    /\(\?P?<\w+>|\(\?[A-Za-z-]*[:)]|\\./,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gs',
);

/** RE2 folds all of Unicode or nothing, so each letter and class is widened by the ASCII letters that it lacks. */
function inBothAsciiCases(pattern: string): string {
  return pattern.replace(LETTERED, (piece, ...rest: unknown[]) => {
    const { quoted, negation = '', members, single } = rest.at(-1) as Partial<Record<string, string>>;
    if (quoted !== undefined) return inBothAsciiCases(RE2JS.quote(quoted));
    const set = (members ?? single)?.replace(/^[\]-]/, '\\$&');
    if (set === undefined) return piece;
    // The digit keeps a leading `^` among the members from negating them.
    const given = RE2JS.compile(`[0${set}]`);
    const pairs = Array.from('abcdefghijklmnopqrstuvwxyz', (letter) => letter + letter.toUpperCase());
    return `[${negation}${pairs.filter((pair) => given.test(pair)).join('')}${set}]`;
  });
}

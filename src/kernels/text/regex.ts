import type { RE2JS as Compiled } from 're2js';
import { MillraceError } from '../../ir/errors.js';
import type { FunctionOptions } from '../../ir/functions.js';
import { skipCodePoints } from '../../values/code-points.js';
import { splitAtLookahead } from './lookahead.js';
import { re2 } from './re2.js';

const CACHED_PATTERNS = 16;

/** Positions are in UTF-16 units. It is valid until the search goes on. */
export interface Match {
  readonly start: number;
  readonly end: number;
  group(index: number): string | null;
}

export interface Regex {
  readonly pattern: string;
  readonly groupCount: number;
  readonly compiled: Compiled;
  /** The group of `compiled` that stands where a last lookahead begins, or Infinity. Later groups are one further on. */
  readonly marker: number;
  test(input: string): boolean;
  /** Each match from a position on. Anchors and word boundaries see the text before it. */
  matches(input: string, from: number): Generator<Match>;
}

/** Compiles patterns in RE2's syntax, with lookbehinds and a last lookahead, under a call's options, and keeps the latest few. */
export function regexCompiler(options: FunctionOptions): (pattern: string) => Regex {
  const cache = new Map<string, Regex>();
  return (pattern) => {
    let regex = cache.get(pattern);
    if (!regex) {
      regex = regexOf(pattern, options);
      if (cache.size === CACHED_PATTERNS) cache.delete(cache.keys().next().value!);
      cache.set(pattern, regex);
    }
    return regex;
  };
}

function regexOf(pattern: string, options: FunctionOptions): Regex {
  const split = splitAtLookahead(pattern);
  // An empty group marks where the match really ends.
  const marker = split ? compile(split.before, pattern, options).groupCount() + 1 : Infinity;
  const compiled = compile(split ? `${split.before}()${split.ahead}` : pattern, pattern, options);
  return {
    pattern,
    groupCount: compiled.groupCount() - (split ? 1 : 0),
    compiled,
    marker,
    test: (input) => compiled.test(input),
    *matches(input, from) {
      const matcher = compiled.matcher(input);
      for (let found = matcher.find(from); found;) {
        const start = matcher.start();
        const end = split && matcher.start(marker) >= 0 ? matcher.start(marker) : matcher.end();
        const group = (index: number): string | null =>
          index === 0 ? input.slice(start, end) : matcher.group(index < marker ? index : index + 1);
        yield { start, end, group };
        if (!split) found = matcher.find();
        else found = start < input.length && matcher.find(end > start ? end : skipCodePoints(input, end, 1));
      }
    },
  };
}

function compile(pattern: string, written: string, { case_sensitivity, multiline, dotall }: FunctionOptions): Compiled {
  const { RE2JS, RE2JSException } = re2();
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
  const { RE2JS } = re2();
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

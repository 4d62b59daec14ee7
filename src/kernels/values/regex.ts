import { RE2JS, RE2JSException } from 're2js';
import { MillraceError } from '../../ir/errors.js';
import type { FunctionOptions } from '../../ir/functions.js';

const CACHED_PATTERNS = 16;

/** Compiles patterns in RE2's syntax, with lookbehinds, under a call's options, and keeps the latest few. */
export function regexCompiler(options: FunctionOptions): (pattern: string) => RE2JS {
  const cache = new Map<string, RE2JS>();
  return (pattern) => {
    let regex = cache.get(pattern);
    if (!regex) {
      regex = compile(pattern, options);
      if (cache.size === CACHED_PATTERNS) cache.delete(cache.keys().next().value!);
      cache.set(pattern, regex);
    }
    return regex;
  };
}

function compile(pattern: string, { case_sensitivity, multiline, dotall }: FunctionOptions): RE2JS {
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
    throw new MillraceError('execution', `bad regular expression ${JSON.stringify(pattern)}: ${error.message}`);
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

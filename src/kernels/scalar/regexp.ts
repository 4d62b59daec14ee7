import { MillraceError } from '../../ir/errors.js';
import type { Limits } from '../../ir/limits.js';
import type { Value } from '../../ir/values.js';
import { countCodePoints, skipCodePoints } from '../../values/code-points.js';
import { scalar, type ScalarOverload, type Typing } from '../define.js';
import { BOOL, I64, integer, type Parameter, STRING, text } from '../parameters.js';
import { type Match, type Regex, regexCompiler } from '../text/regex.js';
import { checkTextLength } from '../text/text-size.js';
import { CASE_SENSITIVITY, shorterText, textPieces } from './text-types.js';

type Integer = number | bigint;

export const REGEXP_OPTIONS = {
  ...CASE_SENSITIVITY,
  multiline: ['MULTILINE_DISABLED', 'MULTILINE_ENABLED'],
  dotall: ['DOTALL_DISABLED', 'DOTALL_ENABLED'],
  word_boundary: ['ASCII', 'UNICODE'],
  empty_match: ['ANYWHERE', 'NOT_AFTER_MATCH'],
  // Substrait's own test cases write it, though the catalogue lacks it.
  lookaround: ['TRUE'],
};

export const regexpFunctions: readonly ScalarOverload[] = [
  regexp('regexp_like', [], BOOL, (input, regex) => regex.test(input)),
  regexp('regexp_match_substring', [integer, integer, integer], shorterText, matchSubstring),
  regexp('regexp_match_substring_all', [integer, integer], textPieces, matchAll),
  regexp('regexp_strpos', [integer, integer, integer], I64, positionOf),
  regexp('regexp_count_substring', [integer], I64, count),
  limitedRegexp('regexp_replace', [text, integer, integer], STRING, replace),
  regexp('regexp_string_split', [], textPieces, split),
];

/** A function of a text, a pattern and `more`, whose integers may be left out. */
function regexp<More extends unknown[]>(
  name: string,
  more: readonly Parameter[],
  returns: Typing['returns'],
  body: (input: string, regex: Regex, ...more: More) => Value,
): ScalarOverload {
  return limitedRegexp<More>(name, more, returns, (_, ...args) => body(...args));
}

function limitedRegexp<More extends unknown[]>(
  name: string,
  more: readonly Parameter[],
  returns: Typing['returns'],
  body: (limits: Limits | undefined, input: string, regex: Regex, ...more: More) => Value,
): ScalarOverload {
  return scalar({
    name,
    takes: [text, text, ...more],
    constantArguments: more[0] === text ? [1, 2] : [1],
    optional: more.filter((parameter) => parameter === integer).length,
    returns,
    options: REGEXP_OPTIONS,
    canFail: true,
    implement: ({ options }, limits) => {
      const compile = regexCompiler(options);
      return ([input, pattern, ...others]) =>
        body(limits, input as string, compile(pattern as string), ...(others as More));
    },
  });
}

/** Empty where there is no such match or the group takes no part in it, since the catalogue's result is not nullable. */
function matchSubstring(
  input: string,
  regex: Regex,
  position: Integer = 1,
  occurrence: Integer = 1,
  group: Integer = 0,
): string {
  const index = groupIndex(regex, group);
  return nthMatch(input, regex, position, occurrence)?.group(index) ?? '';
}

function matchAll(input: string, regex: Regex, position: Integer = 1, group: Integer = 0): string[] {
  const index = groupIndex(regex, group);
  return Array.from(matches(input, regex, position), (match) => match.group(index) ?? '');
}

function positionOf(
  input: string,
  regex: Regex,
  position: Integer = 1,
  occurrence: Integer = 1,
  group: Integer = 0,
): bigint {
  const match = nthMatch(input, regex, position, occurrence);
  const start = match && group <= regex.groupCount ? match.startOf(groupIndex(regex, group)) : -1;
  return BigInt(start < 0 ? 0 : countCodePoints(input.slice(0, start)) + 1);
}

function count(input: string, regex: Regex, position: Integer = 1): bigint {
  const found = matches(input, regex, position);
  let total = 0;
  while (!found.next().done) total++;
  return BigInt(total);
}

/** An occurrence of 0 means all. */
function replace(
  limits: Limits | undefined,
  input: string,
  regex: Regex,
  replacement: string,
  position: Integer = 1,
  occurrence: Integer = 0,
): string {
  const template = parseReplacement(replacement, regex);
  const chosen =
    atLeast(0, occurrence, 'occurrence') === 0
      ? matches(input, regex, position)
      : [nthMatch(input, regex, position, occurrence)].filter((match) => match !== undefined);
  let result = '';
  let from = 0;
  const add = (piece: string): void => {
    checkTextLength('regexp_replace', result.length + piece.length, limits);
    result += piece;
  };
  for (const match of chosen) {
    add(input.slice(from, match.start));
    for (const piece of template) add(typeof piece === 'string' ? piece : (match.group(piece) ?? ''));
    from = match.end;
  }
  add(input.slice(from));
  return result;
}

/**
 * Plain text and group numbers. A group is one digit, written as in RE2 (`\1`) or ICU (`$1`), or `${12}`.
 * `\\` is a backslash, and `\$` and `$$` a dollar sign.
 */
export function parseReplacement(replacement: string, regex: Regex): (string | number)[] {
  return replacement.split(/(\\.?|\$(?:[$\d]|\{\d+\}))/s).map((piece, i) => {
    if (i % 2 === 0) return piece;
    if (piece[1] === '\\' || piece[1] === '$') return piece[1];
    const digits = /\d+/.exec(piece);
    if (digits) return groupIndex(regex, Number(digits[0]));
    throw new MillraceError('execution', `the replacement ${JSON.stringify(replacement)} has a stray backslash`);
  });
}

/** An empty match separates nothing at either end of the text, or right after another match. */
function split(input: string, regex: Regex): string[] {
  const pieces: string[] = [];
  let from = 0;
  for (const match of matches(input, regex, 1)) {
    if (match.end === from || match.start === input.length) continue;
    pieces.push(input.slice(from, match.start));
    from = match.end;
  }
  pieces.push(input.slice(from));
  return pieces;
}

function* matches(input: string, regex: Regex, position: Integer): Generator<Match> {
  const skipped = atLeast(1, position, 'position') - 1;
  if (skipped > 0 && skipped > countCodePoints(input)) return;
  yield* regex.matches(input, skipCodePoints(input, 0, skipped));
}

function nthMatch(input: string, regex: Regex, position: Integer, occurrence: Integer): Match | undefined {
  let remaining = atLeast(1, occurrence, 'occurrence');
  for (const match of matches(input, regex, position)) if (--remaining === 0) return match;
  return undefined;
}

function groupIndex(regex: Regex, group: Integer): number {
  if (group >= 0 && group <= regex.groupCount) return Number(group);
  throw new MillraceError('execution', `the regular expression ${JSON.stringify(regex.pattern)} has no group ${group}`);
}

function atLeast(min: number, value: Integer, role: string): number {
  if (value >= min) return Number(value);
  throw new MillraceError('execution', `the ${role} of a regular expression search is ${value}, less than ${min}`);
}

import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import type { DataType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarDefinition, type ScalarOverload } from '../../define.js';
import { BOOL, integer, STRING, text } from '../../parameters.js';
import { REGEXP_OPTIONS } from '../../scalar/regexp.js';
import { type Regex, regexCompiler } from '../../text/regex.js';
import { fromRustPattern, fromRustReplacement, type Translation } from '../../text/rust-syntax.js';
import type { Integer } from './parameters.js';

const TEXTS: DataType = { kind: 'list', element: { ...STRING, nullable: true }, nullable: false };
const WITH_GROUP = { takes: [text, text, integer], optional: 1 };

export const PATTERN_FUNCTIONS: readonly ScalarOverload[] = [
  searching('regexp_match', TEXTS, groupsOfFirstMatch, {
    summary: 'The groups of the first match, or the match itself if the pattern has none, or null without a match.',
    nullable: true,
    options: { ...REGEXP_OPTIONS, unmatched_group: ['NULL', 'OMIT'] },
  }),
  searching('regexp_extract', STRING, extract, {
    summary: 'The first match or one of its groups, or empty text.',
    ...WITH_GROUP,
  }),
  searching('regexp_extract_all', TEXTS, extractAll, {
    summary: 'Each match or one of its groups, which is null where it takes no part.',
    ...WITH_GROUP,
  }),
  searching('regexp_full_match', BOOL, () => null, {
    summary: 'Whether the whole text matches.',
    implement: ({ options }) => {
      const compile = regexCompiler(options);
      return ([input, pattern]) => compile(anchored(compile(pattern as string))).test(input as string);
    },
  }),
];

/** Functions that make patterns, and search nothing. */
export const PATTERN_WRITERS: readonly ScalarOverload[] = [
  scalar({
    name: 'regexp_from_rust',
    summary: "A regular expression in the syntax of Rust's regex crate, written in RE2's.",
    takes: [text],
    returns: STRING,
    canFail: true,
    implement: () => {
      const translate = translator();
      return ([pattern]) => translate(pattern as string).pattern;
    },
  }),
  scalar({
    name: 'regexp_replacement_from_rust',
    summary: "A replacement for a pattern of Rust's regex crate, as `regexp_replace` takes it.",
    takes: [text, text],
    returns: STRING,
    canFail: true,
    implement: () => {
      const translate = translator();
      return ([replacement, pattern]) =>
        fromRustReplacement(replacement as string, translate(pattern as string).groups);
    },
  }),
];

/** It takes a pattern that has compiled alone, so that a stray parenthesis cannot close the group. */
export function anchored({ pattern }: Regex): string {
  return `\\A(?:${pattern})\\z`;
}

function searching(
  name: string,
  returns: DataType,
  body: (input: string, regex: Regex, group: number, options: FunctionOptions) => Value,
  rest: Partial<ScalarDefinition>,
): ScalarOverload {
  return scalar({
    name,
    takes: [text, text],
    constantArguments: [1],
    returns,
    options: REGEXP_OPTIONS,
    canFail: true,
    implement: ({ options }) => {
      const compile = regexCompiler(options);
      return (args) => {
        const [input, pattern, group = 0] = args as readonly [string, string, Integer?];
        return body(input, compile(pattern), Number(group), options);
      };
    },
    ...rest,
  });
}

function groupsOfFirstMatch(input: string, regex: Regex, _: number, { unmatched_group }: FunctionOptions): Value {
  for (const match of regex.matches(input, 0)) {
    const groups = listedGroups(regex).map((group) => match.group(group));
    return unmatched_group ? groups.filter((group) => group !== null) : groups;
  }
  return null;
}

export function listedGroups({ groupCount }: Regex): number[] {
  return groupCount === 0 ? [0] : Array.from({ length: groupCount }, (_, i) => i + 1);
}

function extract(input: string, regex: Regex, group: number): string {
  if (group < 0 || group > regex.groupCount) return '';
  for (const match of regex.matches(input, 0)) return match.group(group) ?? '';
  return '';
}

function extractAll(input: string, regex: Regex, group: number): Value {
  if (group < 0) return [];
  return Array.from(regex.matches(input, 0), (match) => {
    if (group <= regex.groupCount) return match.group(group);
    throw new MillraceError(
      'execution',
      `the regular expression ${JSON.stringify(regex.pattern)} has no group ${group}`,
    );
  });
}

/** It keeps the latest pattern. While rows are computed, a bad one is a bad value. */
function translator(): (pattern: string) => Translation {
  let last: { pattern: string; translation: Translation } | undefined;
  return (pattern) => {
    try {
      if (last?.pattern !== pattern) last = { pattern, translation: fromRustPattern(pattern) };
      return last.translation;
    } catch (error) {
      throw error instanceof MillraceError ? new MillraceError('execution', error.message) : error;
    }
  };
}

import type { FunctionOptions } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { countCodePoints } from '../../values/code-points.js';
import { scalar, type ScalarOverload } from '../define.js';
import { BOOL, I64, STRING, text } from '../parameters.js';
import { caseFolder } from '../text/letter-case.js';
import { isLike, type LikePattern, parseLike } from '../text/like-pattern.js';
import { checkTextLength } from '../text/text-size.js';
import { CASE_SENSITIVITY as options } from './text-types.js';

export const matchFunctions: readonly ScalarOverload[] = [
  search('starts_with', BOOL, (input, part) => input.startsWith(part)),
  search('ends_with', BOOL, (input, part) => input.endsWith(part)),
  search('contains', BOOL, (input, part) => input.includes(part)),
  search('strpos', I64, (input, part) => {
    const at = input.indexOf(part);
    return BigInt(at < 0 ? 0 : countCodePoints(input.slice(0, at)) + 1);
  }),
  search('count_substring', I64, (input, part) =>
    BigInt(part === '' ? countCodePoints(input) + 1 : countOccurrences(input, part)),
  ),
  scalar({ name: 'like', takes: [text, text], returns: BOOL, options, canFail: false, implement: like }),
  scalar({
    name: 'like',
    variant: 'escape',
    takes: [text, text, text],
    returns: BOOL,
    options: { ...options, trailing_escape: ['ERROR', 'LITERAL'] },
    canFail: true,
    implement: like,
  }),
  scalar({ name: 'replace', takes: [text, text, text], returns: STRING, options, canFail: true, implement: replace }),
];

type Implementation = (args: readonly Value[]) => Value;

function search(name: string, returns: DataType, body: (input: string, part: string) => Value): ScalarOverload {
  return scalar({
    name,
    takes: [text, text],
    returns,
    options,
    canFail: false,
    implement: ({ options }) => {
      const fold = caseFolder(options.case_sensitivity);
      return ([input, part]) => body(fold(input as string), fold(part as string));
    },
  });
}

function like({ options }: { readonly options: FunctionOptions }): Implementation {
  const fold = caseFolder(options.case_sensitivity);
  let last: { pattern: string; escape: string; parsed: LikePattern } | undefined;
  return (args) => {
    const [input, pattern, escape = ''] = args as readonly string[];
    if (last?.pattern !== pattern || last.escape !== escape) {
      last = { pattern, escape, parsed: parseLike(pattern, escape, fold, options.trailing_escape === 'LITERAL') };
    }
    return isLike(fold(input), last.parsed);
  };
}

/** An empty part replaces nothing. */
function replace({ options }: { readonly options: FunctionOptions }, limits?: Limits): Implementation {
  const fold = caseFolder(options.case_sensitivity);
  return (args) => {
    const [input, part, replacement] = args as readonly string[];
    if (part === '') return input;
    const [folded, sought] = [fold(input), fold(part)];
    const growth = replacement.length - part.length;
    if (growth > 0) checkTextLength('replace', input.length + growth * countOccurrences(folded, sought), limits);
    let result = '';
    let from = 0;
    for (let at = folded.indexOf(sought); at >= 0; at = folded.indexOf(sought, from)) {
      result += input.slice(from, at) + replacement;
      from = at + part.length;
    }
    return result + input.slice(from);
  };
}

function countOccurrences(input: string, part: string): number {
  let count = 0;
  for (let at = input.indexOf(part); at >= 0; at = input.indexOf(part, at + part.length)) count++;
  return count;
}

import { MillraceError } from '../../ir/errors.js';
import { scalar, type ScalarOverload } from '../define.js';
import { BOOL, text } from '../parameters.js';
import { countCodePoints, nextCodePoint } from '../values/code-points.js';

const options = { case_sensitivity: ['CASE_SENSITIVE', 'CASE_INSENSITIVE', 'CASE_INSENSITIVE_ASCII'] };

export const matchFunctions: readonly ScalarOverload[] = [
  predicate('starts_with', (input, part) => input.startsWith(part)),
  predicate('ends_with', (input, part) => input.endsWith(part)),
  predicate('contains', (input, part) => input.includes(part)),
  predicate('like', (input, pattern) => like(input, pattern)),
  scalar({
    name: 'like',
    variant: 'escape',
    takes: [text, text, text],
    returns: BOOL,
    options,
    canFail: true,
    implement: ({ options }) => {
      const fold = caseFolder(options.case_sensitivity);
      return (args) => {
        const [input, pattern, escape] = (args as readonly string[]).map(fold);
        checkEscapes(pattern, escape);
        return like(input, pattern, escape.codePointAt(0));
      };
    },
  }),
];

function predicate(name: string, test: (input: string, pattern: string) => boolean): ScalarOverload {
  return scalar({
    name,
    takes: [text, text],
    returns: BOOL,
    options,
    canFail: false,
    implement: ({ options }) => {
      const fold = caseFolder(options.case_sensitivity);
      return ([input, pattern]) => test(fold(input as string), fold(pattern as string));
    },
  });
}

/** Folds each code point alone and to one code point, so that neither context nor `_` changes meaning. */
function caseFolder(sensitivity: string | undefined): (text: string) => string {
  if (sensitivity === undefined) return (text) => text;
  const letters = sensitivity === 'CASE_INSENSITIVE_ASCII' ? /[A-Z]/g : /\p{Changes_When_Casemapped}/gu;
  return (text) =>
    text.replace(letters, (letter) => {
      const folded = [letter.toUpperCase().toLowerCase(), letter.toLowerCase()];
      return folded.find((candidate) => countCodePoints(candidate) === 1) ?? letter;
    });
}

const ANY_RUN = 0x25;
const ANY_ONE = 0x5f;

/** A mismatch retries from the last `%` only, which bounds the work by the product of the two lengths. */
function like(input: string, pattern: string, escape?: number): boolean {
  let at = 0;
  let next = 0;
  let retryAt = 0;
  let retryNext = -1;
  for (;;) {
    const symbol = pattern.codePointAt(next);
    const escaped = symbol !== undefined && symbol === escape;
    if (symbol === ANY_RUN && !escaped) {
      retryAt = at;
      retryNext = ++next;
      continue;
    }
    if (at === input.length) return symbol === undefined;
    if (escaped) next = nextCodePoint(pattern, next);
    if ((symbol === ANY_ONE && !escaped) || pattern.codePointAt(next) === input.codePointAt(at)) {
      at = nextCodePoint(input, at);
      next = nextCodePoint(pattern, next);
    } else if (retryNext < 0) {
      return false;
    } else {
      at = retryAt = nextCodePoint(input, retryAt);
      next = retryNext;
    }
  }
}

function checkEscapes(pattern: string, escape: string): void {
  if (countCodePoints(escape) > 1) {
    throw new MillraceError('execution', `the escape of like is not one character: ${JSON.stringify(escape)}`);
  }
  let pending = false;
  for (const symbol of pattern) pending = !pending && symbol === escape;
  if (pending) throw new MillraceError('execution', `the like pattern ${JSON.stringify(pattern)} ends with its escape`);
}

import { MillraceError } from '../../ir/errors.js';
import { countCodePoints, nextCodePoint } from '../../values/code-points.js';
import type { TextMap } from './letter-case.js';

export const ANY_RUN = -1;
export const ANY_ONE = -2;

/** Code points and the two wildcards. */
export type LikePattern = readonly number[];

/** An empty `escape` is none. `fold` applies to the characters that stand for themselves. */
export function parseLike(pattern: string, escape: string, fold: TextMap, mayEndInEscape = false): LikePattern {
  if (countCodePoints(escape) > 1) {
    throw new MillraceError('execution', `the escape of like is not one character: ${JSON.stringify(escape)}`);
  }
  const symbols: number[] = [];
  let escaped = false;
  for (const character of pattern) {
    if (!escaped && character === escape) {
      escaped = true;
      continue;
    }
    if (!escaped && character === '%') symbols.push(ANY_RUN);
    else if (!escaped && character === '_') symbols.push(ANY_ONE);
    else symbols.push(fold(character).codePointAt(0)!);
    escaped = false;
  }
  if (escaped && mayEndInEscape) return [...symbols, fold(escape).codePointAt(0)!];
  if (escaped) throw new MillraceError('execution', `the like pattern ${JSON.stringify(pattern)} ends with its escape`);
  return symbols;
}

/** A mismatch retries from the last `%` only, which bounds the work by the product of the two lengths. */
export function isLike(input: string, pattern: LikePattern): boolean {
  let at = 0;
  let next = 0;
  let retryAt = 0;
  let retryNext = -1;
  for (;;) {
    if (pattern[next] === ANY_RUN) {
      retryAt = at;
      retryNext = ++next;
    } else if (at === input.length) {
      return next === pattern.length;
    } else if (pattern[next] === ANY_ONE || pattern[next] === input.codePointAt(at)) {
      at = nextCodePoint(input, at);
      next++;
    } else if (retryNext < 0) {
      return false;
    } else {
      at = retryAt = nextCodePoint(input, retryAt);
      next = retryNext;
    }
  }
}

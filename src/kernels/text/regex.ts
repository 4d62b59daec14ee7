import type { FunctionOptions } from '../../ir/functions.js';
import type { Program } from './nfa.js';
import { re2 } from './re2.js';

const CACHED_PATTERNS = 16;

/** Positions are in UTF-16 units. It is valid until the search goes on. */
export interface Match {
  readonly start: number;
  readonly end: number;
  group(index: number): string | null;
  /** Negative for a group that takes no part. */
  startOf(index: number): number;
}

export interface Regex extends Program {
  readonly pattern: string;
  readonly groupCount: number;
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
      regex = re2().regexOf(pattern, options);
      if (cache.size === CACHED_PATTERNS) cache.delete(cache.keys().next().value!);
      cache.set(pattern, regex);
    }
    return regex;
  };
}

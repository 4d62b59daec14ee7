import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import { decodeText } from '../../../ir/value-bytes.js';
import { nfaOf } from '../../text/nfa.js';
import { type Regex, regexCompiler } from '../../text/regex.js';
import type { Bytes } from '../datum.js';
import { MOST_GROUPS } from './layout.js';
import { tablesOf } from './tables.js';

const CACHED_PATTERNS = 64;
const CACHED_AUTOMATA = 4;

const patterns = new Map<string, Pattern | undefined>();

/** A constant pattern and its automata, which are kept for later queries. */
export class Pattern {
  private readonly automata = new Map<string, Int32Array | undefined>();

  private constructor(readonly regex: Regex) {}

  /** Nothing unless it is a valid constant. */
  static of({ constant }: Bytes, options: FunctionOptions): Pattern | undefined {
    if (!constant) return undefined;
    const source = decodeText(constant, 0, constant.length);
    return cached(patterns, CACHED_PATTERNS, JSON.stringify([source, options]), () =>
      unlessInvalid(() => new Pattern(regexCompiler(options)(source))),
    );
  }

  /** The automaton that tells whether there is a match. */
  tester(): Int32Array | undefined {
    return cached(this.automata, CACHED_AUTOMATA, 'test', () => this.build([], 0));
  }

  /** The automaton that finds a span for the match, and then one for each of these groups. */
  finder(groups: readonly number[]): Int32Array | undefined {
    if (groups.length > MOST_GROUPS) return undefined;
    return cached(this.automata, CACHED_AUTOMATA, String(groups), () => this.build(groups, groups.length + 1));
  }

  private build(groups: readonly number[], spanCount: number): Int32Array | undefined {
    const nfa = nfaOf(this.regex, groups);
    return nfa && tablesOf(nfa, spanCount);
  }
}

/** The plain definition raises the error, if a row gets that far. */
export function unlessInvalid<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

function cached<T>(cache: Map<string, T>, capacity: number, key: string, compute: () => T): T {
  if (!cache.has(key)) {
    if (cache.size === capacity) cache.delete(cache.keys().next().value!);
    cache.set(key, compute());
  }
  return cache.get(key) as T;
}

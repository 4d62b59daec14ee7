import { countWhile, holds, LAST_CODE_POINT, rangesMatching, WORD_CHARACTER } from '../../text/code-point-sets.js';
import { CONDITION, type Neighbour, type Nfa } from '../../text/nfa.js';

/** The classes of code points that a pattern cannot tell apart. */
export interface Alphabet {
  /** For each class. */
  readonly neighbours: readonly Neighbour[];
  /** For each node, the classes that it consumes. */
  readonly consumed: readonly (readonly number[])[];
  /** Each run of code points of one class, ascending from 0. */
  readonly runs: readonly { readonly first: number; readonly symbol: number }[];
}

/** A class, or what each of the 64 continuation bytes leads to. */
export type Trie = number | readonly Trie[];

const NEWLINE = [0x0a, 0x0a];
const WORD = [0x30, 0x39, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a];
const MOST_RUNS_BY_SETS = 200_000;
/** By the number of continuation bytes. */
const LEAST_ENCODED = [0, 0x80, 0x800, 0x10000];

/** Nothing where it would take too long. */
export function alphabetOf({ nodes, conditions, hasUnicodeWords }: Nfa): Alphabet | undefined {
  const newline = conditions & (CONDITION.lineStart | CONDITION.lineEnd) ? NEWLINE : [];
  const hasBoundaries = conditions & (CONDITION.boundary | CONDITION.noBoundary);
  const word = !hasBoundaries ? [] : hasUnicodeWords ? rangesMatching(WORD_CHARACTER) : WORD;
  const all = [newline, word, ...nodes.map((node) => (node.kind === 'character' ? node.ranges : []))];
  const keys = all.map(String);
  const sets = new Map(all.map((ranges, i) => [keys[i], ranges]));
  const bounds = new Set([0]);
  for (const ranges of sets.values()) ranges.forEach((bound, i) => bounds.add(bound + (i % 2)));
  if (bounds.size * sets.size > MOST_RUNS_BY_SETS) return undefined;

  const symbols = new Map<string, number>();
  const members = new Map(Array.from(sets.keys(), (key) => [key, [] as number[]]));
  const distinct = [...sets];
  const runs = Array.from(Int32Array.from(bounds).sort(), (first) => {
    const holders = distinct.flatMap(([, ranges], i) => (holds(ranges, first) ? i : []));
    const signature = String(holders);
    if (!symbols.has(signature)) {
      for (const i of holders) members.get(distinct[i][0])!.push(symbols.size);
      symbols.set(signature, symbols.size);
    }
    return { first, symbol: symbols.get(signature)! };
  });
  const [newlines, words, ...consumed] = keys.map((key) => members.get(key)!);
  const neighbours = Array.from(symbols.values(), (symbol): Neighbour => {
    return newlines.includes(symbol) ? 'newline' : words.includes(symbol) ? 'word' : 'other';
  });
  return { neighbours, consumed, runs };
}

/** The classes of the characters that start with a byte. Nothing for a continuation byte. */
export function trieOf({ runs }: Alphabet, byte: number): Trie | undefined {
  if (byte >> 6 === 2) return undefined;
  const following = byte < 0x80 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
  const runOf = (codePoint: number): number => {
    const valid = Math.min(Math.max(codePoint, LEAST_ENCODED[following]), LAST_CODE_POINT);
    return countWhile(runs.length, (i) => runs[i].first <= valid) - 1;
  };
  const build = (first: number, count: number): Trie => {
    const run = runOf(first);
    if (count === 1 || run === runOf(first + count - 1)) return runs[run].symbol;
    return Array.from({ length: 64 }, (_, i) => build(first + (i * count) / 64, count / 64));
  };
  const count = 64 ** following;
  return build((following ? byte & (0x3f >> following) : byte) * count, count);
}

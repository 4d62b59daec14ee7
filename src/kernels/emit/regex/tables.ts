import type { Nfa } from '../../text/nfa.js';
import { alphabetOf, type Trie, trieOf } from './alphabet.js';
import { dfaOf, type Link, type State, type Transition } from './dfa.js';
import { ACTION, AUTOMATON, CELL, EXIT_RANGES, LINK, ROW, SPAN } from './layout.js';
import { requiredLiteral } from './required-literal.js';

/** A state that more small letters leave is not worth skipping through. */
const MOST_EXIT_LETTERS = 3;

/** An automaton as the routines read it. It only tests for a match, unless it has spans to fill. */
export function tablesOf(nfa: Nfa, spanCount: number): Int32Array | undefined {
  const alphabet = alphabetOf(nfa);
  if (!alphabet) return undefined;
  const { states, starts } = dfaOf(nfa, alphabet, spanCount > 0);
  const rowBytes = ROW.classes + alphabet.neighbours.length * CELL.bytes;
  const rowOf = (state: number): number => AUTOMATON.bytes + state * rowBytes;
  const tables = new Tables(rowOf(states.length + Number(nfa.hasUnicodeWords)));
  const tries = Array.from({ length: 256 }, (_, byte) => trieOf(alphabet, byte));

  const literal = requiredLiteral(nfa);
  if (literal) {
    tables.set(AUTOMATON.literal, tables.add(wordsOf(literal.bytes)));
    tables.set(AUTOMATON.literalLength, literal.bytes.length);
    tables.set(AUTOMATON.literalIsPrefix, Number(literal.isPrefix));
  }
  tables.set(AUTOMATON.spanBytes, spanCount * SPAN.bytes);
  tables.set(AUTOMATON.firstRow, rowOf(starts.edge));
  tables.set(AUTOMATON.skipsAbutting, Number(nfa.skipsAbutting));
  const startsRow = rowOf(states.length);
  if (nfa.hasUnicodeWords) {
    alphabet.neighbours.forEach((neighbour, symbol) =>
      tables.set(startsRow + ROW.classes + symbol * CELL.bytes + CELL.row, rowOf(starts[neighbour])),
    );
  }
  const afterNonAscii = nfa.hasUnicodeWords ? -startsRow : rowOf(starts.other);
  const columnOf = (trie: Trie): number =>
    typeof trie === 'number' ? ROW.classes + trie * CELL.bytes : -tables.add(trie.map(columnOf));
  tries.forEach((trie, byte) => {
    tables.set(
      AUTOMATON.rowAfter + 4 * byte,
      byte < 0x80 ? rowOf(starts[alphabet.neighbours[trie as number]]) : afterNonAscii,
    );
    tables.set(AUTOMATON.columns + 4 * byte, trie === undefined ? ROW.continuation : columnOf(trie));
  });

  const exits = states.map((state, number) => exitsOf(state, number, tries));
  const setCell = (cell: number, { target, match, links }: Transition): void => {
    const isTraced = changesThreads(links);
    const flags =
      (match ? ACTION.match : 0) |
      (target === undefined ? ACTION.stop : target >= states.length ? ACTION.giveUp : exits[target] ? ACTION.skip : 0) |
      (isTraced ? ACTION.trace : 0) |
      (isTraced && !match && links.every(({ saves }) => saves & 1) ? ACTION.restart : 0);
    const hasLinks = spanCount > 0 && (match || isTraced);
    tables.set(cell + CELL.row, rowOf(target ?? 0));
    tables.set(cell + CELL.action, flags | (hasLinks ? tables.add(linkWords(match, links)) << 8 : 0));
  };
  states.forEach(({ transitions, atEnd }, number) => {
    const row = rowOf(number);
    wordsOf(exits[number] ?? []).forEach((word, i) => tables.set(row + ROW.exits + 4 * i, word));
    setCell(row + ROW.atEnd, atEnd);
    tables.set(row + ROW.continuation + CELL.row, row);
    transitions.forEach((transition, symbol) => setCell(row + ROW.classes + symbol * CELL.bytes, transition));
  });
  return Int32Array.from(tables.words);
}

/** 32-bit words at byte offsets: a fixed part, and then lists, each of which is kept once. */
class Tables {
  readonly words: number[];
  private readonly offsets = new Map<string, number>();

  constructor(fixedBytes: number) {
    this.words = new Array<number>(fixedBytes / 4).fill(0);
  }

  set(offset: number, word: number): void {
    this.words[offset / 4] = word;
  }

  add(list: readonly number[]): number {
    const key = String(list);
    if (!this.offsets.has(key)) this.offsets.set(key, 4 * (this.words.push(...list) - list.length));
    return this.offsets.get(key)!;
  }
}

/** If not, the way back from a match need not know of the transition. */
function changesThreads(links: readonly Link[]): boolean {
  return links.some(({ parent, saves }, thread) => parent !== thread || saves !== 0);
}

function linkWords(match: Link | undefined, links: readonly Link[]): number[] {
  return [match ?? { parent: 0, saves: 0 }, ...links].flatMap(({ parent, saves }) => [
    (parent + 1) * LINK.bytes,
    saves,
  ]);
}

/** Ranges that hold each byte on which something happens in a state. Nothing if such bytes are likely to be frequent. */
function exitsOf(
  { transitions, atEnd }: State,
  self: number,
  tries: readonly (Trie | undefined)[],
): number[] | undefined {
  // Then the match at the exit replaces those that are skipped.
  const alwaysMatches = atEnd.match && transitions.every(({ match }) => match);
  const stays = transitions.map(
    ({ target, match, links }) => target === self && (alwaysMatches || !match) && !changesThreads(links),
  );
  if (!stays.includes(true)) return undefined;
  const ranges: { first: number; last: number }[] = [];
  tries.forEach((trie, byte) => {
    if (trie === undefined || (typeof trie === 'number' && stays[trie])) return;
    if (ranges.at(-1)?.last === byte - 1) ranges.at(-1)!.last = byte;
    else ranges.push({ first: byte, last: byte });
  });
  while (ranges.length > EXIT_RANGES) {
    const gaps = ranges.slice(1).map(({ first }, i) => first - ranges[i].last);
    const narrowest = gaps.indexOf(Math.min(...gaps));
    ranges[narrowest].last = ranges.splice(narrowest + 1, 1)[0].last;
  }
  const letters = ranges.map(({ first, last }) => Math.max(0, Math.min(last, 0x7a) - Math.max(first, 0x61) + 1));
  if (letters.reduce((sum, count) => sum + count, 0) > MOST_EXIT_LETTERS) return undefined;
  // UTF-8 has no byte 0xff.
  while (ranges.length < EXIT_RANGES) ranges.push({ first: 0xff, last: 0xff });
  return ranges.flatMap(({ first, last }) => [first, last - first]);
}

function wordsOf(bytes: ArrayLike<number>): number[] {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  return [...words];
}

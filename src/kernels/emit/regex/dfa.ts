import { CONDITION, conditionsBetween, isAnchored, type Neighbour, type Nfa } from '../../text/nfa.js';
import type { Alphabet } from './alphabet.js';

/** How a thread came about: from which thread of the state before, and with a bit for each slot saved on the way. */
export interface Link {
  readonly parent: number;
  readonly saves: number;
}

export interface Transition {
  /** Absent where no thread is left. */
  readonly target?: number;
  /** Present where a match ends before the character. */
  readonly match?: Link;
  /** For the target's threads, but for the one that has not begun a match. */
  readonly links: readonly Link[];
}

export interface State {
  /** By class. */
  readonly transitions: readonly Transition[];
  readonly atEnd: Transition;
}

export interface Dfa {
  /** A target beyond these was left out, to bound the work. Every start is here. */
  readonly states: readonly State[];
  readonly starts: Readonly<Record<Neighbour, number>>;
}

/** The nodes that threads stand at, by priority. */
interface Threads {
  readonly nodes: readonly number[];
  readonly before: Neighbour;
}

/** All that threads can reach without consuming a character. */
interface Closure {
  readonly match?: Link;
  /** By class: the nodes that it leads to, and how. */
  readonly moves: readonly (Map<number, Link> | undefined)[];
  readonly searchesOn: boolean;
}

/** The thread that has not begun a match. It has the lowest priority. */
const SEARCH = -1;
/** In visits of nodes and threads. */
const MOST_WORK = 150_000;

/**
 * The subset construction. States with few threads come first, since texts seldom reach the others. With `locates` a
 * state orders its threads as a backtracking search would, and a match ends those after it. Otherwise their order does
 * not matter, and the first match ends them all.
 */
export function dfaOf(nfa: Nfa, alphabet: Alphabet, locates: boolean): Dfa {
  const found: Threads[] = [];
  const numbers = new Map<string, number>();
  /** The states yet to be built, by their number of threads. */
  const waiting: number[][] = [];
  const searches = !isAnchored(nfa);
  let work = 0;

  const numberOf = (nodes: readonly number[], neighbour: Neighbour): number => {
    const before = asSeenBehind(neighbour, nfa.conditions);
    const key = before + String(nodes);
    work += nodes.length;
    if (!numbers.has(key)) {
      numbers.set(key, found.length);
      (waiting[nodes.length] ??= []).push(found.push({ nodes, before }) - 1);
    }
    return numbers.get(key)!;
  };

  const close = ({ nodes, before }: Threads, after: Neighbour): Closure => {
    const holding = conditionsBetween(before, after);
    const visited = new Set<number>();
    const moves: (Map<number, Link> | undefined)[] = [];
    const pending = nodes
      .map((node, parent) => ({ at: node === SEARCH ? nfa.start : node, link: { parent, saves: +(node === SEARCH) } }))
      .reverse();
    while (pending.length > 0) {
      const { at, link } = pending.pop()!;
      if (visited.has(at)) continue;
      visited.add(at);
      work++;
      const node = nfa.nodes[at];
      if (node.kind === 'match') return { match: link, moves: locates ? moves : [], searchesOn: false };
      if (node.kind === 'choice') {
        for (const choice of node.choices.toReversed()) pending.push({ at: choice, link });
      } else if (node.kind === 'save') {
        pending.push({ at: node.next, link: { parent: link.parent, saves: link.saves | (1 << node.slot) } });
      } else if (node.kind === 'assertion') {
        if ((node.conditions & ~holding) === 0) pending.push({ at: node.next, link });
      } else {
        for (const symbol of alphabet.consumed[at]) {
          const move = (moves[symbol] ??= new Map());
          if (!move.has(node.next)) move.set(node.next, link);
        }
        work += alphabet.consumed[at].length;
      }
    }
    return { moves, searchesOn: searches && nodes.includes(SEARCH) };
  };

  const expand = (threads: Threads): State => {
    const closures: Partial<Record<Neighbour, Closure>> = {};
    const closureBefore = (after: Neighbour): Closure => (closures[after] ??= close(threads, after));
    const transitions = alphabet.neighbours.map((neighbour, symbol): Transition => {
      const { match, moves, searchesOn } = closureBefore(neighbour);
      const nodes = [...(moves[symbol]?.keys() ?? [])];
      if (!locates) nodes.sort((a, b) => a - b);
      if (searchesOn) nodes.push(SEARCH);
      const links = locates ? [...(moves[symbol]?.values() ?? [])] : [];
      return { target: nodes.length > 0 ? numberOf(nodes, neighbour) : undefined, match, links };
    });
    work += 4 * transitions.length;
    return { transitions, atEnd: { match: closureBefore(nfa.conditions ? 'edge' : 'other').match, links: [] } };
  };

  const start = (before: Neighbour): number => numberOf([SEARCH], before);
  const starts = { edge: start('edge'), newline: start('newline'), word: start('word'), other: start('other') };
  const startCount = found.length;
  const built = new Map<number, State>();
  while (built.size < (work < MOST_WORK ? found.length : startCount)) {
    const number = waiting.find((states?: number[]) => states?.length)!.shift()!;
    built.set(number, expand(found[number]));
  }
  return { states: renumbered(built), starts };
}

/** By the order of building, in which the starts keep their numbers. */
function renumbered(built: ReadonlyMap<number, State>): State[] {
  const numbers = new Map(Array.from(built.keys(), (number, i) => [number, i]));
  return Array.from(built.values(), ({ transitions, atEnd }) => ({
    transitions: transitions.map(({ target, match, links }) => ({
      target: target === undefined ? undefined : (numbers.get(target) ?? built.size),
      match,
      links,
    })),
    atEnd,
  }));
}

/** States need not remember what no assertion asks about. */
function asSeenBehind(neighbour: Neighbour, conditions: number): Neighbour {
  const asking = {
    edge: CONDITION.textStart | CONDITION.lineStart,
    newline: CONDITION.lineStart,
    word: CONDITION.boundary | CONDITION.noBoundary,
    other: 0,
  };
  return conditions & asking[neighbour] ? neighbour : 'other';
}

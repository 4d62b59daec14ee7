// Pike's simulation of an automaton, which takes time in proportion to the text's length times the pattern's.
import { nextCodePoint } from '../../values/code-points.js';
import { holds, WORD_CHARACTER } from './code-point-sets.js';
import { conditionsBetween, type Neighbour, type Nfa } from './nfa.js';
import type { Match } from './regex.js';

/** The start and end of the match, and then of each group. */
type Slots = readonly (number | undefined)[];

interface Thread {
  readonly node: number;
  readonly slots: Slots;
}

/** Each match from a position on, with Unicode's word boundaries. The automaton saves all groups, in order. */
export function* searchByThreads(nfa: Nfa, input: string, from: number): Generator<Match> {
  for (let at = from; at <= input.length;) {
    const slots = firstMatch(nfa, input, at);
    if (!slots) return;
    const [start, end] = slots as readonly number[];
    const startOf = (index: number): number => slots[2 * index] ?? -1;
    const group = (index: number): string | null =>
      startOf(index) < 0 ? null : input.slice(startOf(index), slots[2 * index + 1]);
    yield { start, end, group, startOf };
    at = end > start ? end : nextCodePoint(input, end);
  }
}

function firstMatch({ nodes, start }: Nfa, input: string, from: number): Slots | undefined {
  let found: Slots | undefined;
  let threads: Thread[] = [];
  const visitedAt = new Int32Array(nodes.length).fill(-1);
  let before = neighbourOf(
    Array.from(input.slice(Math.max(from - 2, 0), from))
      .at(-1)
      ?.codePointAt(0),
  );
  for (let at = from; at <= input.length && (!found || threads.length > 0); at = nextCodePoint(input, at)) {
    const point = input.codePointAt(at);
    const after = neighbourOf(point);
    const holding = conditionsBetween(before, after);
    const pending = (found ? threads : [...threads, { node: start, slots: [at] }]).reverse();
    threads = [];
    for (let thread; (thread = pending.pop());) {
      if (visitedAt[thread.node] === at) continue;
      visitedAt[thread.node] = at;
      const [node, { slots }] = [nodes[thread.node], thread];
      if (node.kind === 'match') {
        // The threads still pending have a lower priority.
        found = saved(slots, 1, slots[1] ?? at);
        break;
      }
      if (node.kind === 'choice') pending.push(...node.choices.map((choice) => ({ node: choice, slots })).reverse());
      else if (node.kind === 'save') pending.push({ node: node.next, slots: saved(slots, node.slot, at) });
      else if (node.kind === 'character') {
        if (point !== undefined && holds(node.ranges, point)) threads.push({ node: node.next, slots });
      } else if ((node.conditions & ~holding) === 0) pending.push({ node: node.next, slots });
    }
    before = after;
  }
  return found;
}

function saved(slots: Slots, slot: number, at: number): Slots {
  return Object.assign(slots.slice(), { [slot]: at });
}

function neighbourOf(point: number | undefined): Neighbour {
  if (point === undefined) return 'edge';
  return point === 0x0a ? 'newline' : WORD_CHARACTER.test(String.fromCodePoint(point)) ? 'word' : 'other';
}

import { isAnchored, type Nfa, type Node, reachable, successorsOf } from '../../text/nfa.js';

/** Text that every match has. */
export interface RequiredLiteral {
  readonly bytes: Uint8Array;
  /** Whether every match starts with it. */
  readonly isPrefix: boolean;
}

const MOST_CANDIDATES = 8;
const LONGEST = 32;

/** The longest that is found, unless the automaton alone would reject a text as fast. */
export function requiredLiteral(nfa: Nfa): RequiredLiteral | undefined {
  if (isAnchored(nfa)) return undefined;
  const literals = nfa.nodes.filter(isLiteral);
  const continuing = new Set(literals.map((node) => following(nfa, node)));
  const required = literals
    .filter((node) => !continuing.has(node))
    .map((head) => ({ head, bytes: new TextEncoder().encode(literalFrom(nfa, head)) }))
    .sort((a, b) => b.bytes.length - a.bytes.length)
    .slice(0, MOST_CANDIDATES)
    .find(({ head }) => reachable(nfa, (node) => node === head).every(({ kind }) => kind !== 'match'));
  if (!required) return undefined;
  const isPrefix = reachable(nfa, (node) => node === required.head).every(({ kind }) => kind !== 'character');
  return isPrefix && required.bytes.length === 1 ? undefined : { bytes: required.bytes, isPrefix };
}

/** A surrogate is none, since no text has one. */
function isLiteral(node: Node): node is Extract<Node, { kind: 'character' }> {
  if (node.kind !== 'character') return false;
  const [first, last] = node.ranges;
  return node.ranges.length === 2 && first === last && (first < 0xd800 || first > 0xdfff);
}

function literalFrom(nfa: Nfa, head: Node): string {
  let text = '';
  for (let node = head; isLiteral(node) && text.length < LONGEST; node = following(nfa, node))
    text += String.fromCodePoint(node.ranges[0]);
  return text;
}

function following(nfa: Nfa, node: Node): Node {
  const next = nfa.nodes[successorsOf(node)[0]];
  return next.kind === 'save' || next.kind === 'assertion' ? following(nfa, next) : next;
}

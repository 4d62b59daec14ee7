// The only file that reads the instructions of re2js. They are not its public interface, so its version is pinned.
import { RE2JS } from 're2js';
import type { Ranges } from './code-point-sets.js';

/** A compiled pattern, and the choices that RE2's instructions do not hold. */
export interface Program {
  readonly compiled: RE2JS;
  /** The group of `compiled` that stands where a last lookahead begins, or Infinity. Later groups are one further on. */
  readonly marker: number;
  /** Whether its word boundaries know the letters and digits of all scripts. */
  readonly hasUnicodeWords: boolean;
  /** Whether an empty match right after another match is passed over. */
  readonly skipsAbutting: boolean;
}

/** What an assertion can see on one side of a position. */
export type Neighbour = 'edge' | 'newline' | 'word' | 'other';

export type Node =
  | { readonly kind: 'character'; readonly ranges: Ranges; readonly next: number }
  /** The earlier choice has priority. With none, it fails. */
  | { readonly kind: 'choice'; readonly choices: readonly number[] }
  | { readonly kind: 'assertion'; readonly conditions: number; readonly next: number }
  | { readonly kind: 'save'; readonly slot: number; readonly next: number }
  | { readonly kind: 'match' };

export interface Nfa extends Pick<Program, 'hasUnicodeWords' | 'skipsAbutting'> {
  readonly nodes: readonly Node[];
  readonly start: number;
  /** The conditions that any of its assertions has. */
  readonly conditions: number;
}

export const CONDITION = { lineStart: 1, lineEnd: 2, textStart: 4, textEnd: 8, boundary: 16, noBoundary: 32 } as const;

interface Instruction {
  readonly op: number;
  readonly out: number;
  readonly arg: number;
  readonly runes: ArrayLike<number>;
}

const OP = { alt: 1, capture: 3, emptyWidth: 4, fail: 5, match: 6, nop: 7, firstRune: 8, lastRune: 11 } as const;
const MOST_NODES = 4000;

const caseVariants = new Map<number, Ranges>();

/**
 * Nothing for a pattern that is very large or looks behind. The bounds of `groups[i]` are saved in the slots 2i + 2 and
 * 2i + 3, and the start of a last lookahead in slot 1.
 */
export function nfaOf(program: Program, groups: readonly number[]): Nfa | undefined {
  const { compiled, marker, hasUnicodeWords, skipsAbutting } = program;
  const { inst, start } = compiled.re2().prog as { inst: readonly Instruction[]; start: number };
  if (inst.length > MOST_NODES) return undefined;
  const slots = new Map([[2 * marker, 1]]);
  groups.forEach((group, i) => {
    const first = 2 * (group < marker ? group : group + 1);
    slots.set(first, 2 * i + 2).set(first + 1, 2 * i + 3);
  });
  const isIdle = ({ op, arg }: Instruction): boolean => op === OP.nop || (op === OP.capture && !slots.has(arg));
  const resolve = (index: number): number => {
    while (isIdle(inst[index])) index = inst[index].out;
    return index;
  };
  const nodes = inst.map((instruction): Node | undefined => {
    const { op, out, arg } = instruction;
    if (op === OP.fail || isIdle(instruction)) return { kind: 'choice', choices: [] };
    if (op === OP.match) return { kind: 'match' };
    if (op === OP.alt) return { kind: 'choice', choices: [resolve(out), resolve(arg)] };
    if (op === OP.capture) return { kind: 'save', slot: slots.get(arg)!, next: resolve(out) };
    if (op === OP.emptyWidth) return { kind: 'assertion', conditions: arg, next: resolve(out) };
    if (op < OP.firstRune || op > OP.lastRune) return undefined;
    return { kind: 'character', ranges: rangesOf(instruction), next: resolve(out) };
  });
  if (!nodes.every((node) => node !== undefined)) return undefined;
  const conditions = nodes.reduce((all, node) => all | (node.kind === 'assertion' ? node.conditions : 0), 0);
  return { nodes, start: resolve(start), conditions, hasUnicodeWords, skipsAbutting };
}

export function successorsOf(node: Node): readonly number[] {
  return node.kind === 'choice' ? node.choices : node.kind === 'match' ? [] : [node.next];
}

/** The nodes on any path from the start that stops short of those that are `isBarred`. */
export function reachable({ nodes, start }: Nfa, isBarred: (node: Node) => boolean): Node[] {
  const found = new Set([start]);
  for (const index of found) if (!isBarred(nodes[index])) successorsOf(nodes[index]).forEach((next) => found.add(next));
  return Array.from(found, (index) => nodes[index]).filter((node) => !isBarred(node));
}

/** Whether it can match only at the start of a text. */
export function isAnchored(nfa: Nfa): boolean {
  const isAnchor = (node: Node): boolean => node.kind === 'assertion' && (node.conditions & CONDITION.textStart) !== 0;
  return reachable(nfa, isAnchor).every(({ kind }) => kind !== 'match');
}

export function conditionsBetween(before: Neighbour, after: Neighbour): number {
  const { textStart, lineStart, textEnd, lineEnd, boundary, noBoundary } = CONDITION;
  return (
    (before === 'edge' ? textStart | lineStart : before === 'newline' ? lineStart : 0) |
    (after === 'edge' ? textEnd | lineEnd : after === 'newline' ? lineEnd : 0) |
    ((before === 'word') === (after === 'word') ? noBoundary : boundary)
  );
}

function rangesOf({ runes, arg: ignoresCase }: Instruction): Ranges {
  if (runes.length !== 1) return Array.from(runes);
  return ignoresCase ? inAllCases(runes[0]) : [runes[0], runes[0]];
}

/** RE2 spells the cases out only in a class, which the NUL makes of the letter. */
function inAllCases(letter: number): Ranges {
  if (!caseVariants.has(letter)) {
    const { prog } = RE2JS.compile(`(?i)[\\x00\\x{${letter.toString(16)}}]`).re2();
    caseVariants.set(letter, Array.from((prog.inst[prog.start] as Instruction).runes).slice(2));
  }
  return caseVariants.get(letter)!;
}

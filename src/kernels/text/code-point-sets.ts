import { textDecoder } from '../../ir/shared-bytes.js';

/** Ascending pairs of a first and a last code point. */
export type Ranges = readonly number[];

/** Code points of one plane, or of several above the first. */
export type Span = readonly [start: number, end: number];

export const LAST_CODE_POINT = 0x10ffff;

/** What `\w` is in Unicode's standard for regular expressions. */
export const WORD_CHARACTER = /[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]/u;

const ALL_BUT_SURROGATES: readonly Span[] = [
  [0, 0xd800],
  [0xe000, 0x10000],
  [0x10000, LAST_CODE_POINT + 1],
];

const CACHED_SETS = 64;
const sets = new Map<string, Ranges>();

/** The code points that an expression for one character matches. It is tried on them all, so results are kept. */
export function rangesMatching(character: RegExp): Ranges {
  const key = String(character);
  if (!sets.has(key)) {
    if (sets.size === CACHED_SETS) sets.delete(sets.keys().next().value!);
    // The bound keeps the stack for backtracking small.
    const runs = new RegExp(`(?:${character.source}){1,4096}`, `g${character.flags}`);
    const ranges: number[] = [];
    for (const span of ALL_BUT_SURROGATES) {
      for (const [run] of textOfSpans([span]).matchAll(runs)) {
        const first = run.codePointAt(0)!;
        if (ranges.at(-1) === first - 1) ranges.pop();
        else ranges.push(first);
        ranges.push(first + run.length / (first > 0xffff ? 2 : 1) - 1);
      }
    }
    sets.set(key, ranges);
  }
  return sets.get(key)!;
}

export function holds(ranges: Ranges, codePoint: number): boolean {
  return countWhile(ranges.length, (i) => ranges[i] + (i % 2) <= codePoint) % 2 === 1;
}

/** By binary search: `test` must hold up to some index and not after it. */
export function countWhile(length: number, test: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function textOfSpans(spans: readonly Span[]): string {
  const decoder = textDecoder('utf-16le', { ignoreBOM: true });
  return spans.map(([start, end]) => decoder.decode(new Uint8Array(unitsOf(start, end).buffer))).join('');
}

/** The UTF-16 of a span's code points, in order. */
function unitsOf(start: number, end: number): Uint16Array {
  const units = new Uint16Array((end - start) * (start > 0xffff ? 2 : 1));
  for (let i = 0, point = start; point < end; point++) {
    if (point > 0xffff) units[i++] = 0xd7c0 + (point >> 10);
    units[i++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return units;
}

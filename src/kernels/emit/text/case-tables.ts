import { type I32, i32 } from '../../../wasm/operands.js';
import { type Span, textOfSpans } from '../../text/code-point-sets.js';
import { CASED_LETTERS, type TextMap, WORDS } from '../../text/letter-case.js';
import type { StaticData } from '../static-data.js';
import { lesser } from './text-routines.js';

/** The tables cover two planes. No code point beyond them has a case. */
export const TABLED_POINTS = 0x20000;

const WITHOUT_SURROGATES: readonly Span[] = [
  [0, 0xd800],
  [0xe000, 0x10000],
  [0x10000, TABLED_POINTS],
];

/** Where letters with case are looked for. Unicode keeps the rest for ideographs, syllables, symbols and private use. */
const ALPHABETS: readonly Span[] = [
  [0, 0x2e00],
  [0xa600, 0xac00],
  [0xfb00, 0x10000],
  [0x10000, 0x12000],
  [0x16800, 0x17000],
  [0x1df00, 0x1f000],
];

/** In a table, these two noncharacters stand for what is not one code point: `SS`, and whatever else. */
export const DOUBLE_S = 0xfffe;
export const UNTABLED = 0xffff;

/** Unicode's full mappings, for `caseTable`. The lower case of a capital sigma depends on its neighbours. */
export const FULL_MAPS = {
  lower: marking((letter) => (letter === 'Σ' ? '' : letter.toLowerCase())),
  upper: marking((letter) => letter.toUpperCase()),
};

const BLOCK_BITS = 6;
const BLOCK_POINTS = 1 << BLOCK_BITS;
const BLOCK_COUNT = TABLED_POINTS / BLOCK_POINTS;
const INDEX_BYTES = BLOCK_COUNT + 8;

// Each table is derived from the plain definition when a process first needs it, so both have the same Unicode version.
const tables = new Map<object, Uint8Array>();
const addresses = new WeakMap<StaticData, Map<object, number>>();
let casedLetters: string | undefined;

/**
 * The address of a table for `mappedBy`: a byte for each block of code points, which chooses 16 bits for each of them to
 * flip. Most blocks share the zeros.
 */
export function caseTable(data: StaticData, map: TextMap): I32 {
  return place(data, map, () => {
    casedLetters ??= textOfSpans(ALPHABETS).match(CASED_LETTERS)!.join('');
    const mapped = map(casedLetters);
    const [index, flips] = [new Uint8Array(INDEX_BYTES), new Uint16Array(256 * BLOCK_POINTS)];
    let blocks = 1;
    for (let at = 0; at < mapped.length; at++) {
      const point = casedLetters.codePointAt(at)!;
      const flip = point ^ mapped.codePointAt(at)!;
      if (flip !== 0) flips[(index[point >> BLOCK_BITS] ||= blocks++) * BLOCK_POINTS + (point % BLOCK_POINTS)] = flip;
      if (point > 0xffff) at++;
    }
    const table = new Uint8Array(INDEX_BYTES + 2 * blocks * BLOCK_POINTS);
    table.set(index);
    table.set(new Uint8Array(flips.buffer, 0, table.length - INDEX_BYTES), INDEX_BYTES);
    return table;
  });
}

export function mappedBy(table: I32, point: I32): I32 {
  const block = table.add(lesser(point.shrU(BLOCK_BITS), i32(BLOCK_COUNT))).loadByte();
  const entry = block.shl(BLOCK_BITS).or(point.and(BLOCK_POINTS - 1));
  return point.xor(table.add(entry.shl(1)).loadU16(INDEX_BYTES));
}

/** The address of a table for `isInWords`: a bit for each code point. `words` finds runs of them. */
export function wordTable(data: StaticData, words = WORDS): I32 {
  return place(data, words, () => {
    const bits = new Uint8Array(TABLED_POINTS / 8);
    for (const [run] of textOfSpans(WITHOUT_SURROGATES).matchAll(words)) {
      const first = run.codePointAt(0)!;
      const end = first + run.length / (first > 0xffff ? 2 : 1);
      for (let point = first; point < end; point++) bits[point >> 3] |= 1 << (point & 7);
    }
    return bits;
  });
}

/** The code point must be below `TABLED_POINTS`. */
export function isInWords(table: I32, point: I32): I32 {
  return table.add(point.shrU(3)).loadByte().shrU(point.and(7)).and(1);
}

function marking(mapLetter: TextMap): TextMap {
  return (letters) =>
    Array.from(letters, (letter) => {
      const mapped = mapLetter(letter);
      return mapped.length === letter.length ? mapped : String.fromCharCode(mapped === 'SS' ? DOUBLE_S : UNTABLED);
    }).join('');
}

/** Builds a table once in a process, and adds it once to a module. */
function place(data: StaticData, key: object, build: () => Uint8Array): I32 {
  if (!tables.has(key)) tables.set(key, build());
  const placed = addresses.get(data) ?? new Map<object, number>();
  addresses.set(data, placed);
  if (!placed.has(key)) placed.set(key, data.add(tables.get(key)!));
  return i32(placed.get(key)!);
}

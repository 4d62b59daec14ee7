import { MillraceError } from '../../../ir/errors.js';
import { DEFAULT_LIMITS, pastLimit } from '../../../ir/limits.js';
import type { DataType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { FP64, I64, text } from '../../parameters.js';
import { bytesOf } from './parameters.js';

/** Code points or bytes. */
type Units = Uint8Array | readonly number[];

/** Winkler's bonus is for a common prefix of up to four units, where the similarity is above a threshold. */
export const WINKLER = { prefix: 4, weight: 0.1, threshold: 0.7 };

export const SIMILARITY_FUNCTIONS: readonly ScalarOverload[] = [
  measure('levenshtein', I64, 'The fewest insertions, deletions and changes that make one text the other.', (a, b) =>
    BigInt(levenshtein(a, b)),
  ),
  measure('damerau_levenshtein', I64, 'As `levenshtein`, where swapping two neighbours is one step too.', (a, b) =>
    BigInt(damerauLevenshtein(a, b)),
  ),
  measure('jaro_similarity', FP64, "Jaro's similarity of two texts, from 0 to 1.", jaro),
  measure('jaro_winkler_similarity', FP64, "Jaro's similarity, raised for a common prefix.", jaroWinkler),
  measure('hamming', I64, 'The number of places at which two texts of one length differ.', hamming, 'linear'),
  measure('jaccard', FP64, 'The share of the characters in either text that are in both.', jaccard, 'linear'),
];

function measure(
  name: string,
  returns: DataType,
  summary: string,
  body: (a: Units, b: Units) => Value,
  work: 'linear' | 'quadratic' = 'quadratic',
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: [text, text],
    returns,
    options: { unit: ['CODE_POINT', 'BYTE'] },
    canFail: true,
    implement:
      ({ options }, limits = DEFAULT_LIMITS) =>
      (args) => {
        const [a, b] = args.map((arg) =>
          options.unit ? bytesOf(arg) : Array.from(arg as string, (each) => each.codePointAt(0)!),
        );
        // One call cannot be interrupted.
        if (work === 'quadratic' && a.length * b.length > limits.valueLength) {
          throw pastLimit('valueLength', `the product of the lengths in ${name} is too large`, undefined, limits);
        }
        return body(a, b);
      },
  });
}

function levenshtein(a: Units, b: Units): number {
  const row = Int32Array.from({ length: b.length + 1 }, (_, j) => j);
  for (const unit of a) {
    let diagonal = row[0]++;
    for (let j = 1; j <= b.length; j++) {
      const changed = diagonal + Number(unit !== b[j - 1]);
      diagonal = row[j];
      row[j] = Math.min(changed, diagonal + 1, row[j - 1] + 1);
    }
  }
  return row[b.length];
}

/** Lowrance and Wagner's: swapped units may be edited between. Of earlier rows it keeps one for each distinct unit. */
function damerauLevenshtein(a: Units, b: Units): number {
  const lastSeen = new Map<number, { readonly i: number; readonly above: Int32Array }>();
  let above = Int32Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = new Int32Array(b.length + 1).fill(i);
    for (let j = 1, matched = 0; j <= b.length; j++) {
      const [isSame, seen] = [a[i - 1] === b[j - 1], lastSeen.get(b[j - 1])];
      const swapped = seen && matched > 0 ? seen.above[matched - 1] + (i - seen.i) + (j - matched) - 1 : Infinity;
      row[j] = Math.min(above[j - 1] + Number(!isSame), above[j] + 1, row[j - 1] + 1, swapped);
      if (isSame) matched = j;
    }
    lastSeen.set(a[i - 1], { i, above });
    above = row;
  }
  return above[b.length];
}

function jaro(a: Units, b: Units): number {
  const reach = Math.max(0, (Math.max(a.length, b.length) >> 1) - 1);
  const isTaken = new Uint8Array(a.length);
  const common = Array.from(b).filter((unit, j) => {
    for (let i = Math.max(0, j - reach); i <= j + reach && i < a.length; i++) {
      if (isTaken[i] || a[i] !== unit) continue;
      isTaken[i] = 1;
      return true;
    }
    return false;
  });
  const count = common.length;
  if (count === 0) return 0;
  const misplaced = Array.from(a)
    .filter((_, i) => isTaken[i])
    .filter((unit, k) => unit !== common[k]).length;
  return (count / a.length + count / b.length + (count - (misplaced >> 1)) / count) / 3;
}

function jaroWinkler(a: Units, b: Units): number {
  const similarity = jaro(a, b);
  let prefix = 0;
  while (prefix < Math.min(WINKLER.prefix, a.length) && a[prefix] === b[prefix]) prefix++;
  return similarity > WINKLER.threshold ? similarity + prefix * WINKLER.weight * (1 - similarity) : similarity;
}

function hamming(a: Units, b: Units): bigint {
  if (a.length !== b.length) throw new MillraceError('execution', 'the texts of hamming differ in length');
  return BigInt(a.filter((unit, i) => unit !== b[i]).length);
}

function jaccard(a: Units, b: Units): number {
  if (a.length === 0 || b.length === 0) throw new MillraceError('execution', 'a text of jaccard is empty');
  const [first, second] = [new Set(a), new Set(b)];
  const shared = [...first].filter((unit) => second.has(unit)).length;
  return shared / (first.size + second.size - shared);
}

import type { Accumulator } from '../../ir/functions.js';
import type { Value } from '../../ir/values.js';
import { between } from './interpolation.js';

/** Clusters of neighbouring values, in ascending order. */
interface Centroids {
  means: number[];
  weights: number[];
}

/** A merging t-digest (Dunning and Ertl, "Computing Extremely Accurate Quantiles Using t-Digests"). */
export interface Digest {
  centroids: Centroids;
  /** Values that have yet to join the centroids. */
  buffer: number[];
  /** The number and the bounds of the finite values. Infinities have no mean, so they are only counted. */
  count: number;
  min: number;
  max: number;
  negativeInfinities: number;
  positiveInfinities: number;
}

export interface DigestSize {
  /** The most centroids to keep. */
  readonly delta: number;
  readonly bufferSize: number;
}

/** Estimates quantiles of floats. Nulls and NaN are left out, and without other values each estimate is null. */
export function tDigest(
  { delta, bufferSize }: DigestSize,
  finish: (estimate: (fraction: number) => number | null) => Value,
): Accumulator<Digest> {
  return {
    create: () => ({
      centroids: { means: [], weights: [] },
      buffer: [],
      count: 0,
      min: Infinity,
      max: -Infinity,
      negativeInfinities: 0,
      positiveInfinities: 0,
    }),
    update(digest, [x]) {
      if (x === -Infinity) digest.negativeInfinities++;
      else if (x === Infinity) digest.positiveInfinities++;
      else if (typeof x === 'number' && !Number.isNaN(x)) {
        digest.count++;
        digest.min = Math.min(digest.min, x);
        digest.max = Math.max(digest.max, x);
        if (digest.buffer.push(x) >= bufferSize) flush(digest, delta);
      }
      return digest;
    },
    merge(digest, later) {
      digest.centroids = interleave(digest.centroids, later.centroids);
      for (const x of later.buffer) digest.buffer.push(x);
      digest.count += later.count;
      digest.min = Math.min(digest.min, later.min);
      digest.max = Math.max(digest.max, later.max);
      digest.negativeInfinities += later.negativeInfinities;
      digest.positiveInfinities += later.positiveInfinities;
      if (digest.buffer.length >= bufferSize || digest.centroids.means.length > delta) flush(digest, delta);
      return digest;
    },
    finish(digest) {
      const whole = { ...digest, centroids: withBuffer(digest) };
      return finish((fraction) => estimate(whole, fraction));
    },
  };
}

function flush(digest: Digest, delta: number): void {
  digest.centroids = compress(withBuffer(digest), digest.count, delta);
  digest.buffer = [];
}

function withBuffer({ centroids, buffer }: Digest): Centroids {
  return interleave(centroids, { means: Array.from(Float64Array.from(buffer).sort()), weights: buffer.map(() => 1) });
}

function interleave(a: Centroids, b: Centroids): Centroids {
  const all: Centroids = { means: [], weights: [] };
  for (let i = 0, j = 0; i < a.means.length || j < b.means.length;) {
    const fromA = j === b.means.length || (i < a.means.length && a.means[i] <= b.means[j]);
    all.means.push(fromA ? a.means[i] : b.means[j]);
    all.weights.push(fromA ? a.weights[i++] : b.weights[j++]);
  }
  return all;
}

/** Joins neighbours while they span one step of an arcsine scale, whose steps are finest in the tails. */
function compress(from: Centroids, count: number, delta: number): Centroids {
  const means: number[] = [];
  const weights: number[] = [];
  let rank = 0;
  let limit = 0;
  for (const [i, weight] of from.weights.entries()) {
    if (rank + weight <= limit) {
      const last = means.length - 1;
      weights[last] += weight;
      means[last] = between(means[last], from.means[i], weight / weights[last]);
    } else {
      const angle = Math.asin((2 * rank) / count - 1) + (2 * Math.PI) / delta;
      limit = angle >= Math.PI / 2 ? count : (count * (Math.sin(angle) + 1)) / 2;
      means.push(from.means[i]);
      weights.push(weight);
    }
    rank += weight;
  }
  return { means, weights };
}

function estimate(digest: Digest, fraction: number): number | null {
  const { count, min, max, negativeInfinities, positiveInfinities } = digest;
  const total = negativeInfinities + count + positiveInfinities;
  if (total === 0) return null;
  const rank = fraction * total - negativeInfinities;
  if (negativeInfinities > 0 && rank <= 0) return -Infinity;
  if (count === 0 || (positiveInfinities > 0 && rank > count)) return Infinity;
  if (rank <= 1) return min;
  if (rank >= count - 1) return max;

  // The curve passes through each centroid at the middle of its ranks. A single value holds for its whole rank.
  const { means, weights } = digest.centroids;
  let [knownRank, known, start] = [0, min, 0];
  for (const [i, weight] of weights.entries()) {
    if (weight === 1 && rank > start && rank < start + 1) return means[i];
    const middle = start + weight / 2;
    if (rank <= middle) return between(known, means[i], (rank - knownRank) / (middle - knownRank));
    [knownRank, known, start] = [middle, means[i], start + weight];
  }
  return between(known, max, (rank - knownRank) / (count - knownRank));
}

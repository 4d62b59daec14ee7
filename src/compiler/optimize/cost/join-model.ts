import type { Column } from '../../../ir/expressions.js';
import type { JoinType } from '../../../ir/relations.js';
import { isBinary, isText } from '../../../ir/types.js';
import { clampRows, type ColumnEstimate, type Source } from './estimate.js';

/** The two sides of one join key. */
export type KeyEstimate = readonly [left: ColumnEstimate, right: ColumnEstimate];

/** What the cost of a join needs to know of an input. */
export interface JoinInput {
  readonly rows: number;
  readonly unbounded: boolean;
  /** The cost of storing one row's columns. */
  readonly payload: number;
}

// Costs are rough nanoseconds.
const PROBE = 1.5;
const CACHED_HIT = 5;
const UNCACHED_HIT = 20;
const UNCACHED_ROWS = 1e6;
const BUILD = 15;
const LOOP = 2;
const BUILD_ON_STREAM = 1e13;

/** An anti join is never taken to remove every row. */
const LEAST_UNMATCHED = 0.1;

/**
 * The fraction of all pairs of rows that agree on the keys. Keys that link the same two sources are taken as one
 * foreign key, which has no more values than the smaller source has rows. Other keys are independent.
 */
export function keySelectivity(keys: readonly KeyEstimate[]): number {
  const groups: { left: readonly Source[]; right: readonly Source[]; product: number; largest: number }[] = [];
  let present = 1;
  for (const key of keys) {
    const [left, right] = key;
    const distinct = Math.max(...distinctOf(key));
    present *= (1 - left.nullFraction) * (1 - right.nullFraction);
    const group = groups.find((other) => overlap(other.left, left.sources) && overlap(other.right, right.sources));
    if (!group) {
      groups.push({ left: left.sources, right: right.sources, product: distinct, largest: distinct });
      continue;
    }
    group.left = group.left.filter((source) => left.sources.includes(source));
    group.right = group.right.filter((source) => right.sources.includes(source));
    group.largest = Math.max(group.largest, distinct);
    const stored = Math.min(fewestStored(group.left), fewestStored(group.right));
    const limit = Math.min(stored, Math.max(fewestRows(group.left), fewestRows(group.right)));
    group.product = Math.max(group.largest, Math.min(group.product * distinct, limit));
  }
  return groups.reduce((fraction, { product }) => fraction / product, present);
}

/** The fraction of left rows that have a match, where `selectivity` is the fraction of pairs that match. */
export function matchedFraction(keys: readonly KeyEstimate[], rightRows: number, selectivity: number): number {
  let contained = 1;
  for (const key of keys) {
    const [left, right] = distinctOf(key);
    contained *= Math.min(1, Math.min(right, rightRows) / left);
  }
  return Math.min(contained, rightRows * selectivity);
}

/** What both columns of a key hold in the rows that matched. */
export function equated(key: KeyEstimate): ColumnEstimate {
  const [left, right] = key;
  const { guessed, min, max } = left.distinct <= right.distinct ? left : right;
  const [a, b] = distinctOf(key);
  return { distinct: Math.min(a, b), guessed, nullFraction: 0, min, max, sources: left.sources.concat(right.sources) };
}

export function joinRows(type: JoinType, left: number, right: number, selectivity: number, matched: number): number {
  const pairs = left * right * selectivity;
  switch (type) {
    case 'inner':
      return clampRows(pairs);
    case 'left':
      return clampRows(pairs + left * (1 - matched));
    case 'full':
      return clampRows(Math.max(pairs + left * (1 - matched), right));
    case 'semi':
      return clampRows(left * matched);
    case 'anti':
      return clampRows(left * Math.max(1 - matched, LEAST_UNMATCHED));
    case 'single':
    case 'mark':
      return left;
  }
}

/** The cheaper build side and the join's own cost with it. `pairs` counts those that agree on the keys, if any. */
export function chooseBuild(
  type: JoinType,
  left: JoinInput,
  right: JoinInput,
  pairs: number | undefined,
): { build: 'left' | 'right'; cost: number } {
  // A probe for existence stops at its first match.
  const stopsEarly = type === 'semi' || type === 'anti' || type === 'mark';
  const cost = joinCost(left, right, pairs !== undefined && stopsEarly ? Math.min(pairs, left.rows) : pairs);
  const turned = type === 'single' || type === 'mark' ? Infinity : joinCost(right, left, pairs);
  return turned < cost ? { build: 'left', cost: turned } : { build: 'right', cost };
}

export function payloadOf(columns: readonly Column[]): number {
  return columns.reduce((cost, { type }) => cost + (isText(type) || isBinary(type) ? 5 : 1), 0);
}

function joinCost(probe: JoinInput, build: JoinInput, hits: number | undefined): number {
  const building = build.rows * (BUILD + build.payload) + (build.unbounded ? BUILD_ON_STREAM : 0);
  if (hits === undefined) return building + probe.rows * build.rows * LOOP;
  const hit = CACHED_HIT + (UNCACHED_HIT - CACHED_HIT) * Math.min(1, build.rows / UNCACHED_ROWS);
  return building + probe.rows * PROBE + hits * hit;
}

/** A side without a real count is taken to refer to the other, so it has no more values than that has rows. */
function distinctOf(key: KeyEstimate): [number, number] {
  return [bounded(key[0], key[1]), bounded(key[1], key[0])];
}

function bounded(own: ColumnEstimate, other: ColumnEstimate): number {
  return own.guessed ? Math.min(own.distinct, fewestStored(other.sources)) : own.distinct;
}

function fewestRows(sources: readonly Source[]): number {
  return sources.reduce((fewest, { rows }) => Math.min(fewest, rows), Infinity);
}

function fewestStored(sources: readonly Source[]): number {
  return sources.reduce((fewest, { rows, grouped }) => (grouped ? fewest : Math.min(fewest, rows)), Infinity);
}

function overlap(a: readonly Source[], b: readonly Source[]): boolean {
  return a.some((source) => b.includes(source));
}

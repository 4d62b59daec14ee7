// The steps of the t-digest's plain definition, in the same order, on a digest in an arena.
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { append, copyBytes } from '../arena.js';
import { callMath } from '../math/math-imports.js';
import { between } from './quantiles.js';
import { copyRecord } from './records.js';
import { floatOfWord, floatWord, WORDS } from './selection.js';

/** An array that moves when it grows. Lengths are in bytes. */
const ARRAY = { start: 0, length: 4, capacity: 8 } as const;
const CENTROID = { mean: 0, weight: 8, bytes: 16 } as const;

/** Two ARRAYs, and then fields of 64 bits. The buffer and the bounds hold floats as words that rank as they do. */
export const DIGEST = {
  next: 0,
  task: 4,
  buffer: 8,
  centroids: 20,
  count: 32,
  negativeInfinities: 40,
  positiveInfinities: 48,
  min: 56,
  max: 64,
  bytes: 72,
} as const;

export const newDigest = routine('newDigest', ['i32'], ['i32'], (fn, [arena]) => {
  const digest = append(fn, arena, 0, DIGEST.bytes);
  for (let at = 0; at < DIGEST.min; at += 8) fn.store(digest, at, i64(0));
  fn.store(digest, DIGEST.min, floatWord(f64(Infinity)));
  fn.store(digest, DIGEST.max, floatWord(f64(-Infinity)));
  fn.return(digest);
});

const moveArray = routine('moveArray', ['i32', 'i32', 'i32'], [], (fn, [array, capacity, arena]) => {
  const start = append(fn, arena, 0, capacity);
  copyBytes(fn, start, fn.let(array.loadI32(ARRAY.start)), array.loadI32(ARRAY.length));
  fn.store(array, ARRAY.start, start);
  fn.store(array, ARRAY.capacity, capacity);
});

/** Gives the address of `extra` new bytes at the end. */
function extend(fn: FunctionBuilder, array: I32, extra: I32, arena: I32): I32 {
  const length = fn.let(array.loadI32(ARRAY.length).add(extra));
  fn.rarely(length.gtU(array.loadI32(ARRAY.capacity)), () => fn.call(moveArray, array, length.shl(1), arena));
  fn.store(array, ARRAY.length, length);
  return fn.let(array.loadI32(ARRAY.start).add(length).sub(extra));
}

function boundsOf(fn: FunctionBuilder, array: I32): [I32, I32] {
  const start = fn.let(array.loadI32(ARRAY.start));
  return [start, fn.let(start.add(array.loadI32(ARRAY.length)))];
}

function widen(fn: FunctionBuilder, digest: I32, least: I64, most: I64): void {
  const [min, max] = [digest.loadI64(DIGEST.min), digest.loadI64(DIGEST.max)];
  fn.store(digest, DIGEST.min, least.lt(min).select(least, min));
  fn.store(digest, DIGEST.max, most.gt(max).select(most, max));
}

function increase(fn: FunctionBuilder, digest: I32, field: number, by: F64 | number): void {
  fn.store(digest, field, digest.loadF64(field).add(by));
}

export function addValue(fn: FunctionBuilder, digest: I32, x: F64, arena: I32): void {
  const addOther = (): void => {
    fn.if(x.lt(0), () => increase(fn, digest, DIGEST.negativeInfinities, 1));
    fn.if(x.gt(0), () => increase(fn, digest, DIGEST.positiveInfinities, 1));
  };
  fn.rarely(x.abs().lt(Infinity).not(), addOther, () => {
    const word = fn.let(floatWord(x));
    increase(fn, digest, DIGEST.count, 1);
    widen(fn, digest, word, word);
    fn.store(extend(fn, digest.add(DIGEST.buffer), i32(8), arena), 0, word);
  });
}

export function bufferedIn(digest: I32): F64 {
  return digest
    .loadI32(DIGEST.buffer + ARRAY.length)
    .shrU(3)
    .toF64();
}

export function centroidsIn(digest: I32): F64 {
  return digest
    .loadI32(DIGEST.centroids + ARRAY.length)
    .divU(CENTROID.bytes)
    .toF64();
}

/** Merges an ascending array into the centroids, from the end. */
function interleave(
  fn: FunctionBuilder,
  digest: I32,
  array: I32,
  arena: I32,
  width: number,
  read: (address: I32) => [mean: F64, weight: F64],
): void {
  const [start, end] = boundsOf(fn, array);
  const centroids = digest.add(DIGEST.centroids);
  const own = fn.variable(extend(fn, centroids, fn.let(end.sub(start).mul(CENTROID.bytes / width)), arena));
  const [first, last] = boundsOf(fn, centroids);
  const [other, out] = [fn.variable(end), fn.variable(last)];
  fn.while(other.gtU(start), () => {
    other.set(other.sub(width));
    const [mean, weight] = read(other).map((part) => fn.let(part));
    fn.while(own.gtU(first), (placed) => {
      fn.jumpIf(own.sub(CENTROID.bytes).loadF64(CENTROID.mean).le(mean), placed);
      for (const address of [own, out]) address.set(address.sub(CENTROID.bytes));
      copyRecord(fn, out, own, CENTROID.bytes);
    });
    out.set(out.sub(CENTROID.bytes));
    fn.store(out, CENTROID.mean, mean);
    fn.store(out, CENTROID.weight, weight);
  });
}

/** Makes each buffered value a centroid. */
export const emptyBuffer = routine('emptyBuffer', ['i32', 'i32'], [], (fn, [digest, arena]) => {
  const buffer = digest.add(DIGEST.buffer);
  fn.call(WORDS.sort, ...boundsOf(fn, buffer));
  interleave(fn, digest, buffer, arena, 8, (address) => [floatOfWord(address.loadI64()), f64(1)]);
  fn.store(buffer, ARRAY.length, i32(0));
});

export const flushDigest = routine('flushDigest', ['i32', 'f64', 'i32'], [], (fn, [digest, delta, arena]) => {
  fn.call(emptyBuffer, digest, arena);
  const [start, end] = boundsOf(fn, digest.add(DIGEST.centroids));
  const count = fn.let(digest.loadF64(DIGEST.count));
  const [rank, limit, last] = [fn.variable(f64(0)), fn.variable(f64(0)), fn.variable(start.sub(CENTROID.bytes))];
  fn.for(start, end, CENTROID.bytes, (centroid) => {
    const weight = fn.let(centroid.loadF64(CENTROID.weight));
    const begin = (): void => {
      const angle = fn.let(callMath(fn, 'asin', rank.mul(2).div(count).sub(1)).add(f64(2 * Math.PI).div(delta)));
      limit.set(angle.ge(Math.PI / 2).select(count, count.mul(callMath(fn, 'sin', angle).add(1)).div(2)));
      last.set(last.add(CENTROID.bytes));
      copyRecord(fn, last, centroid, CENTROID.bytes);
    };
    const join = (): void => {
      increase(fn, last, CENTROID.weight, weight);
      const [held, mean] = [last, centroid].map((each) => fn.let(each.loadF64(CENTROID.mean)));
      fn.store(last, CENTROID.mean, between(fn, held, mean, fn.let(weight.div(last.loadF64(CENTROID.weight)))));
    };
    fn.if(rank.add(weight).le(limit), join, begin);
    rank.set(rank.add(weight));
  });
  fn.store(digest, DIGEST.centroids + ARRAY.length, last.add(CENTROID.bytes).sub(start));
});

export const mergeDigests = routine('mergeDigests', ['i32', 'i32', 'i32'], [], (fn, [digest, later, arena]) => {
  interleave(fn, digest, later.add(DIGEST.centroids), arena, CENTROID.bytes, (centroid) => [
    centroid.loadF64(CENTROID.mean),
    centroid.loadF64(CENTROID.weight),
  ]);
  const [start, end] = boundsOf(fn, later.add(DIGEST.buffer));
  const target = extend(fn, digest.add(DIGEST.buffer), end.sub(start), arena);
  fn.for(start, end, 8, (word) => fn.store(target.add(word.sub(start)), 0, word.loadI64()));
  for (const field of [DIGEST.count, DIGEST.negativeInfinities, DIGEST.positiveInfinities])
    increase(fn, digest, field, later.loadF64(field));
  widen(fn, digest, later.loadI64(DIGEST.min), later.loadI64(DIGEST.max));
});

export function totalIn(digest: I32): F64 {
  const { negativeInfinities, count, positiveInfinities } = DIGEST;
  return digest.loadF64(negativeInfinities).add(digest.loadF64(count)).add(digest.loadF64(positiveInfinities));
}

/** Takes a digest whose buffer is empty, and a fraction. */
export const estimateQuantile = routine('estimateQuantile', ['i32', 'f64'], ['f64'], (fn, [digest, fraction]) => {
  const [count, below] = [digest.loadF64(DIGEST.count), digest.loadF64(DIGEST.negativeInfinities)];
  const [min, max] = [DIGEST.min, DIGEST.max].map((field) => fn.let(floatOfWord(digest.loadI64(field))));
  const rank = fn.let(fraction.mul(totalIn(digest)).sub(below));
  const give = (condition: I32, value: () => F64): void => fn.if(condition, () => fn.return(value()));
  give(below.gt(0).and(rank.le(0)), () => f64(-Infinity));
  give(count.eq(0).or(digest.loadF64(DIGEST.positiveInfinities).gt(0).and(rank.gt(count))), () => f64(Infinity));
  give(rank.le(1), () => min);
  give(rank.ge(count.sub(1)), () => max);
  const [knownRank, known, start] = [f64(0), min, f64(0)].map((value) => fn.variable(value));
  const toward = (value: F64, itsRank: F64): F64 =>
    between(fn, known, value, rank.sub(knownRank).div(itsRank.sub(knownRank)));
  fn.for(...boundsOf(fn, digest.add(DIGEST.centroids)), CENTROID.bytes, (centroid) => {
    const [mean, weight] = [centroid.loadF64(CENTROID.mean), centroid.loadF64(CENTROID.weight)];
    give(
      weight
        .eq(1)
        .and(rank.gt(start))
        .and(rank.lt(start.add(1))),
      () => mean,
    );
    const middle = fn.let(start.add(weight.div(2)));
    give(rank.le(middle), () => toward(mean, middle));
    knownRank.set(middle);
    known.set(mean);
    start.set(start.add(weight));
  });
  fn.return(toward(max, count));
});

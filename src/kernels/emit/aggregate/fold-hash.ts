import type { DataType } from '../../../ir/types.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import {
  FINAL_FACTOR,
  hashedBits,
  INLINE_BYTES,
  SEEDS,
  STAGES,
  START,
  TAIL_LENGTHS,
} from '../../library/aggregates/fold-hash.js';
import { type Bytes, type Datum, decoded, isExactDatum, toWide } from '../datum.js';
import { multiplyHigh } from '../wide.js';

export function foldHash(fn: FunctionBuilder, value: Datum, type: DataType): I64 {
  if (!isExactDatum(value)) {
    const { pointer, length } = decoded(fn, value) as Bytes;
    return fold(fn, fn.call(ofBytes, pointer, length)[0], i64(FINAL_FACTOR));
  }
  const [{ low, high }, bits] = [toWide(value), hashedBits(type)];
  const hash = ofNumber(fn, bits === 32 ? low.toI32().toI64U() : low, bits === 128 ? high : i64(0));
  return fold(fn, hash, i64(FINAL_FACTOR));
}

function fold(fn: FunctionBuilder, left: I64, right: I64): I64 {
  const [a, b] = [fn.let(left), fn.let(right)];
  return fn.let(a.mul(b).xor(multiplyHigh(fn, a, b)));
}

function ofNumber(fn: FunctionBuilder, low: I64, high: I64, start = i64(START)): I64 {
  return fold(fn, low.xor(start), high.xor(SEEDS[0]));
}

const ofBytes = routine('foldHashBytes', ['i32', 'i32'], ['i64'], (fn, [pointer, count]) => {
  const [length, end] = [fn.let(count.toI64U()), fn.let(pointer.add(count))];
  fn.if(count.leU(INLINE_BYTES), () => {
    const lowBytes = (word: I64, bytes: I64): I64 =>
      bytes.lt(8).select(word.and(i64(1).shl(bytes.shl(3)).sub(1)), word);
    const head = lowBytes(pointer.loadI64(), length);
    const tail = count.gtU(4).select(lowBytes(pointer.loadI64(4), length.sub(4)), i64(0));
    fn.return(ofNumber(fn, head.shl(32).or(length), tail));
  });
  const start = fn.let(
    i64(START)
      .shrU(length)
      .or(i64(START).shl(i64(0).sub(length))),
  );
  const finish = (content: I64): void => fn.return(ofNumber(fn, length, i64(0), content));
  fn.if(count.leU(16), () => finish(fold(fn, start.xor(pointer.loadI64()), end.sub(8).loadI64().xor(SEEDS[1]))));
  finish(inLanes(fn, pointer, end, start));
});

function inLanes(fn: FunctionBuilder, pointer: I32, end: I32, start: I64): I64 {
  const states = SEEDS.map((seed, lane) => fn.variable(lane === 0 ? start : start.add(seed)));
  const at = fn.variable(pointer);
  const take = (lane: number, first: I64, second: I64): void =>
    states[lane].set(fold(fn, first.xor(states[lane]), second.xor(SEEDS[0])));
  for (const { lanes, above } of STAGES) {
    fn.if(end.sub(at).gtU(above), () => {
      fn.while(end.sub(at).gtU(above), () => {
        for (let lane = 0; lane < lanes; lane++) take(lane, at.loadI64(8 * lane), at.loadI64(8 * (lanes + lane)));
        at.set(at.add(16 * lanes));
      });
      for (const lane of [0, 1]) states[lane].set(states[lane].xor(states[lanes - 2 + lane]));
    });
  }
  for (const [step, least] of TAIL_LENGTHS.entries()) {
    fn.if(end.sub(at).geU(least), () => {
      const back = end.sub(16 * (step + 1));
      for (const lane of [0, 1]) take(lane, at.loadI64(16 * step + 8 * lane), back.loadI64(8 * lane));
    });
  }
  return states[0].xor(states[1]);
}

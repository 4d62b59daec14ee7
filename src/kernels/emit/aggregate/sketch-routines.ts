import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { MOST_HASHES, RANK_BITS, REGISTERS } from '../../aggregate/hyperloglog.js';
import { append } from '../arena.js';

/** A set of hashes with linear probing follows or, where `slots` is 0, the registers. `next` is another lane's sketch. */
export const SKETCH = { next: 0, slots: 4, count: 8, bytes: 12 } as const;
const FIRST_SLOTS = 4;
/** Tells a hash in a slot from an empty slot. */
export const OCCUPIED = 1n << 52n;

export function eachHash(fn: FunctionBuilder, sketch: I32, body: (hash: I64) => void): void {
  fn.for(sketch, sketch.add(sketch.loadI32(SKETCH.slots).shl(3)), 8, (slot) => {
    const held = fn.let(slot.loadI64(SKETCH.bytes));
    fn.if(held.ne(0), () => body(held.xor(OCCUPIED)));
  });
}

function raise(fn: FunctionBuilder, register: I32, rank: I32): void {
  const held = fn.let(register.loadByte(SKETCH.bytes));
  fn.storeByte(register, SKETCH.bytes, rank.gtU(held).select(rank, held));
}

function insert(fn: FunctionBuilder, sketch: I32, hash: I64): void {
  const slots = fn.let(sketch.loadI32(SKETCH.slots));
  const intoSet = (): void =>
    fn.block((known) => {
      const index = fn.variable(hash.toI32());
      const slot = sketch.add(index.and(slots.sub(1)).shl(3));
      fn.while(slot.loadI64(SKETCH.bytes).ne(0), () => {
        fn.jumpIf(slot.loadI64(SKETCH.bytes).eq(hash.or(OCCUPIED)), known);
        index.set(index.add(1));
      });
      fn.store(slot, SKETCH.bytes, hash.or(OCCUPIED));
      fn.store(sketch, SKETCH.count, sketch.loadI32(SKETCH.count).add(1));
    });
  fn.if(slots, intoSet, () => raise(fn, fn.let(registerOf(sketch, hash)), fn.let(rankOf(hash))));
}

function registerOf(sketch: I32, hash: I64): I32 {
  return sketch.add(hash.shrU(RANK_BITS).toI32());
}

function rankOf(hash: I64): I32 {
  const rest = hash.shl(1).or(1);
  return rest
    .shl(63 - RANK_BITS)
    .leadingZeros()
    .toI32()
    .add(1);
}

/** Takes a set or 0, a number of slots and an arena. Gives a new sketch with the set's hashes. */
const resizeSketch = routine('resizeSketch', ['i32', 'i32', 'i32'], ['i32'], (fn, [old, slots, arena]) => {
  const length = fn.let(slots.select(slots.shl(3), i32(REGISTERS)).add(SKETCH.bytes));
  const sketch = append(fn, arena, 0, length);
  fn.for(sketch, sketch.add(length), 16, (at) => fn.store(at, 0, i32(0).splatBytes()));
  fn.store(sketch, SKETCH.slots, slots);
  fn.if(old, () => eachHash(fn, old, (hash) => insert(fn, sketch, hash)));
  fn.return(sketch);
});

/** Takes a sketch or 0, a hash and an arena. Gives the sketch, which may have moved. */
export const addHash = routine('addHash', ['i32', 'i64', 'i32'], ['i32'], (fn, [given, hash, arena]) => {
  const sketch = fn.variable(given);
  fn.rarely(given.isZero(), () => sketch.set(fn.call(resizeSketch, given, i32(FIRST_SLOTS), arena)[0]));
  insert(fn, sketch, hash);
  const [count, slots] = [sketch.loadI32(SKETCH.count), sketch.loadI32(SKETCH.slots)];
  fn.rarely(count.shl(1).gtU(slots), () =>
    sketch.set(fn.call(resizeSketch, sketch, count.gtU(MOST_HASHES).select(i32(0), slots.shl(2)), arena)[0]),
  );
  fn.return(sketch);
});

/** As `addHash`, with the address of registers. */
export const addRegisters = routine('addRegisters', ['i32', 'i32', 'i32'], ['i32'], (fn, [given, ranks, arena]) => {
  const sketch = fn.variable(given);
  fn.if(given.isZero().or(given.loadI32(SKETCH.slots)), () =>
    sketch.set(fn.call(resizeSketch, given, i32(0), arena)[0]),
  );
  fn.for(i32(0), i32(REGISTERS), 1, (i) => raise(fn, fn.let(sketch.add(i)), fn.let(ranks.add(i).loadByte())));
  fn.return(sketch);
});

/** Takes a list of sketches and an arena. Gives one sketch. */
export const uniteSketches = routine('uniteSketches', ['i32', 'i32'], ['i32'], (fn, [first, arena]) => {
  fn.if(first, () => fn.if(first.loadI32(SKETCH.next).isZero(), () => fn.return(first)));
  const [part, union] = [fn.variable(first), fn.variable(fn.call(resizeSketch, i32(0), i32(FIRST_SLOTS), arena)[0])];
  fn.while(part, () => {
    eachHash(fn, part, (hash) => union.set(fn.call(addHash, union, hash, arena)[0]));
    fn.if(part.loadI32(SKETCH.slots).isZero(), () =>
      union.set(fn.call(addRegisters, union, part.add(SKETCH.bytes), arena)[0]),
    );
    part.set(part.loadI32(SKETCH.next));
  });
  fn.return(union);
});

export const estimateCount = routine('estimateCount', ['i32'], ['i64'], (fn, [sketch]) => {
  fn.if(sketch.loadI32(SKETCH.slots), () => fn.return(sketch.loadI32(SKETCH.count).toI64U()));
  const [empty, sum] = [fn.variable(i32(0)), fn.variable(f64(0))];
  fn.for(sketch, sketch.add(REGISTERS), 1, (register) => {
    const rank = fn.let(register.loadByte(SKETCH.bytes));
    empty.set(empty.add(rank.isZero()));
    sum.set(sum.add(weightOf(rank)));
  });
  fn.return(...fn.call(estimateFrom, empty, sum));
});

/** Estimates also where the set would be exact. It takes room for a sketch of registers, and touches only the set's. */
export const estimateByRegisters = routine('estimateByRegisters', ['i32', 'i32'], ['i64'], (fn, [sketch, spare]) => {
  fn.if(sketch.loadI32(SKETCH.slots).isZero(), () => fn.return(...fn.call(estimateCount, sketch)));
  const clear = (hash: I64): void => fn.storeByte(registerOf(spare, hash), SKETCH.bytes, 0);
  eachHash(fn, sketch, clear);
  eachHash(fn, sketch, (hash) => raise(fn, fn.let(registerOf(spare, hash)), fn.let(rankOf(hash))));
  const [empty, sum] = [fn.variable(i32(REGISTERS)), fn.variable(f64(0))];
  eachHash(fn, sketch, (hash) => {
    const rank = fn.let(registerOf(spare, hash).loadByte(SKETCH.bytes));
    empty.set(empty.sub(rank.ne(0)));
    sum.set(sum.add(weightOf(rank)));
    clear(hash);
  });
  fn.return(...fn.call(estimateFrom, empty, sum));
});

/** 2^-rank, or 0 for an empty register. */
function weightOf(rank: I32): F64 {
  return rank.select(i64(1023).sub(rank.toI64U()).shl(52), i64(0)).asF64();
}

const estimateFrom = routine('estimateFrom', ['i32', 'f64'], ['i64'], (fn, [empty, sum]) => {
  const share = fn.variable(empty.toF64().div(REGISTERS));
  const [correction, weight] = [fn.variable(share), fn.variable(f64(1))];
  fn.while(share.gt(0).and(weight.lt(2 ** 64)), () => {
    share.set(share.mul(share));
    correction.set(correction.add(share.mul(weight)));
    weight.set(weight.mul(2));
  });
  fn.return(
    f64(REGISTERS * REGISTERS)
      .div(sum.add(correction.mul(REGISTERS)).mul(2 * Math.LN2))
      .add(0.5)
      .toI64(),
  );
});

import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type F64, type I32, type I64, i64 } from '../../../wasm/operands.js';
import { compareBytes } from '../byte-routines.js';
import { assemble, type Datum, fix, float, partsOf, type Shape } from '../datum.js';

/** A value as one or two words. */
type Words = readonly I64[];

/** Routines over the values from a start up to an end. */
interface Ordering {
  readonly width: number;
  readonly sort: Routine<readonly ['i32', 'i32'], readonly []>;
  /** Puts at a third address the value that sorting would, with no greater one before it and no smaller one after. */
  readonly select: Routine<readonly ['i32', 'i32', 'i32'], readonly []>;
}

/** How values of one shape are kept, so that a routine can rank them. */
export interface Ranking extends Ordering {
  store(fn: FunctionBuilder, address: I32, value: Datum): void;
  load(fn: FunctionBuilder, address: I32): Datum;
}

export function rankingOf(shape: Shape): Ranking {
  const inWord = (toWord: (value: Datum) => I64, fromWord: (word: I64) => Datum): Ranking => ({
    ...WORDS,
    store: (fn, address, value) => fn.store(address, 0, toWord(value)),
    load: (fn, address) => fix(fn, fromWord(address.loadI64())),
  });
  const inParts = (ordering: Ordering, load: 'loadI32' | 'loadI64'): Ranking => ({
    ...ordering,
    store: (fn, address, value) =>
      partsOf(value).forEach((part, i) => fn.store(address, (i * ordering.width) / 2, part)),
    load: (fn, address) => fix(fn, assemble(shape, [address[load](), address[load](ordering.width / 2)])),
  });
  switch (shape.form) {
    case 'wide':
      return inParts(WIDE, 'loadI64');
    case 'bytes':
      return inParts(BYTES, 'loadI32');
    case 'int':
      return inWord(
        (value) => partsOf(value)[0] as I64,
        (word) => assemble(shape, [word]),
      );
    case 'float':
      return inWord(
        (value) => floatWord(partsOf(value)[0] as F64),
        (word) => float(floatOfWord(word)),
      );
    default:
      return inWord(
        (value) => (partsOf(value)[0] as I32).toI64U(),
        (word) => assemble(shape, [word.toI32()]),
      );
  }
}

/** A word that ranks as the float does, with -0 below 0 and NaN above all. */
export function floatWord(value: F64): I64 {
  return value.ne(value).select(i64(0x7ff8n << 48n), flipNegative(value.bits()));
}

export function floatOfWord(word: I64): F64 {
  return flipNegative(word).asF64();
}

function flipNegative(bits: I64): I64 {
  return bits.xor(bits.shr(63).shrU(1));
}

export const WORDS = ordering('Words', 1, (_, [a], [b]) => a.lt(b));

const WIDE = ordering('Wide', 2, (_, [aLow, aHigh], [bLow, bHigh]) =>
  aHigh.eq(bHigh).select(aLow.ltU(bLow), aHigh.lt(bHigh)),
);

const BYTES = ordering('Bytes', 1, (fn, [a], [b]) =>
  fn.call(compareBytes, a.toI32(), a.shrU(32).toI32(), b.toI32(), b.shrU(32).toI32())[0].lt(0),
);

const MOST_INSERTED = 8;

/** Quicksort and quickselect around the median of three scattered values, with partitions that do not branch. */
function ordering(name: string, wordCount: number, less: (fn: FunctionBuilder, a: Words, b: Words) => I32): Ordering {
  const width = 8 * wordCount;
  const load = (fn: FunctionBuilder, address: I32): Words =>
    Array.from({ length: wordCount }, (_, i) => fn.let(address.loadI64(8 * i)));
  const store = (fn: FunctionBuilder, address: I32, words: Words): void =>
    words.forEach((word, i) => fn.store(address, 8 * i, word));

  /** Gives the start of the upper part, and the end of the lower one. The values between them are all the same. */
  const partition = routine(`partition${name}`, ['i32', 'i32'], ['i32', 'i32'], (fn, [start, end]) => {
    const choose = (condition: I32, a: Words, b: Words): Words =>
      a.map((word, i) => fn.let(condition.select(word, b[i])));
    const seed = fn.variable(start.toI64U().shl(20).add(end.toI64U()));
    const [a, b, c] = [0, 1, 2].map(() => {
      seed.set(seed.mul(0x5851f42d4c957f2dn).add(1));
      const index = seed.shrU(32).mul(end.sub(start).divU(width).toI64U()).shrU(32).toI32();
      return load(fn, fn.let(start.add(index.mul(width))));
    });
    const ascends = fn.let(less(fn, a, b));
    const [least, most] = [choose(ascends, a, b), choose(ascends, b, a)];
    const pivot = choose(less(fn, c, least), least, choose(less(fn, most, c), most, c));
    const moveToFront = (belongs: (value: Words) => I32): I32 => {
      const front = fn.variable(start);
      fn.for(start, end, width, (at) => {
        const value = load(fn, at);
        store(fn, at, load(fn, front));
        store(fn, front, value);
        front.set(front.add(belongs(value).mul(width)));
      });
      return front;
    };
    const split = moveToFront((value) => less(fn, value, pivot));
    fn.if(split.ne(start), () => fn.return(split, split));
    // The pivot is the least value, and may be most of them.
    fn.return(
      moveToFront((value) => less(fn, pivot, value).not()),
      start,
    );
  });

  const select = routine(`select${name}`, ['i32', 'i32', 'i32'], [], (fn, [start, end, wanted]) => {
    const [low, high] = [fn.variable(start), fn.variable(end)];
    fn.while(wanted.gtU(low), () => {
      const [upper, lowerEnd] = fn.call(partition, low, high);
      fn.if(wanted.geU(lowerEnd).and(wanted.ltU(upper)), () => fn.return());
      fn.if(
        wanted.ltU(upper),
        () => high.set(lowerEnd),
        () => low.set(upper),
      );
    });
    fn.for(low.add(width), high, width, (at) => {
      const [value, least] = [load(fn, at), load(fn, low)];
      fn.if(less(fn, value, least), () => [store(fn, low, value), store(fn, at, least)]);
    });
  });

  const sort: Ordering['sort'] = routine(`sort${name}`, ['i32', 'i32'], [], (fn, [start, end]) => {
    const [low, high] = [fn.variable(start), fn.variable(end)];
    fn.while(high.sub(low).gtU(MOST_INSERTED * width), () => {
      const [upper, lowerEnd] = fn.call(partition, low, high);
      fn.if(
        lowerEnd.sub(low).ltU(high.sub(upper)),
        () => [fn.call(sort, low, lowerEnd), low.set(upper)],
        () => [fn.call(sort, upper, high), high.set(lowerEnd)],
      );
    });
    fn.for(low.add(width), high, width, (at) => {
      const [value, gap] = [load(fn, at), fn.variable(at)];
      fn.while(gap.gtU(low), (placed) => {
        const before = load(fn, gap.sub(width));
        fn.jumpIf(less(fn, value, before).not(), placed);
        store(fn, gap, before);
        gap.set(gap.sub(width));
      });
      store(fn, gap, value);
    });
  });
  return { width, select, sort };
}

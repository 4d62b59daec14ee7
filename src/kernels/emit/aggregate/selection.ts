import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type F64, type I32, type I64, i64 } from '../../../wasm/operands.js';
import { compareBytes } from '../byte-routines.js';
import { less as isLess } from '../compare.js';
import { assemble, type Datum, fix, float, partsOf, type Shape } from '../datum.js';

/** A value as one or two words. */
type Words = readonly I64[];

/** How values of one shape are kept, so that a routine can rank them. */
export interface Ranking {
  readonly width: number;
  /**
   * Takes a start, an end and an address between them. It puts there the value that sorting would, with no greater
   * one before it and no smaller one after.
   */
  readonly select: Routine<['i32', 'i32', 'i32'], []>;
  precedes(fn: FunctionBuilder, a: I32, b: I32): I32;
  store(fn: FunctionBuilder, address: I32, value: Datum): void;
  load(fn: FunctionBuilder, address: I32): Datum;
}

/** -0 ranks below 0, and NaN above all. */
export function rankingOf(shape: Shape): Ranking {
  const inWord = (toWord: (value: Datum) => I64, fromWord: (word: I64) => Datum): Ranking => ({
    width: 8,
    select: selectWord,
    precedes: (_, a, b) => a.loadI64().lt(b.loadI64()),
    store: (fn, address, value) => fn.store(address, 0, toWord(value)),
    load: (fn, address) => fix(fn, fromWord(address.loadI64())),
  });
  const loadParts = (fn: FunctionBuilder, address: I32): Datum =>
    fix(
      fn,
      assemble(
        shape,
        [0, 1].map((i) => (shape.form === 'bytes' ? address.loadI32(4 * i) : address.loadI64(8 * i))),
      ),
    );
  const inParts = (width: number, select: Ranking['select']): Ranking => ({
    width,
    select,
    precedes: (fn, a, b) => isLess(fn, loadParts(fn, a), loadParts(fn, b), 'total'),
    store: (fn, address, value) => partsOf(value).forEach((part, i) => fn.store(address, (i * width) / 2, part)),
    load: loadParts,
  });
  switch (shape.form) {
    case 'wide':
      return inParts(16, selectWide);
    case 'bytes':
      return inParts(8, selectBytes);
    case 'int':
      return inWord(
        (value) => partsOf(value)[0] as I64,
        (word) => assemble(shape, [word]),
      );
    case 'float':
      return inWord(
        (value) => floatWord(partsOf(value)[0] as F64),
        (word) => float(flipNegative(word).asF64()),
      );
    default:
      return inWord(
        (value) => (partsOf(value)[0] as I32).toI64U(),
        (word) => assemble(shape, [word.toI32()]),
      );
  }
}

function floatWord(value: F64): I64 {
  return value.ne(value).select(i64(0x7ff8n << 48n), flipNegative(value.bits()));
}

function flipNegative(bits: I64): I64 {
  return bits.xor(bits.shr(63).shrU(1));
}

const selectWord = selection('selectWord', 1, (_, [a], [b]) => a.lt(b));

const selectWide = selection('selectWide', 2, (_, [aLow, aHigh], [bLow, bHigh]) =>
  aHigh.eq(bHigh).select(aLow.ltU(bLow), aHigh.lt(bHigh)),
);

const selectBytes = selection('selectBytes', 1, (fn, [a], [b]) =>
  fn.call(compareBytes, a.toI32(), a.shrU(32).toI32(), b.toI32(), b.shrU(32).toI32())[0].lt(0),
);

/** Quickselect around the median of three scattered values, with partitions that do not branch. */
function selection(
  name: string,
  wordCount: number,
  less: (fn: FunctionBuilder, a: Words, b: Words) => I32,
): Ranking['select'] {
  const width = 8 * wordCount;
  return routine(name, ['i32', 'i32', 'i32'], [], (fn, [start, end, wanted]) => {
    const load = (address: I32): Words => Array.from({ length: wordCount }, (_, i) => fn.let(address.loadI64(8 * i)));
    const store = (address: I32, words: Words): void => words.forEach((word, i) => fn.store(address, 8 * i, word));
    const choose = (condition: I32, a: Words, b: Words): Words =>
      a.map((word, i) => fn.let(condition.select(word, b[i])));
    const [low, high, seed] = [fn.variable(start), fn.variable(end), fn.variable(end.toI64U())];
    const sample = (): Words => {
      seed.set(seed.mul(0x5851f42d4c957f2dn).add(1));
      const index = seed.shrU(32).mul(high.sub(low).divU(width).toI64U()).shrU(32).toI32();
      return load(fn.let(low.add(index.mul(width))));
    };
    const moveToFront = (belongs: (value: Words) => I32): I32 => {
      const front = fn.variable(low);
      fn.for(low, high, width, (at) => {
        const value = load(at);
        store(at, load(front));
        store(front, value);
        front.set(front.add(belongs(value).mul(width)));
      });
      return fn.let(front);
    };
    fn.while(wanted.gtU(low), () => {
      const [a, b, c] = [sample(), sample(), sample()];
      const ascends = fn.let(less(fn, a, b));
      const [least, most] = [choose(ascends, a, b), choose(ascends, b, a)];
      const pivot = choose(less(fn, c, least), least, choose(less(fn, most, c), most, c));
      const split = moveToFront((value) => less(fn, value, pivot));
      fn.if(
        split.eq(low),
        () => {
          // The pivot is the least value, and may be most of them.
          low.set(moveToFront((value) => less(fn, pivot, value).not()));
          fn.if(wanted.ltU(low), () => fn.return());
        },
        () =>
          fn.if(
            wanted.ltU(split),
            () => high.set(split),
            () => low.set(split),
          ),
      );
    });
    fn.for(low.add(width), high, width, (at) => {
      const [value, least] = [load(at), load(low)];
      fn.if(less(fn, value, least), () => [store(low, value), store(at, least)]);
    });
  });
}

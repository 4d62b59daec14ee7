import { type DataType, powerOfTen, scaleOf } from '../../../ir/types.js';
import { type FloatNotation, JAVASCRIPT } from '../../../values/float-notation.js';
import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type F64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { type Bytes, bytes, type Datum, type Exact, exactConstant } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { divide, magnitude, remainder, wordsOf } from '../exact.js';
import { sharedTable } from '../powers-of-ten.js';
import { spanning } from '../ranges.js';
import { FRAME } from '../structs.js';
import { wordMagnitude } from '../wide.js';
import { BLOCK, code, wordOf, writeDigits, writeWideDigits, ZEROS } from './digits.js';
import { shortestDigits } from './shortest.js';

/** A float's digits end in the middle of its buffer, which leaves room for zeros on either side. */
const FLOAT_BUFFER = { digitsEnd: 32, bytes: 80 };

const truthWords = sharedTable(() => new TextEncoder().encode('falsetrue'));

/** The text of a boolean or a number, as `toText` writes it. */
export function printNumber(context: EmitContext, input: Datum, type: DataType): Bytes {
  if (input.form === 'bool') return bytes(input.value.mul(5).add(truthWords(context.data)), i32(5).sub(input.value));
  return input.form === 'float'
    ? printFloat(context, input.value, type, JAVASCRIPT)
    : printExact(context, input as Exact, scaleOf(type));
}

function printExact(context: EmitContext, x: Exact, scale: number): Bytes {
  const { fn } = context;
  const unit = exactConstant(powerOfTen(scale));
  const [whole, fraction] = scale === 0 ? [x] : [divide(context, x, unit, 'truncate'), remainder(context, x, unit)];
  const mostDigits = Math.max(String(spanning(x.range.max, -x.range.min).max).length, scale + 1);
  const size = mostDigits + BLOCK + 1;
  const end = fn.let(append(fn, context.frame, FRAME.scratch, size).add(size));
  if (fraction) {
    for (let filled = BLOCK; filled < scale; filled += BLOCK) fn.store(end.sub(filled + BLOCK), 0, i64(ZEROS));
    writeMagnitude(fn, end, fraction);
    fn.storeByte(end.sub(scale + 1), 0, code('.'));
  }
  const start = writeMagnitude(fn, fraction ? end.sub(scale + 1) : end, whole);
  return x.range.min < 0n ? signed(fn, start, end, wordsOf(x)[1]) : bytes(start, end.sub(start));
}

function writeMagnitude(fn: FunctionBuilder, end: I32, x: Exact): I32 {
  if (x.form === 'wide') return fn.call(writeWideDigits, end, ...wordMagnitude(fn, wordsOf(x)))[0];
  return fn.call(writeDigits, end, x.range.min < 0n ? magnitude(x.value) : x.value)[0];
}

function signed(fn: FunctionBuilder, start: I32, end: I32, sign: I64): Bytes {
  fn.storeByte(start.sub(1), 0, code('-'));
  const first = fn.let(start.sub(sign.lt(0)));
  return bytes(first, end.sub(first));
}

export function printFloat(context: EmitContext, x: F64, type: DataType, notation: FloatNotation): Bytes {
  const { fn } = context;
  const size = fn.let(x.abs());
  const buffer = append(fn, context.frame, FRAME.scratch, FLOAT_BUFFER.bytes);
  const [start, end] = [fn.variable(buffer.add(1)), fn.declare('i32')];
  fn.if(
    size.gt(0).and(size.lt(Infinity)),
    () => {
      const { digits, exponent } = shortestDigits(context, size, type, notation !== JAVASCRIPT);
      const [first, last] = fn.call(layoutOf(notation), buffer, digits, exponent);
      start.set(first);
      end.set(last);
    },
    () => {
      const isInfinite = size.eq(Infinity);
      const short = size.eq(0).select(i64(wordOf('0.0')), i64(wordOf(notation.nan)));
      fn.store(start, 0, isInfinite.select(i64(wordOf(notation.infinity)), short));
      end.set(start.add(isInfinite.select(i32(notation.infinity.length), i32(3))));
    },
  );
  return signed(fn, start, end, x.eq(x).select(x.bits(), i64(0)));
}

type Layout = Routine<readonly ['i32', 'i64', 'i32'], readonly ['i32', 'i32']>;

const layouts = new Map<FloatNotation, Layout>();

function layoutOf(notation: FloatNotation): Layout {
  const layout =
    layouts.get(notation) ??
    routine(`layOutFloat${notation.name}`, ['i32', 'i64', 'i32'], ['i32', 'i32'], (fn, args) =>
      layOutFloat(fn, notation, ...args),
    );
  layouts.set(notation, layout);
  return layout;
}

/** Writes `digits * 10^exponent`, and returns the start and the end. */
function layOutFloat(fn: FunctionBuilder, notation: FloatNotation, buffer: I32, digits: I64, exponent: I32): void {
  const { plain, marks } = notation;
  for (let at = 0; at < FLOAT_BUFFER.bytes; at += 16) fn.store(buffer, at, i32(code('0')).splatBytes());
  const digitsEnd = fn.let(buffer.add(FLOAT_BUFFER.digitsEnd));
  const [start] = fn.call(writeDigits, digitsEnd, digits);
  const point = fn.let(digitsEnd.add(exponent));
  const place = fn.let(point.sub(start));
  // There are at most 16 zeros at the end.
  const [upper, lower] = [2 * BLOCK, BLOCK].map((back) => fn.let(digitsEnd.sub(back).loadI64().xor(ZEROS)));
  const zeroBits = lower.leadingZeros().add(lower.isZero().select(upper.leadingZeros(), i64(0)));
  const end = fn.let(digitsEnd.sub(zeroBits.toI32().shrU(3)));
  const insertPoint = (at: I32): void => {
    const moved = [0, BLOCK].map((offset) => fn.let(at.loadI64(offset)));
    moved.forEach((word, i) => fn.store(at, 1 + i * BLOCK, word));
    fn.storeByte(at, 0, code('.'));
  };

  fn.if(place.lt(plain.min).or(place.gt(plain.max)), () => {
    insertPoint(start.add(1));
    const mark = fn.let(
      end.add(
        end
          .sub(start)
          .gtU(1)
          .select(i32(1), i32(notation.keepsPoint ? 2 : 0)),
      ),
    );
    const powerEnd = fn.let(buffer.add(FLOAT_BUFFER.bytes - BLOCK));
    const [first] = fn.call(writeDigits, powerEnd, magnitude(fn.let(place.sub(1).toI64())));
    const power = fn.let(first.sub(powerEnd.sub(first).ltU(notation.exponentDigits)));
    const markEnd = fn.let(mark.add(place.gt(0).select(i32(marks[0].length), i32(marks[1].length))));
    fn.store(mark, 0, place.gt(0).select(i32(Number(wordOf(marks[0]))), i32(Number(wordOf(marks[1])))));
    fn.store(markEnd, 0, power.loadI32());
    fn.return(start, markEnd.add(powerEnd.sub(power)));
  });
  fn.if(place.le(0), () => {
    fn.storeByte(point.sub(1), 0, code('.'));
    fn.return(point.sub(2), end);
  });
  insertPoint(point);
  fn.return(start, point.ltU(end).select(end.add(1), point.add(2)));
}

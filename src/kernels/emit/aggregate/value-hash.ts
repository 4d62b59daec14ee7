// The hash that sketches store. It is that of a value's key, a text.
import { decimalType } from '../../../ir/types.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { FP64 } from '../../parameters.js';
import type { AggregateContext } from '../aggregate-emitter.js';
import { type Bytes, type Datum, decoded, float } from '../datum.js';
import { printNumber } from '../number-text/print.js';

type Put = (unit: I32) => void;

const WHOLE = decimalType(38, 0);
/** ".0", which a whole float is printed with and its key lacks. */
const POINT_ZERO = 0x302e;
const code = (character: string): I32 => i32(character.charCodeAt(0));
/** From U+0008 on, the letters of JSON's short escapes. */
const ESCAPE_LETTERS = [...'btn\0fr'].reduceRight((word, letter) => (word << 8n) | BigInt(letter.charCodeAt(0)), 0n);

/** For a truth value, a number or text. */
export function valueHash(context: AggregateContext, value: Datum): I64 {
  const { fn } = context;
  if (value.form === 'bytes' || value.form === 'coded') {
    const { pointer, length } = decoded(fn, value) as Bytes;
    return fn.call(hashQuoted, pointer, pointer.add(length))[0];
  }
  const isFloat = value.form === 'float';
  // Printing these two types never bails out.
  const never = (condition: I32): void => fn.rarely(condition, () => fn.unreachable());
  const printer = { ...context, bailIf: never, failIf: never };
  const text = isFloat
    ? printNumber(printer, float(fn.let(value.value.add(0))), FP64)
    : printNumber(printer, value, WHOLE);
  const [pointer, length] = [fn.let(text.pointer), fn.let(text.length)];
  const endsInZero = isFloat ? pointer.add(length).sub(2).loadU16().eq(POINT_ZERO) : i32(0);
  return fn.call(hashAscii, pointer, length.sub(endsInZero.shl(1)))[0];
}

function hashUnits(fn: FunctionBuilder, length: I32, units: (put: Put) => void): I64 {
  const [high, low] = [fn.variable(i32(0x9e3779b9)), fn.variable(length)];
  const scramble = (value: I32): I32 => {
    const word = fn.let(value);
    const once = fn.let(word.xor(word.shrU(16)).mul(0x85ebca6b));
    const twice = fn.let(once.xor(once.shrU(13)).mul(0xc2b2ae35));
    return twice.xor(twice.shrU(16));
  };
  units((unit) => {
    low.set(scramble(low.xor(unit)).add(high));
    high.set(scramble(high.add(low)));
  });
  return high.toI64U().shl(20).or(scramble(low).shrU(12).toI64U());
}

const hashAscii = routine('hashAscii', ['i32', 'i32'], ['i64'], (fn, [start, length]) =>
  fn.return(hashUnits(fn, length, (put) => fn.for(start, start.add(length), 1, (at) => put(at.loadByte())))),
);

const hashQuoted = routine('hashQuoted', ['i32', 'i32'], ['i64'], (fn, [start, end]) => {
  const length = fn.variable(i32(0));
  eachQuotedUnit(fn, start, end, () => length.set(length.add(1)));
  fn.return(hashUnits(fn, length, (put) => eachQuotedUnit(fn, start, end, put)));
});

/** The UTF-16 units of UTF-8 text as a JSON string. */
function eachQuotedUnit(fn: FunctionBuilder, start: I32, end: I32, put: Put): void {
  const at = fn.variable(start);
  const ascii = (byte: I32): void => {
    const isMark = byte.eq(code('"')).or(byte.eq(code('\\')));
    fn.rarely(
      isMark.or(byte.ltU(0x20)),
      () => escape(byte),
      () => put(byte),
    );
  };
  const escape = (byte: I32): void => {
    const short = byte
      .sub(8)
      .ltU(6)
      .select(i64(ESCAPE_LETTERS).shrU(byte.sub(8).shl(3).toI64U()).toI32().and(255), i32(0));
    const letter = fn.let(byte.ltU(0x20).select(short, byte));
    const digit = byte.and(15);
    const long = [
      code('u'),
      code('0'),
      code('0'),
      byte.shrU(4).add(code('0')),
      digit.add(digit.ltU(10).select(code('0'), code('a').sub(10))),
    ];
    put(code('\\'));
    fn.if(
      letter,
      () => put(letter),
      () => long.forEach(put),
    );
  };
  const other = (lead: I32): void => {
    const following = fn.let(lead.geU(0xe0).add(lead.geU(0xf0)).add(1));
    const point = fn.variable(lead.and(i32(0x3f).shrU(following)));
    fn.for(at, at.add(following), 1, (next) => point.set(point.shl(6).or(next.loadByte().and(0x3f))));
    at.set(at.add(following));
    fn.if(point.gtU(0xffff), () => {
      put(point.sub(0x10000).shrU(10).add(0xd800));
      point.set(point.and(0x3ff).add(0xdc00));
    });
    put(point);
  };
  put(code('"'));
  fn.while(at.ltU(end), () => {
    const byte = fn.let(at.loadByte());
    at.set(at.add(1));
    fn.if(
      byte.ltU(0x80),
      () => ascii(byte),
      () => other(byte),
    );
  });
  put(code('"'));
}

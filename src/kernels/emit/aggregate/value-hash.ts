// The hash that sketches store. It is that of a value's key, a text, which is never written out here.
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { hashOfValue } from '../../aggregate/hyperloglog.js';
import { type Bytes, type Datum, decoded, type Exact, toWide } from '../datum.js';

type Put = (unit: I32) => void;

const code = (character: string): I32 => i32(character.charCodeAt(0));
/** From U+0008 on, the letters of JSON's short escapes. */
const ESCAPE_LETTERS = [...'btn\0fr'].reduceRight((word, letter) => (word << 8n) | BigInt(letter.charCodeAt(0)), 0n);

/** For a truth value, text, or a number that fits 64 bits. */
export function valueHash(fn: FunctionBuilder, value: Datum): I64 {
  if (value.form === 'bool') return value.value.select(i64(BigInt(hashOfValue(true))), i64(BigInt(hashOfValue(false))));
  if (value.form === 'int' || value.form === 'wide') {
    const { low, high } = toWide(value as Exact);
    return fn.call(hashDigits, low.xor(high).sub(high), high.toI32().and(1))[0];
  }
  const { pointer, length } = decoded(fn, value) as Bytes;
  return fn.call(hashQuoted, pointer, pointer.add(length))[0];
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

const hashDigits = routine('hashDigits', ['i64', 'i32'], ['i64'], (fn, [magnitude, isNegative]) => {
  // A stack of 4-bit digits in two words.
  const [top, bottom, rest, count] = [
    fn.variable(i64(0)),
    fn.variable(i64(0)),
    fn.variable(magnitude),
    fn.variable(i32(0)),
  ];
  fn.loop((again) => {
    const tens = fn.let(rest.divU(10));
    bottom.set(bottom.shl(4).or(top.shrU(60)));
    top.set(top.shl(4).or(rest.sub(tens.mul(10))));
    rest.set(tens);
    count.set(count.add(1));
    fn.jumpIf(rest.ne(0), again);
  });
  const hash = hashUnits(fn, count.add(isNegative), (put) => {
    fn.if(isNegative, () => put(code('-')));
    fn.for(i32(0), count, 1, () => {
      put(top.toI32().and(15).add(code('0')));
      top.set(top.shrU(4).or(bottom.shl(60)));
      bottom.set(bottom.shrU(4));
    });
  });
  fn.return(hash);
});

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

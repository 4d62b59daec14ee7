import { type DataType, isFloat, rangeOf, scaleOf } from '../../../ir/types.js';
import { type FunctionBuilder, type Label, type Routine, routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { bool, type Bytes, type Datum, float } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { fit } from '../exact.js';
import { floatPower, LARGEST_FLOAT_POWER, powerEntry, powersOfTen } from '../powers-of-ten.js';
import { I128_RANGE } from '../ranges.js';
import { multiplyHigh, withSign, type Words, wordSum, wordVariable } from '../wide.js';
import {
  afterSign,
  hasAsciiEnds,
  type Scanned,
  scanNumber,
  type Span,
  type Syntax,
  trimmed,
  WORD_DIGITS,
  wordMatcher,
} from './scan.js';
import { binaryExponent, EXPONENTS, significandOf, significands, upperProduct } from './significands.js';

/** With a high word below this, one more digit fits 127 bits. 37 digits always are. */
const HIGH_WORD_LIMIT = 9n * 10n ** 17n;

/** How a routine ends. It gives up on text that is very unusual, and leaves that to the plain definition. */
const OUTCOME = { read: 0, gaveUp: 1, malformed: 2 };

/** Reads text as `textParser` does. The syntax is that of an integer or a decimal: a float may have any. */
export function parseNumber(context: EmitContext, text: Bytes, type: DataType, syntax: Syntax = 'scientific'): Datum {
  const { fn, data } = context;
  const { pointer, length } = text;
  if (type.kind === 'bool')
    return parseTruth(context, text, ['true', 't', 'yes', 'y', '1'], ['false', 'f', 'no', 'n', '0']);
  if (isFloat(type)) {
    const [value, outcome] = fn.call(parseFloat, pointer, length, i32(powersOfTen(data)), i32(significands(data)));
    expectRead(context, outcome);
    if (type.kind === 'fp64') return float(value);
    context.bailIf(value.roundToF32().abs().eq(Infinity));
    return float(value.roundToF32());
  }
  const [low, high, outcome] = fn.call(
    PARSE_EXACT[syntax],
    pointer,
    length,
    i32(scaleOf(type)),
    i32(powersOfTen(data)),
  );
  expectRead(context, outcome);
  return fit(context, { form: 'wide', low, high, range: I128_RANGE }, rangeOf(type)!);
}

export function parseTruth(
  context: EmitContext,
  { pointer, length }: Bytes,
  yes: readonly string[],
  no: readonly string[],
): Datum {
  const { fn } = context;
  const text = trimmed(fn, pointer, length);
  const matches = wordMatcher(fn, text);
  const isTrue = fn.let(matches(...yes));
  fn.rarely(isTrue.or(matches(...no)).not(), () => expectRead(context, refusal(text)));
  return bool(isTrue);
}

function expectRead(context: EmitContext, outcome: I32): void {
  context.failIf?.(outcome.eq(OUTCOME.malformed));
  context.bailIf(outcome);
}

function refusal(text: Span): I32 {
  return hasAsciiEnds(text).select(i32(OUTCOME.malformed), i32(OUTCOME.gaveUp));
}

const PARSE_EXACT = {
  integer: exactParser('integer'),
  decimal: exactParser('decimal'),
  scientific: exactParser('scientific'),
};

function exactParser(syntax: Syntax): Routine<readonly ['i32', 'i32', 'i32', 'i32'], readonly ['i64', 'i64', 'i32']> {
  return routine(
    `parseExact_${syntax}`,
    ['i32', 'i32', 'i32', 'i32'],
    ['i64', 'i64', 'i32'],
    (fn, [pointer, length, scale, powers]) => {
      const text = afterSign(fn, trimmed(fn, pointer, length));
      const finish = (size: Words): void =>
        fn.return(...withSign(fn, size, text.isNegative.toI64U().shl(63)), i32(OUTCOME.read));
      fn.block((giveUp) => {
        fn.block((malformed) => {
          const number = scanNumber(fn, text, powers, malformed, giveUp, syntax);
          const shift = fn.let(number.exponent.add(scale));
          fn.if(number.count.leU(WORD_DIGITS), () => shiftWord(fn, number.value, shift, powers, finish));
          finish(leadingDigits(fn, number, fn.let(number.count.add(shift)), giveUp));
        });
        fn.return(i64(0), i64(0), refusal(text));
      });
      fn.return(i64(0), i64(0), i32(OUTCOME.gaveUp));
    },
  );
}

/** Finishes with `value * 10^shift`, rounded, if that power fits a word. */
function shiftWord(fn: FunctionBuilder, value: I64, shift: I32, powers: I32, finish: (size: Words) => void): void {
  fn.if(shift.isZero(), () => finish([value, i64(0)]));
  fn.if(shift.leU(WORD_DIGITS), () => {
    const factor = fn.let(powerEntry(powers, shift).loadI64());
    finish([fn.let(value.mul(factor)), multiplyHigh(fn, value, factor)]);
  });
  fn.if(i32(0).sub(shift).leU(WORD_DIGITS), () => {
    const unit = fn.let(powerEntry(powers, i32(0).sub(shift)).loadI64());
    finish([fn.let(value.add(unit.shrU(1)).divU(unit)), i64(0)]);
  });
}

/** The first `kept` digits, rounded by the next. */
function leadingDigits(fn: FunctionBuilder, { digitAt }: Scanned, kept: I32, giveUp: Label): Words {
  const [size, setSize] = wordVariable(fn, [i64(0), i64(0)]);
  const [low, high] = size;
  fn.for(i32(0), kept.gt(0).select(kept, i32(0)), 1, (index) => {
    fn.jumpIf(high.geU(HIGH_WORD_LIMIT), giveUp);
    const shifted = (bits: number): Words => [low.shl(bits), high.shl(bits).or(low.shrU(64 - bits))];
    setSize(wordSum(fn, wordSum(fn, shifted(3), shifted(1)), [digitAt(index), i64(0)]));
  });
  return wordSum(fn, size, [digitAt(kept).geU(5).toI64U(), i64(0)]);
}

const parseFloat = routine(
  'parseFloat',
  ['i32', 'i32', 'i32', 'i32'],
  ['f64', 'i32'],
  (fn, [pointer, length, powers, table]) => {
    const text = afterSign(fn, trimmed(fn, pointer, length));
    const finish = (size: F64): void =>
      fn.return(size.bits().or(text.isNegative.toI64U().shl(63)).asF64(), i32(OUTCOME.read));
    fn.block((giveUp) => {
      fn.block((malformed) => {
        const { value, exponent, isCut } = significantDigits(fn, scanNumber(fn, text, powers, malformed, giveUp));
        // One operation on two exact floats is correctly rounded.
        fn.if(value.leU(2n ** 53n), () => {
          const places = fn.let(i32(0).sub(exponent));
          fn.if(places.leU(LARGEST_FLOAT_POWER), () => finish(value.toF64().div(floatPower(powers, places))));
          fn.if(exponent.leU(LARGEST_FLOAT_POWER), () => finish(value.toF64().mul(floatPower(powers, exponent))));
          fn.if(value.isZero(), () => finish(f64(0)));
        });
        finish(nearestFloat(fn, { value, exponent, isCut }, table, giveUp));
      });
      const matches = wordMatcher(fn, text);
      fn.if(matches('inf', 'infinity'), () => finish(f64(Infinity)));
      fn.return(f64(NaN), matches('nan').select(i32(OUTCOME.read), refusal(text)));
    });
    fn.return(f64(NaN), i32(OUTCOME.gaveUp));
  },
);

interface Significant {
  readonly value: I64;
  readonly exponent: I32;
  /** Whether further digits were dropped. */
  readonly isCut: I32;
}

function significantDigits(fn: FunctionBuilder, number: Scanned): Significant {
  const [value, exponent, isCut] = [fn.variable(number.value), fn.variable(number.exponent), fn.variable(i32(0))];
  fn.rarely(number.count.gtU(WORD_DIGITS), () => {
    const index = fn.variable(i32(0));
    value.set(i64(0));
    fn.while(index.ltU(number.count).and(value.ltU(10n ** BigInt(WORD_DIGITS - 1))), () => {
      value.set(value.mul(10).add(number.digitAt(index)));
      index.set(index.add(1));
    });
    exponent.set(exponent.add(number.count.sub(index)));
    isCut.set(index.ltU(number.count));
  });
  return { value, exponent, isCut };
}

/** After Eisel and Lemire: a product of 128 bits bounds the number, and both bounds nearly always round alike. */
function nearestFloat(fn: FunctionBuilder, { value, exponent, isCut }: Significant, table: I32, giveUp: Label): F64 {
  fn.jumpIf(exponent.sub(EXPONENTS.min).gtU(EXPONENTS.max - EXPONENTS.min), giveUp);
  const zeros = fn.let(value.leadingZeros());
  const [low, high] = upperProduct(fn, significandOf(fn, table, exponent), fn.let(value.shl(zeros)));
  // Halved, since signed words convert faster. An odd last bit stands for all that follow it.
  const lower = fn.let(high.shrU(1).or(high.and(1).or(low).ne(0).toI64U()).toF64());
  // Dropped digits add at most 2^64 / 10^18 to the high word.
  const slack = isCut.select(i64(11), high.and(low.geU(-2).toI64U()));
  fn.jumpIf(lower.ne(high.shrU(1).add(slack).or(1).toF64()), giveUp);
  const shift = fn.let(binaryExponent(exponent).toI64().add(2).sub(zeros));
  fn.jumpIf(lower.bits().shrU(52).add(shift).sub(1).geU(2046), giveUp);
  return fn.let(lower.bits().add(shift.shl(52)).asF64());
}

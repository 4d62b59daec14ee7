import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { BASE64_DIGITS, digitsOf, escapePattern, UNRESERVED_IN_URLS } from '../../library/text/encodings.js';
import { partialWord } from '../byte-routines.js';
import { type Bytes, bytes, type Datum, type Exact, toWide } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { expanded, expansionTable } from './expansion.js';
import { lesser } from './text-routines.js';
import { buildText, buildUnlessZero, checkedLength, constantText, endOf } from './text.js';
import { isUtf8 } from './utf8.js';

const NO_DIGIT = 0x80;
const [PERCENT, EQUALS] = [0x25, 0x3d];

export const SMALL_HEX = expansionTable((_, byte) => digitsOf([byte], 4));
const CAPITAL_HEX = expansionTable((_, byte) => digitsOf([byte], 4).toUpperCase());
const BITS = expansionTable((_, byte) => digitsOf([byte], 1));
const PERCENT_ESCAPES = expansionTable((character, byte) =>
  UNRESERVED_IN_URLS.test(character) ? undefined : `%${digitsOf([byte], 4).toUpperCase()}`,
);
const PATTERN_ESCAPES = expansionTable((character, byte) => (byte < 0x80 ? escapePattern(character) : undefined));

const HEX_VALUES = digitValues((character) => '0123456789abcdef'.indexOf(character.toLowerCase()));
const BIT_VALUES = digitValues((character) => '01'.indexOf(character));
const BASE64_VALUES = digitValues((character) => BASE64_DIGITS.indexOf(character));

export const ENCODING_EMITTERS: Emitters = {
  hex: (context, [input], { options: { letter_case } }) =>
    input.form === 'bytes'
      ? expanded(context, input, letter_case ? SMALL_HEX : CAPITAL_HEX)
      : integerDigits(context, input, 4, letter_case ? '0123456789abcdef' : '0123456789ABCDEF'),
  bin: (context, [input]) =>
    input.form === 'bytes' ? expanded(context, input, BITS) : integerDigits(context, input, 1, '01'),
  url_encode: (context, [input]) => expanded(context, input as Bytes, PERCENT_ESCAPES),
  regexp_escape: (context, [input]) => expanded(context, input as Bytes, PATTERN_ESCAPES),
  base64: (context, args, { options }) => {
    const [input] = args as readonly Bytes[];
    const length = checkedLength(context, input.length.toI64U().add(2).divU(3).mul(4));
    return buildText(context, length, (target) => {
      const digits = constantText(context, BASE64_DIGITS).pointer;
      const [unpadded] = context.fn.call(writeBase64, target, input.pointer, endOf(input), digits);
      return options.padding ? unpadded : target.add(length);
    });
  },
  unhex: (context, args, { options }) => {
    const [input] = args as readonly Bytes[];
    if (options.odd_length) context.bailIf(input.length.and(1));
    return packed(context, input, HEX_VALUES, 4, input.length.and(1).shl(2));
  },
  unbin: (context, args) => {
    const [input] = args as readonly Bytes[];
    return packed(context, input, BIT_VALUES, 1, i32(0).sub(input.length).and(7));
  },
  from_base64: (context, args) => {
    const [input] = args as readonly Bytes[];
    const length = context.fn.variable(input.length);
    const dropPadding = (): void => length.set(length.sub(input.pointer.add(length).sub(1).loadByte().eq(EQUALS)));
    for (let i = 0; i < 2; i++) context.fn.if(length, dropPadding);
    context.bailIf(length.and(3).eq(1));
    return packed(context, bytes(input.pointer, length), BASE64_VALUES, 6, i32(0));
  },
  url_decode: (context, args) => {
    const { fn, data } = context;
    const [input] = args as readonly Bytes[];
    const values = i32(data.add(HEX_VALUES));
    return buildUnlessZero(context, input.length, (target) => {
      const [end] = fn.call(decodePercents, target, input.pointer, endOf(input), values);
      return fn.call(isUtf8, target, end)[0].select(end, i32(0));
    });
  },
};

function digitValues(valueOf: (character: string) => number): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => valueOf(String.fromCharCode(byte)));
}

function integerDigits(context: EmitContext, integer: Datum, bits: 1 | 4, alphabet: string): Bytes {
  const { fn } = context;
  const value = fn.let(toWide(integer as Exact).low);
  const count = fn.let(
    i32(63 + bits)
      .sub(value.or(1).leadingZeros().toI32())
      .divU(bits),
  );
  const digits = constantText(context, alphabet).pointer;
  return buildText(context, count, (target) => {
    fn.for(i32(0), count, 1, (i) => {
      const digit = value
        .shrU(count.sub(i).sub(1).mul(bits).toI64U())
        .toI32()
        .and(2 ** bits - 1);
      fn.storeByte(target.add(i), 0, digits.add(digit).loadByte());
    });
    return target.add(count);
  });
}

function packed(context: EmitContext, digits: Bytes, values: Uint8Array, bits: number, leadingZeros: I32): Bytes {
  const rules = [i32(context.data.add(values)), i32(bits), leadingZeros] as const;
  return buildUnlessZero(
    context,
    digits.length,
    (target) => context.fn.call(packDigits, target, digits.pointer, endOf(digits), ...rules)[0],
  );
}

/** Writes the digits' bits after some zeros, and drops a last partial byte. Gives the end, or 0 for a bad digit. */
const packDigits = routine(
  'packDigits',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, values, bits, leadingZeros]) => {
    const [out, pending, count] = [fn.variable(target), fn.variable(i32(0)), fn.variable(leadingZeros)];
    const seen = fn.variable(i32(0));
    fn.for(start, end, 1, (at) => {
      const digit = fn.let(values.add(at.loadByte()).loadByte());
      seen.set(seen.or(digit));
      pending.set(pending.shl(bits).or(digit));
      const total = fn.let(count.add(bits));
      count.set(total.and(7));
      fn.storeByte(out, 0, pending.shrU(count));
      out.set(out.add(total.shrU(3)));
    });
    fn.return(seen.and(NO_DIGIT).select(i32(0), out));
  },
);

/** Writes the padding too, and gives the address where that starts. */
const writeBase64 = routine(
  'writeBase64',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, digits]) => {
    const out = fn.variable(target);
    fn.for(start, end, 3, (at) => {
      const count = fn.let(lesser(end.sub(at), i32(3)));
      const word = fn.let(partialWord(at, count).toI32());
      const group = fn.let(word.shl(16).or(word.and(0xff00)).or(word.shrU(16)));
      for (let i = 0; i < 4; i++) fn.storeByte(out, i, digits.add(group.shrU(18 - 6 * i).and(0x3f)).loadByte());
      out.set(out.add(count).add(1));
    });
    fn.store(out, 0, i32(EQUALS * 0x101));
    fn.return(out);
  },
);

const decodePercents = routine(
  'decodePercents',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, values]) => {
    const [at, out] = [fn.variable(start), fn.variable(target)];
    fn.while(at.ltU(end), () => {
      const byte = fn.variable(at.loadByte());
      fn.if(byte.eq(PERCENT).and(end.sub(at).geU(3)), () => {
        const [high, low] = [1, 2].map((offset) => fn.let(values.add(at.loadByte(offset)).loadByte()));
        fn.if(high.or(low).ltU(NO_DIGIT), () => {
          byte.set(high.shl(4).or(low));
          at.set(at.add(2));
        });
      });
      fn.storeByte(out, 0, byte);
      at.set(at.add(1));
      out.set(out.add(1));
    });
    fn.return(out);
  },
);

import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { SOUNDEX_CODES, WORD_RUNS } from '../../library/text/characters.js';
import { LAST_CODE_POINT } from '../../text/code-point-sets.js';
import { type Bytes, bytes, int } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { caseTable, DOUBLE_S, FULL_MAPS, isInWords, mappedBy, TABLED_POINTS, wordTable } from './case-tables.js';
import { longestMapped } from './letter-case.js';
import { bytesBefore } from './text-routines.js';
import { buildText, buildUnlessZero, endOf, smallInteger } from './text.js';
import { readCodePoint, writeCodePoint } from './utf8.js';

const SPACE = 0x20;
const CASE_BIT = 0x20;
const ZERO = 0x30;
const MALFORMED = -2;

export const CHARACTER_EMITTERS: Emitters = {
  ascii: firstCodePoint(0),
  unicode: firstCodePoint(-1),
  chr: (context, [given]) => {
    const point = smallInteger(context, given);
    context.bailIf(point.gtU(LAST_CODE_POINT).or(point.and(~0x7ff).eq(0xd800)));
    return buildText(context, i32(4), (target) => writeCodePoint(context.fn, target, point));
  },
  capitalize_words: (context, args, { options }) => {
    const { fn, data } = context;
    const [text] = args as readonly Bytes[];
    const cases = [caseTable(data, FULL_MAPS.lower), caseTable(data, FULL_MAPS.upper)] as const;
    const words = options.words ? i32(0) : wordTable(data, WORD_RUNS.ALPHANUMERIC);
    return buildUnlessZero(
      context,
      longestMapped(text),
      (target) => fn.call(recaseWords, target, text.pointer, endOf(text), ...cases, words)[0],
    );
  },
  // No ASCII has a mark, and nothing before U+0300 combines.
  strip_accents: unchangedBelow(0x80),
  nfc_normalize: unchangedBelow(0xcc),
  nfkc_normalize: unchangedBelow(0x80),
  soundex: (context, args) => {
    const { fn, data } = context;
    const [text] = args as readonly Bytes[];
    const [pointer, length] = [fn.variable(text.pointer), fn.variable(text.length)];
    fn.if(text.length.ne(0).and(isLetter(text.pointer.loadByte())), () => {
      const codes = i32(data.add(Uint8Array.from(SOUNDEX_CODES, Number)));
      const code = buildText(context, i32(4), (target) => {
        fn.call(soundex, target, text.pointer, endOf(text), codes);
        return target.add(4);
      });
      pointer.set(code.pointer);
      length.set(code.length);
    });
    return bytes(pointer, length);
  },
};

function firstCodePoint(ofEmpty: number): Emitter {
  return ({ fn, bailIf }, args) => {
    const [text] = args as readonly Bytes[];
    const point = fn.variable(i32(ofEmpty));
    fn.if(text.length, () => {
      point.set(i32(MALFORMED));
      fn.block((malformed) => point.set(readCodePoint(fn, text.pointer, endOf(text), malformed).point));
    });
    bailIf(point.eq(MALFORMED));
    return int(point.toI64(), { min: BigInt(ofEmpty), max: BigInt(LAST_CODE_POINT) });
  };
}

function unchangedBelow(byte: number): Emitter {
  return ({ fn, bailIf }, args) => {
    const [text] = args as readonly Bytes[];
    const end = fn.let(endOf(text));
    fn.for(text.pointer, end, 16, (at) =>
      bailIf(i32(byte).splatBytes().atMost(at.loadV128(), 1, false).byteMask().and(bytesBefore(at, end))),
    );
    return text;
  };
}

function isLetter(byte: I32): I32 {
  return byte.or(CASE_BIT).sub(0x61).ltU(26);
}

/** Without a table of words, spaces part them. Gives the copy's end, or 0 if the tables do not cover the text. */
const recaseWords = routine(
  'recaseWords',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, lower, upper, words]) => {
    const [at, out, isInside] = [fn.variable(start), fn.variable(target), fn.variable(i32(0))];
    const ascii = (): void => {
      const byte = fn.let(at.loadByte());
      const letter = fn.let(isLetter(byte));
      fn.storeByte(out, 0, byte.and(letter.shl(5).xor(-1)).or(letter.and(isInside).shl(5)));
      isInside.set(words.select(letter.or(byte.sub(ZERO).ltU(10)), byte.ne(SPACE)));
      at.set(at.add(1));
      out.set(out.add(1));
    };
    fn.block((uncovered) => {
      const other = (): void => {
        const { point, width } = readCodePoint(fn, at, end, uncovered);
        const mapped = fn.let(mappedBy(isInside.select(lower, upper), point));
        fn.jumpIf(point.geU(TABLED_POINTS).or(mapped.and(~1).eq(DOUBLE_S)), uncovered);
        isInside.set(i32(1));
        fn.if(words, () => isInside.set(isInWords(words, point)));
        out.set(writeCodePoint(fn, out, isInside.select(mapped, point)));
        at.set(at.add(width));
      };
      fn.while(at.ltU(end), () => fn.if(at.loadByte().ltU(0x80), ascii, other));
      fn.return(out);
    });
    fn.return(i32(0));
  },
);

/** Writes four characters. The text starts with a letter. */
const soundex = routine('soundex', ['i32', 'i32', 'i32', 'i32'], [], (fn, [target, start, end, codes]) => {
  const digitAt = (at: I32): I32 =>
    fn.let(isLetter(at.loadByte()).select(codes.add(at.loadByte().and(0x1f)).sub(1).loadByte(), i32(0)));
  fn.store(target, 0, start.loadByte().and(~CASE_BIT).or(0x30303000));
  const [count, last] = [fn.variable(i32(1)), fn.variable(digitAt(start))];
  fn.for(start.add(1), end, 1, (at, next) => {
    const digit = digitAt(at);
    fn.jumpIf(digit.eq(7), next);
    fn.if(digit.ne(0).and(digit.ne(last)), () => {
      fn.storeByte(target.add(count), 0, digit.add(ZERO));
      count.set(count.add(1));
      fn.if(count.eq(4), () => fn.return());
    });
    last.set(digit);
  });
});

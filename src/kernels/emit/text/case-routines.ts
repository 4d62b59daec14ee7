import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type V128 } from '../../../wasm/operands.js';
import { ARTICLES } from '../../text/letter-case.js';
import { partialWord } from '../byte-routines.js';
import { DOUBLE_S, isInWords, mappedBy, TABLED_POINTS, UNTABLED } from './case-tables.js';
import { between, put } from './text.js';
import { readCodePoint, writeCodePoint } from './utf8.js';

const CASE_BIT = 0x20;

/** Each takes a target and the ends of a text, and gives the end of its copy. Each may overwrite 16 bytes past that. */
export interface CaseRoutines {
  readonly ascii: Routine<readonly ['i32', 'i32', 'i32'], readonly ['i32']>;
  /** Also takes the table for what is not ASCII. Bytes that are not UTF-8 stay as they are. Gives 0 for `UNTABLED`. */
  readonly unicode: Routine<readonly ['i32', 'i32', 'i32', 'i32'], readonly ['i32']>;
}

export const CASE_ROUTINES = {
  lower: flipping('lower', (text) => isInAlphabet(text, 'A')),
  upper: flipping('upper', (text) => isInAlphabet(text, 'a')),
  swap: flipping('swap', (text) => isInAlphabet(text.or(i32(CASE_BIT).splatBytes()), 'a')),
};

function isInAlphabet(text: V128, first: 'a' | 'A'): V128 {
  return text.minus(i32(first.charCodeAt(0)).splatBytes(), 1).atMost(i32(25).splatBytes(), 1, false);
}

function flipping(name: string, changes: (text: V128) => V128): CaseRoutines {
  const flipped = (text: V128): V128 => text.xor(changes(text).and(i32(CASE_BIT).splatBytes()));
  return {
    ascii: routine(`${name}Ascii`, ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end]) => {
      fn.for(i32(0), end.sub(start), 16, (at) =>
        fn.store(target.add(at), 0, flipped(fn.let(start.add(at).loadV128()))),
      );
      fn.return(target.add(end.sub(start)));
    }),
    unicode: routine(`${name}Unicode`, ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end, table]) =>
      mapCase(fn, target, start, end, table, flipped),
    ),
  };
}

/** Runs of ASCII go 16 bytes at a time, and the code points between them through the table. */
function mapCase(
  fn: FunctionBuilder,
  target: I32,
  start: I32,
  end: I32,
  table: I32,
  ascii: (text: V128) => V128,
): void {
  const [at, out] = [fn.variable(start), fn.variable(target)];
  const advance = (count: I32 | number): void => {
    at.set(at.add(count));
    out.set(out.add(count));
  };
  fn.loop((again) => {
    const text = fn.let(at.loadV128());
    fn.store(out, 0, ascii(text));
    const [others, rest] = [fn.let(text.byteMask()), fn.let(end.sub(at))];
    fn.if(rest.leU(others.or(0x10000).trailingZeros()), () => fn.return(out.add(rest)));
    fn.if(others.isZero(), () => {
      advance(16);
      fn.jump(again);
    });
    advance(fn.let(others.trailingZeros()));
    fn.block((malformed) =>
      fn.loop((next) => {
        const { point, width } = readCodePoint(fn, at, end, malformed);
        const mapped = fn.let(mappedBy(table, point));
        fn.rarely(
          mapped.or(1).eq(UNTABLED).and(mapped.ne(point)),
          () => {
            fn.if(mapped.ne(DOUBLE_S), () => fn.return(i32(0)));
            fn.store(out, 0, i32(0x5353));
            out.set(out.add(2));
          },
          () => out.set(writeCodePoint(fn, out, mapped)),
        );
        at.set(at.add(width));
        fn.jumpIf(at.ltU(end).and(at.loadByte().geU(0x80)), next);
        fn.jump(again);
      }),
    );
    fn.storeByte(out, 0, at.loadByte());
    advance(1);
    fn.jump(again);
  });
}

/** Copies text with its first code point mapped, and gives the copy's end. */
export const capitalize = routine(
  'capitalize',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, table]) => {
    fn.block((unchanged) => {
      fn.jumpIf(start.eq(end), unchanged);
      const { point, width } = readCodePoint(fn, start, end, unchanged);
      fn.return(put(fn, writeCodePoint(fn, target, mappedBy(table, point)), between(start.add(width), end)));
    });
    fn.return(put(fn, target, between(start, end)));
  },
);

/** Copies text with each word's first code point mapped. Gives the copy's end, and whether the tables did not cover it. */
export const capitalizeWords = routine(
  'capitalizeWords',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32', 'i32'],
  (fn, [target, start, end, table, words, skipsArticles]) => {
    const [at, out, mayBeArticle] = [fn.variable(start), fn.variable(target), fn.variable(i32(0))];
    const [point, width] = [fn.declare('i32'), fn.declare('i32')];
    fn.block((uncovered) => {
      const copyWhile = (inWord: boolean): void =>
        fn.while(at.ltU(end), (done) => {
          const next = readCodePoint(fn, at, end, uncovered);
          point.set(next.point);
          width.set(next.width);
          fn.jumpIf(point.geU(TABLED_POINTS), uncovered);
          fn.jumpIf(isInWords(words, point).ne(Number(inWord)), done);
          fn.store(out, 0, at.loadI32());
          at.set(at.add(width));
          out.set(out.add(width));
        });
      fn.loop((again) => {
        copyWhile(false);
        fn.if(at.geU(end), () => fn.return(out, i32(0)));
        const [word, copy] = [fn.let(at), fn.let(out)];
        out.set(writeCodePoint(fn, out, mappedBy(table, point)));
        at.set(at.add(width));
        copyWhile(true);
        fn.if(mayBeArticle, () =>
          fn.if(isArticle(fn, word, at.sub(word)), () => fn.storeByte(copy, 0, word.loadByte())),
        );
        mayBeArticle.set(skipsArticles);
        fn.jump(again);
      });
    });
    fn.return(target, i32(1));
  },
);

function isArticle(fn: FunctionBuilder, word: I32, length: I32): I32 {
  const letters = fn.let(partialWord(word, length));
  const packed = (text: string): number => [...text].reduceRight((sum, letter) => 256 * sum + letter.charCodeAt(0), 0);
  return ARTICLES.reduce((any, article) => any.or(letters.eq(packed(article))), i32(0)).and(length.ltU(8));
}

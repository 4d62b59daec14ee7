import { type FunctionBuilder, type Label, routine, type Variable } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { advance, areAny, code, isAny, isDigit, isOpening, UNSURE } from './bytes.js';

interface Scan {
  readonly fn: FunctionBuilder;
  readonly at: Variable<I32>;
  readonly end: I32;
  readonly invalid: Label;
  readonly unsure: Label;
}

/** 1, 0 or `UNSURE`: that is for nesting beyond 62 levels, escaped surrogates, and numbers that are not finite. */
export const validateJson = routine('validateJson', ['i32', 'i32'], ['i32'], (fn, [start, end]) => {
  fn.block((unsure) => {
    fn.block((invalid) => scanDocument({ fn, at: fn.variable(start), end, invalid, unsure }));
    fn.return(i32(0));
  });
  fn.return(i32(UNSURE));
});

function scanDocument(scan: Scan): void {
  const { fn, at, end, invalid, unsure } = scan;
  // A set bit, and below it one for each open container, which is set for an object.
  const open = fn.variable(i64(1));
  const isInObject = open.toI32().and(1);
  const closing = isInObject.shl(5).or(code(']'));
  const close = (): void => {
    open.set(open.shrU(1));
    advance(at);
  };
  fn.loop((item) => {
    fn.block((ended) => {
      const first = fn.variable(nextByte(scan));
      fn.if(open.ne(1), () => {
        fn.if(first.eq(closing), () => {
          close();
          fn.jump(ended);
        });
        fn.if(isInObject, () => {
          fn.jumpIf(first.ne(code('"')), invalid);
          scanString(scan);
          fn.jumpIf(nextByte(scan).ne(code(':')), invalid);
          advance(at);
          first.set(nextByte(scan));
        });
      });
      fn.if(isOpening(first), () => {
        open.set(open.shl(1).or(first.shrU(5).and(1).toI64U()));
        fn.jumpIf(open.lt(0), unsure);
        advance(at);
        fn.jump(item);
      });
      fn.if(
        first.eq(code('"')),
        () => scanString(scan),
        () => scanLiteral(scan, first),
      );
    });
    fn.loop((afterValue) => {
      const next = nextByte(scan);
      fn.if(open.eq(1), () => fn.return(at.eq(end)));
      fn.if(next.eq(code(',')), () => {
        advance(at);
        fn.jump(item);
      });
      fn.jumpIf(next.ne(closing), invalid);
      close();
      fn.jump(afterValue);
    });
  });
}

/** The byte at an offset, or 0 beyond the end. */
function peek({ at, end }: Scan, offset = 0): I32 {
  return at.add(offset).ltU(end).select(at.loadByte(offset), i32(0));
}

/** After any space. */
function nextByte(scan: Scan): I32 {
  const { fn, at } = scan;
  const byte = fn.variable(peek(scan));
  fn.while(byte.leU(code(' ')), (done) => {
    fn.jumpIf(isAny(byte, ' \t\n\r').not(), done);
    advance(at);
    byte.set(peek(scan));
  });
  return byte;
}

function scanString(scan: Scan): void {
  const { fn, at, end, invalid, unsure } = scan;
  advance(at);
  fn.loop((again) => {
    const block = fn.let(at.loadV128());
    const stops = fn.let(
      areAny(block, '"\\')
        .or(block.atMost(i32(0x1f).splatBytes(), 1, false))
        .byteMask(),
    );
    advance(at, stops.or(0x10000).trailingZeros());
    fn.jumpIf(at.geU(end), invalid);
    fn.jumpIf(stops.isZero(), again);
    fn.if(at.loadByte().ne(code('"')), () => {
      const escaped = fn.let(peek(scan, 1));
      fn.jumpIf(at.loadByte().ne(code('\\')).or(isAny(escaped, '"\\/bfnrtu').not()), invalid);
      advance(at, 2);
      fn.jumpIf(escaped.ne(code('u')), again);
      const digits = [0, 1, 2, 3].map((offset) => fn.let(peek(scan, offset)));
      for (const digit of digits)
        fn.jumpIf(
          isDigit(digit)
            .or(digit.or(0x20).sub(code('a')).ltU(6))
            .not(),
          invalid,
        );
      fn.jumpIf(isAny(digits[0], 'dD').and(digits[1].geU(code('8'))), unsure);
      fn.jump(again);
    });
  });
  advance(at);
}

function scanLiteral(scan: Scan, first: I32): void {
  const { fn, at, end, invalid, unsure } = scan;
  const digits = (): void => {
    fn.jumpIf(isDigit(peek(scan)).not(), invalid);
    fn.while(at.ltU(end).and(isDigit(at.loadByte())), () => advance(at));
  };
  fn.block((done) => {
    fn.if(first.geU(code('a')), () => {
      for (const word of ['true', 'false', 'null']) {
        const bits = [...word].reduceRight((sum, letter) => 256n * sum + BigInt(code(letter)), 0n);
        const isThere = at
          .loadI64()
          .and(2n ** BigInt(8 * word.length) - 1n)
          .eq(bits);
        fn.if(isThere.and(end.sub(at).geU(word.length)), () => {
          advance(at, word.length);
          fn.jump(done);
        });
      }
    });
    advance(at, first.eq(code('-')));
    const lead = fn.let(peek(scan));
    fn.jumpIf(isAny(lead.or(0x20), 'ni').and(isAny(peek(scan, 1).or(0x20), 'an')), unsure);
    fn.if(lead.eq(code('0')), () => advance(at), digits);
    fn.if(peek(scan).eq(code('.')), () => {
      advance(at);
      digits();
    });
    fn.if(peek(scan).or(0x20).eq(code('e')), () => {
      advance(at);
      advance(at, isAny(fn.let(peek(scan)), '+-'));
      digits();
    });
  });
}

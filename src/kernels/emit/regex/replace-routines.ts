import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { copyBytes } from '../arena.js';
import { GAVE_UP, LONGEST_RESULT, PIECE, SPAN } from './layout.js';
import { forEachMatch } from './search-routines.js';

/**
 * Replaces one occurrence, or all for 0, by the pieces. It gives the result's length, or `GAVE_UP`. The result is
 * complete only if that is within `capacity`.
 */
export const replaceMatches = routine(
  'replaceMatches',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [automaton, start, end, from, occurrence, pieces, piecesEnd, workspace, target, capacity]) => {
    const [written, kept, count] = [fn.variable(i32(0)), fn.variable(start), fn.variable(i32(0))];
    const write = (source: I32, bytes: I32): void => {
      const [length, at] = [fn.let(bytes), fn.let(target.add(written))];
      fn.rarely(length.gtU(i32(LONGEST_RESULT).sub(written)), () => fn.return(i32(GAVE_UP)));
      written.set(written.add(length));
      fn.if(written.leU(capacity), () => copyBytes(fn, at, source, length));
    };
    forEachMatch(fn, { automaton, start, end, from }, workspace, (done) => {
      count.set(count.add(1));
      fn.if(count.geU(occurrence), () => {
        write(kept, workspace.loadI32(SPAN.start).sub(kept));
        kept.set(workspace.loadI32(SPAN.end));
        fn.for(pieces, piecesEnd, PIECE.bytes, (piece) => {
          const [source, length] = [fn.variable(piece.loadI32(PIECE.source)), fn.variable(piece.loadI32(PIECE.length))];
          fn.if(length.lt(0), () => {
            const span = fn.let(workspace.add(source));
            source.set(span.loadI32(SPAN.start));
            length.set(span.loadI32(SPAN.end).sub(source));
          });
          write(source, length);
        });
        fn.jumpIf(occurrence, done);
      });
    });
    write(kept, end.sub(kept));
    fn.return(written);
  },
);

/** Whether a replacement has a backslash or a dollar sign. */
export const hasEscape = routine('hasEscape', ['i32', 'i32'], ['i32'], (fn, [start, length]) => {
  fn.for(i32(0), length, 16, (at) => {
    const block = fn.let(start.add(at).loadV128());
    const [backslashes, dollars] = [0x5c, 0x24].map((byte) => block.equalBytes(i32(byte).splatBytes()));
    const found = fn.let(backslashes.or(dollars).byteMask());
    fn.if(found, () => fn.return(at.add(found.trailingZeros()).ltU(length)));
  });
  fn.return(i32(0));
});

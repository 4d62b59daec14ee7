// Each writes a pointer and a length for each element, and gives their size in bytes, or `GAVE_UP`. The list is complete
// only if that is within `capacity`.
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { SPAN } from './layout.js';
import { forEachMatch } from './search-routines.js';

export const ELEMENT_BYTES = 8;

/** The span at the offset `span`, of each match. */
export const listMatches = routine(
  'listMatches',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [automaton, start, end, from, span, workspace, target, capacity]) => {
    const { written, add } = listWriter(fn, target, capacity);
    const chosen = fn.let(workspace.add(span));
    forEachMatch(fn, { automaton, start, end, from }, workspace, () =>
      add(chosen.loadI32(SPAN.start), chosen.loadI32(SPAN.end)),
    );
    fn.return(written);
  },
);

/** The text around the matches. An empty match separates nothing at either end, or right after another match. */
export const splitAtMatches = routine(
  'splitAtMatches',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [automaton, start, end, workspace, target, capacity]) => {
    const { written, add } = listWriter(fn, target, capacity);
    const kept = fn.variable(start);
    forEachMatch(fn, { automaton, start, end, from: start }, workspace, () => {
      const [matchStart, matchEnd] = [SPAN.start, SPAN.end].map((field) => fn.let(workspace.loadI32(field)));
      fn.if(matchEnd.ne(kept).and(matchStart.ne(end)), () => {
        add(kept, matchStart);
        kept.set(matchEnd);
      });
    });
    add(kept, end);
    fn.return(written);
  },
);

function listWriter(
  fn: FunctionBuilder,
  target: I32,
  capacity: I32,
): { written: I32; add: (start: I32, end: I32) => void } {
  const written = fn.variable(i32(0));
  const add = (start: I32, end: I32): void => {
    const element = fn.let(target.add(written));
    written.set(written.add(ELEMENT_BYTES));
    fn.if(written.leU(capacity), () => {
      fn.store(element, 0, start);
      fn.store(element, 4, end.sub(start));
    });
  };
  return { written, add };
}

import { type FunctionBuilder, type Label, routine, type Variable } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { findBytes } from '../byte-routines.js';
import { continuesCodePoint } from '../text/utf8.js';
import {
  ACTION,
  AUTOMATON,
  CELL,
  EXIT_RANGES,
  GAVE_UP,
  LINK,
  LONGEST_TRACE,
  ROW,
  SPAN,
  TRACE_ENTRY,
  WORKSPACE,
} from './layout.js';

export interface Search {
  readonly automaton: I32;
  /** The whole text, all of which assertions see. */
  readonly start: I32;
  readonly end: I32;
  /** Where the first match may start. */
  readonly from: I32;
}

/** Where an automaton stands. */
interface Cursor {
  readonly at: Variable<I32>;
  readonly row: Variable<I32>;
}

const UNUSUAL = ACTION.match | ACTION.stop | ACTION.skip | ACTION.giveUp;

/** 1, 0 or `GAVE_UP`. */
export const hasMatch = routine('hasMatch', ['i32', 'i32', 'i32'], ['i32'], (fn, [automaton, start, end]) => {
  const search = { automaton, start, end, from: start };
  const cursor = begin(fn, search);
  const { at, row } = cursor;
  fn.while(at.ltU(end), () => {
    const action = step(fn, automaton, cursor);
    at.set(at.add(1));
    fn.if(action, () => {
      fn.if(action.ne(ACTION.skip), () =>
        fn.return(action.eq(ACTION.giveUp).select(i32(GAVE_UP), action.and(ACTION.match))),
      );
      skipToExit(fn, search, cursor);
    });
  });
  fn.return(
    automaton
      .add(row)
      .loadI32(ROW.atEnd + CELL.action)
      .and(ACTION.match),
  );
});

/**
 * 1, 0 or `GAVE_UP`, with the match and its groups in the workspace. It runs forward to the end of the match, noting
 * the transitions that change its threads, and then follows the winning thread back through them.
 */
const findMatch = routine(
  'findMatch',
  ['i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [automaton, start, end, from, workspace]) => {
    const search = { automaton, start, end, from };
    const cursor = begin(fn, search);
    const { at, row } = cursor;
    const top = fn.variable(workspace);
    const last = { action: fn.variable(i32(0)), at: fn.variable(i32(0)), top: fn.variable(i32(0)) };
    const noteMatch = (action: I32): void =>
      fn.if(action.and(ACTION.match), () => {
        last.action.set(action);
        last.at.set(at);
        last.top.set(top);
      });
    const trace = (action: I32): void => {
      top.set(action.and(ACTION.restart).select(workspace, top));
      fn.store(top, WORKSPACE.trace + TRACE_ENTRY.action, action);
      fn.store(top, WORKSPACE.trace + TRACE_ENTRY.position, at);
      top.set(top.add(action.and(ACTION.trace)));
      at.set(at.add(1));
    };
    const fullTop = fn.let(workspace.add(LONGEST_TRACE * TRACE_ENTRY.bytes));
    fn.block((stopped) => {
      fn.while(at.ltU(end), () => {
        fn.rarely(top.eq(fullTop), () => fn.return(i32(GAVE_UP)));
        const action = step(fn, automaton, cursor);
        fn.if(
          action.and(UNUSUAL),
          () => {
            noteMatch(action);
            fn.jumpIf(action.and(ACTION.stop), stopped);
            fn.rarely(action.and(ACTION.giveUp), () => fn.return(i32(GAVE_UP)));
            trace(action);
            fn.if(action.and(ACTION.skip), () => skipToExit(fn, search, cursor));
          },
          () => trace(action),
        );
      });
      noteMatch(fn.let(automaton.add(row).loadI32(ROW.atEnd + CELL.action)));
    });
    fn.if(last.action.isZero(), () => fn.return(i32(0)));

    const zeros = fn.let(i32(0).splatBytes());
    fn.for(i32(0), automaton.loadI32(AUTOMATON.spanBytes), 16, (offset) => fn.store(workspace.add(offset), 0, zeros));
    fn.store(workspace, SPAN.end, last.at);
    const link = fn.variable(automaton.add(last.action.shrU(8)));
    const saved = fn.variable(i32(0));
    fn.loop((back) => {
      // A group in a loop keeps its last span, which is met first.
      const slots = fn.variable(link.loadI32(LINK.saves).and(saved.xor(-1)));
      saved.set(saved.or(slots));
      fn.while(slots, () => {
        fn.store(workspace.add(slots.trailingZeros().shl(2)), 0, last.at);
        slots.set(slots.and(slots.sub(1)));
      });
      fn.if(saved.and(1), () => fn.return(i32(1)));
      last.top.set(last.top.sub(TRACE_ENTRY.bytes));
      last.at.set(last.top.loadI32(WORKSPACE.trace + TRACE_ENTRY.position));
      const links = automaton.add(last.top.loadI32(WORKSPACE.trace + TRACE_ENTRY.action).shrU(8));
      link.set(links.add(link.loadI32(LINK.parent)));
      fn.jump(back);
    });
    fn.unreachable();
  },
);

/** Counts up to `most` matches, or gives `GAVE_UP`. The last is left in the workspace. */
export const countMatches = routine(
  'countMatches',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [automaton, start, end, from, workspace, most]) => {
    const count = fn.variable(i32(0));
    forEachMatch(fn, { automaton, start, end, from }, workspace, (done) => {
      count.set(count.add(1));
      fn.jumpIf(count.eq(most), done);
    });
    fn.return(count);
  },
);

/** For a routine that returns `GAVE_UP` if a search does. */
export function forEachMatch(fn: FunctionBuilder, search: Search, workspace: I32, body: (done: Label) => void): void {
  const { automaton, start, end } = search;
  const [from, lastEnd] = [fn.variable(search.from), fn.variable(i32(0))];
  fn.while(from.leU(end), (done) => {
    const [found] = fn.call(findMatch, automaton, start, end, from, workspace);
    fn.jumpIf(found.isZero(), done);
    fn.rarely(found.eq(GAVE_UP), () => fn.return(found));
    const matchEnd = fn.let(workspace.loadI32(SPAN.end));
    fn.if(matchEnd.ne(lastEnd).or(automaton.loadI32(AUTOMATON.skipsAbutting).isZero()), () => body(done));
    lastEnd.set(matchEnd);
    // After an empty match, that may be inside a character, whose other bytes the automaton passes over.
    from.set(matchEnd.add(matchEnd.eq(workspace.loadI32(SPAN.start))));
  });
}

/** Returns 0 from the routine if the required literal is missing. */
function begin(fn: FunctionBuilder, { automaton, start, end, from }: Search): Cursor {
  const at = fn.variable(from);
  const length = fn.let(automaton.loadI32(AUTOMATON.literalLength));
  fn.if(length, () => {
    const [after] = fn.call(findBytes, from, end, automaton.add(automaton.loadI32(AUTOMATON.literal)), length);
    fn.if(after.isZero(), () => fn.return(i32(0)));
    at.set(automaton.loadI32(AUTOMATON.literalIsPrefix).select(after.sub(length), from));
  });
  const row = fn.variable(automaton.loadI32(AUTOMATON.firstRow));
  fn.if(at.ne(start), () => row.set(automaton.add(at.sub(1).loadByte().shl(2)).loadI32(AUTOMATON.rowAfter)));
  fn.rarely(row.lt(0), () => {
    const previous = fn.variable(at.sub(1));
    fn.while(previous.gtU(start).and(continuesCodePoint(previous)), () => previous.set(previous.sub(1)));
    row.set(i32(0).sub(row));
    step(fn, automaton, { at: previous, row });
    // Only bytes that are not UTF-8 lead nowhere.
    row.set(row.select(row, automaton.loadI32(AUTOMATON.firstRow)));
  });
  return { at, row };
}

/** Takes the transition for the byte at the cursor, and gives its action. */
function step(fn: FunctionBuilder, automaton: I32, { at, row }: Cursor): I32 {
  const column = fn.variable(automaton.add(at.loadByte().shl(2)).loadI32(AUTOMATON.columns));
  fn.if(column.lt(0), () => {
    const next = fn.variable(at);
    fn.loop((deeper) => {
      next.set(next.add(1));
      column.set(automaton.sub(column).add(next.loadByte().and(0x3f).shl(2)).loadI32());
      fn.jumpIf(column.lt(0), deeper);
    });
  });
  const cell = fn.let(automaton.add(column).add(row));
  row.set(cell.loadI32(CELL.row));
  return fn.let(cell.loadI32(CELL.action));
}

/** Passes the bytes that change nothing in the current state, 16 at a time. */
function skipToExit(fn: FunctionBuilder, { automaton, end }: Search, { at, row }: Cursor): void {
  const exits = fn.let(automaton.add(row));
  const ranges = Array.from({ length: EXIT_RANGES }, (_, i) => ({
    first: fn.let(exits.loadByte(ROW.exits + 2 * i).splatBytes()),
    more: fn.let(exits.loadByte(ROW.exits + 2 * i + 1).splatBytes()),
  }));
  fn.while(at.ltU(end), (found) => {
    const block = fn.let(at.loadV128());
    const within = ranges.map(({ first, more }) => block.minus(first, 1).atMost(more, 1, false));
    const mask = fn.let(within.reduce((a, b) => a.or(b)).byteMask());
    fn.if(mask, () => {
      at.set(at.add(mask.trailingZeros()));
      fn.jump(found);
    });
    at.set(at.add(16));
  });
  at.set(at.ltU(end).select(at, end));
}

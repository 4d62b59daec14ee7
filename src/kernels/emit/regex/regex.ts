import { decodeText } from '../../../ir/value-bytes.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { parseReplacement } from '../../scalar/regexp.js';
import { append } from '../arena.js';
import { bool, type Bytes, bytes, type Datum, type Int, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { ARENA, FRAME, SLACK_BYTES } from '../structs.js';
import { countCodePoints } from '../text/text-routines.js';
import { groupFinder, searchOf, within } from './arguments.js';
import { GAVE_UP, PIECE, SPAN } from './layout.js';
import { Pattern, unlessInvalid } from './pattern.js';
import { hasEscape, LONGEST_RESULT, replaceMatches } from './replace-routines.js';
import { countMatches, hasMatch, type Search, workspaceBytes } from './search-routines.js';

type PatternEmitter = (
  context: EmitContext,
  text: Bytes,
  pattern: Pattern,
  more: readonly (Datum | undefined)[],
) => Datum | undefined;

interface Replacement {
  readonly tables: Int32Array;
  readonly pieces: I32;
  readonly count: number;
}

const COUNTS = { min: 0n, max: 1n << 32n };
const ALL = 0;

export const REGEX_EMITTERS: Emitters = {
  regexp_like: withPattern(like),
  regexp_match_substring: withPattern(matchSubstring),
  regexp_strpos: withPattern(positionOf),
  regexp_count_substring: withPattern(count),
  regexp_replace: withPattern(replace),
};

function withPattern(emit: PatternEmitter): Emitter {
  return (context, [text, source, ...more], { options }) => {
    const pattern = Pattern.of(source as Bytes, options);
    return pattern && emit(context, text as Bytes, pattern, more);
  };
}

function like(context: EmitContext, text: Bytes, pattern: Pattern): Datum | undefined {
  const tables = pattern.tester();
  if (!tables) return undefined;
  const { automaton, start, end } = searchOf(context, tables, text);
  const [found] = context.fn.call(hasMatch, automaton, start, end);
  context.bailIf(found.eq(GAVE_UP));
  return bool(found);
}

function matchSubstring(
  ...[context, text, pattern, [position, occurrence, group]]: Parameters<PatternEmitter>
): Datum | undefined {
  const finder = groupFinder(context, pattern, group);
  if (!finder) return undefined;
  const wanted = within(context, occurrence, 1);
  const { found, spans } = findUpTo(context, searchOf(context, finder.tables, text, position), wanted);
  const span = context.fn.let(spans.add(finder.span));
  const [start, end] = [SPAN.start, SPAN.end].map((field) =>
    context.fn.let(found.eq(wanted).select(span.loadI32(field), text.pointer)),
  );
  return bytes(start, end.sub(start));
}

function positionOf(
  ...[context, text, pattern, [position, occurrence]]: Parameters<PatternEmitter>
): Datum | undefined {
  const { fn } = context;
  const tables = pattern.finder([]);
  if (!tables) return undefined;
  const wanted = within(context, occurrence, 1);
  const { found, spans } = findUpTo(context, searchOf(context, tables, text, position), wanted);
  const result = fn.variable(i32(0));
  fn.if(found.eq(wanted), () =>
    result.set(fn.call(countCodePoints, text.pointer, spans.loadI32(SPAN.start).sub(text.pointer))[0].add(1)),
  );
  return countResult(result);
}

function count(...[context, text, pattern, [position]]: Parameters<PatternEmitter>): Datum | undefined {
  const tables = pattern.finder([]);
  return tables && countResult(findUpTo(context, searchOf(context, tables, text, position), i32(ALL)).found);
}

function replace(
  ...[context, text, pattern, [template, position, occurrence]]: Parameters<PatternEmitter>
): Datum | undefined {
  const { fn, frame, limits } = context;
  const replacement = replacementOf(context, pattern, template as Bytes);
  if (!replacement) return undefined;
  const { automaton, start, end, from } = searchOf(context, replacement.tables, text, position);
  const wanted = within(context, occurrence, ALL);
  const pieces = [replacement.pieces, replacement.pieces.add(replacement.count * PIECE.bytes)] as const;
  const [target, length] = [fn.declare('i32'), fn.declare('i32')];
  context.bailIf(text.length.gtU(LONGEST_RESULT));
  // A guess. If it is too small, the second attempt knows the length.
  const capacity = fn.variable(text.length.shl(1).add(64));
  fn.loop((retry) => {
    target.set(borrow(context, capacity.add(SLACK_BYTES).add(workspaceBytes(text.length))));
    const workspace = target.add(capacity).add(SLACK_BYTES);
    length.set(fn.call(replaceMatches, automaton, start, end, from, workspace, wanted, ...pieces, target, capacity)[0]);
    context.bailIf(length.gtU(Math.min(limits.valueLength, LONGEST_RESULT)));
    fn.rarely(length.gtU(capacity), () => {
      capacity.set(length);
      fn.jump(retry);
    });
  });
  fn.store(frame, FRAME.scratch + ARENA.cursor, target.add(length));
  return bytes(target, length);
}

/** One that is not a constant bails out unless it is plain text. */
function replacementOf(context: EmitContext, pattern: Pattern, template: Bytes): Replacement | undefined {
  const { fn, data } = context;
  const { constant } = template;
  if (!constant) {
    const tables = pattern.finder([]);
    if (!tables) return undefined;
    context.bailIf(fn.call(hasEscape, template.pointer, template.length)[0]);
    const piece = append(fn, context.frame, FRAME.scratch, PIECE.bytes);
    fn.store(piece, PIECE.source, template.pointer);
    fn.store(piece, PIECE.length, template.length);
    return { tables, pieces: piece, count: 1 };
  }
  const parsed = unlessInvalid(() => parseReplacement(decodeText(constant, 0, constant.length), pattern.regex));
  if (!parsed) return undefined;
  const pieces = parsed.filter((piece) => piece !== '');
  const groups = [...new Set(pieces.filter((piece) => typeof piece === 'number').filter((group) => group > 0))];
  const tables = pattern.finder(groups);
  if (!tables) return undefined;
  const words = pieces.flatMap((piece) => {
    if (typeof piece === 'number') return [(groups.indexOf(piece) + 1) * SPAN.bytes, -1];
    const content = new TextEncoder().encode(piece);
    return [data.add(content), content.length];
  });
  return { tables, pieces: i32(data.add(Int32Array.from(words))), count: pieces.length };
}

/** How many matches there are, up to `most`, and the spans of the last. Those last until the scratch arena is next used. */
function findUpTo(
  context: EmitContext,
  { automaton, start, end, from }: Search,
  most: I32,
): { found: I32; spans: I32 } {
  const workspace = borrow(context, workspaceBytes(end.sub(start)));
  const [found] = context.fn.call(countMatches, automaton, start, end, from, workspace, most);
  context.bailIf(found.eq(GAVE_UP));
  return { found, spans: workspace };
}

/** Room at the end of the scratch arena, which stays free. */
function borrow({ fn, frame }: EmitContext, length: I32): I32 {
  const address = append(fn, frame, FRAME.scratch, fn.let(length));
  fn.store(frame, FRAME.scratch + ARENA.cursor, address);
  return address;
}

function countResult(value: I32): Int {
  return int(value.toI64U(), COUNTS);
}

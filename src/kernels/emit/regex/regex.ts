import type { DataType } from '../../../ir/types.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { bool, type Bytes, bytes, type Datum, type Int, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { listOver } from '../nested/build.js';
import { countCodePoints } from '../text/text-routines.js';
import { groupFinder, searchOf, within } from './arguments.js';
import { GAVE_UP, PIECE, SPAN } from './layout.js';
import { ELEMENT_BYTES, listMatches, splitAtMatches } from './list-routines.js';
import { Pattern } from './pattern.js';
import { replaceMatches } from './replace-routines.js';
import { replacementOf } from './replacement.js';
import { countMatches, hasMatch, type Search } from './search-routines.js';
import { borrowWorkspace, writeResult } from './workspace.js';

export interface PatternCall {
  readonly context: EmitContext;
  readonly text: Bytes;
  readonly pattern: Pattern;
  /** The arguments after the pattern. */
  readonly more: readonly (Datum | undefined)[];
  readonly result: DataType;
}

const COUNTS = { min: 0n, max: 1n << 32n };
const ALL = 0;

export const REGEX_EMITTERS: Emitters = {
  regexp_like: withPattern(like),
  regexp_match_substring: withPattern(matchSubstring),
  regexp_strpos: withPattern(positionOf),
  regexp_count_substring: withPattern(count),
  regexp_replace: withPattern(replace),
  regexp_match_substring_all: withPattern(matchAll),
  regexp_string_split: withPattern(split),
};

export function withPattern(emit: (call: PatternCall) => Datum | undefined): Emitter {
  return (context, [text, source, ...more], { options, result }) => {
    const pattern = Pattern.of(source as Bytes, options);
    return pattern && emit({ context, text: text as Bytes, pattern, more, result });
  };
}

function like({ context, text, pattern }: PatternCall): Datum | undefined {
  const tables = pattern.tester();
  if (!tables) return undefined;
  const { automaton, start, end } = searchOf(context, tables, text);
  const [found] = context.fn.call(hasMatch, automaton, start, end);
  context.bailIf(found.eq(GAVE_UP));
  return bool(found);
}

function matchSubstring({
  context,
  text,
  pattern,
  more: [position, occurrence, group],
}: PatternCall): Datum | undefined {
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

function positionOf({ context, text, pattern, more: [position, occurrence, group] }: PatternCall): Datum | undefined {
  const { fn } = context;
  const finder = groupFinder(context, pattern, group);
  if (!finder) return undefined;
  const wanted = within(context, occurrence, 1);
  const { found, spans } = findUpTo(context, searchOf(context, finder.tables, text, position), wanted);
  const result = fn.variable(i32(0));
  const start = fn.let(found.eq(wanted).select(spans.add(finder.span).loadI32(SPAN.start), i32(0)));
  fn.if(start, () => result.set(fn.call(countCodePoints, text.pointer, start.sub(text.pointer))[0].add(1)));
  return countResult(result);
}

function count({ context, text, pattern, more: [position] }: PatternCall): Datum | undefined {
  const tables = pattern.finder([]);
  return tables && countResult(findUpTo(context, searchOf(context, tables, text, position), i32(ALL)).found);
}

function replace({ context, text, pattern, more: [template, position, occurrence] }: PatternCall): Datum | undefined {
  const { fn, limits } = context;
  const replacement = replacementOf(context, pattern, template as Bytes);
  if (!replacement) return undefined;
  const { automaton, start, end, from } = searchOf(context, replacement.tables, text, position);
  const wanted = within(context, occurrence, ALL);
  const pieces = [replacement.pieces, replacement.pieces.add(replacement.count * PIECE.bytes)] as const;
  return writeResult(
    context,
    text,
    limits.valueLength,
    (...room) => fn.call(replaceMatches, automaton, start, end, from, wanted, ...pieces, ...room)[0],
  );
}

function matchAll(call: PatternCall): Datum | undefined {
  const elements = matchedSpans(call);
  return (
    elements && listOver(call.context, call.result, { values: elements.pointer }, elements.length.divU(ELEMENT_BYTES))
  );
}

/** The elements of the list of a group's matches. */
export function matchedSpans({ context, text, pattern, more: [position, group] }: PatternCall): Bytes | undefined {
  const finder = groupFinder(context, pattern, group);
  if (!finder) return undefined;
  const { automaton, start, end, from } = searchOf(context, finder.tables, text, position);
  return writeResult(
    context,
    text,
    Infinity,
    (...room) => context.fn.call(listMatches, automaton, start, end, from, finder.span, ...room)[0],
  );
}

function split({ context, text, pattern, result }: PatternCall): Datum | undefined {
  const tables = pattern.finder([]);
  if (!tables) return undefined;
  const { automaton, start, end } = searchOf(context, tables, text);
  const elements = writeResult(
    context,
    text,
    Infinity,
    (...room) => context.fn.call(splitAtMatches, automaton, start, end, ...room)[0],
  );
  return listOver(context, result, { values: elements.pointer }, elements.length.divU(ELEMENT_BYTES));
}

/** How many matches there are, up to `most`, and the spans of the last. Those last until the scratch arena is next used. */
export function findUpTo(
  context: EmitContext,
  { automaton, start, end, from }: Search,
  most: I32,
): { found: I32; spans: I32 } {
  const workspace = borrowWorkspace(context, bytes(start, end.sub(start)));
  const [found] = context.fn.call(countMatches, automaton, start, end, from, workspace, most);
  context.bailIf(found.eq(GAVE_UP));
  return { found, spans: workspace };
}

function countResult(value: I32): Int {
  return int(value.toI64U(), COUNTS);
}

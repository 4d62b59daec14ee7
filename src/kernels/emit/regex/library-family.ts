import { i32 } from '../../../wasm/operands.js';
import { anchored, listedGroups } from '../../library/text/patterns.js';
import { type Bytes, type Datum, exactConstant } from '../datum.js';
import type { Emitter, EmitterFamily } from '../emitter.js';
import { buildList, listOver } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { between, constantText, endOf } from '../text/text.js';
import { searchOf } from './arguments.js';
import { SPAN } from './layout.js';
import { ELEMENT_BYTES } from './list-routines.js';
import { Pattern } from './pattern.js';
import { findUpTo, matchedSpans, REGEX_EMITTERS, withPattern } from './regex.js';

const FIRST = exactConstant(1n);

const groupsOfFirstMatch: Emitter = (context, args, { options, result }) => {
  const { fn } = context;
  const [text, source] = args as readonly Bytes[];
  const pattern = Pattern.of(source, options);
  const groups = pattern ? listedGroups(pattern.regex) : [];
  const tables = pattern?.finder(groups.filter((group) => group > 0));
  if (!tables) return undefined;
  const { found, spans } = findUpTo(context, searchOf(context, tables, text), i32(1));
  return nullOr(fn, found.isZero(), () => {
    // Building the list overwrites the spans.
    const bounds = groups.map((group) =>
      [SPAN.start, SPAN.end].map((field) => fn.let(spans.loadI32(group * SPAN.bytes + field))),
    );
    return buildList(context, result, i32(groups.length), (add) => {
      for (const [start, end] of bounds) {
        if (options.unmatched_group) fn.if(start, () => add(between(start, end)));
        else add({ ...between(start, end), isNull: start.isZero() });
      }
    });
  });
};

const extract: Emitter = (context, [text, source, ...group], signature) =>
  REGEX_EMITTERS.regexp_match_substring(context, [text, source, FIRST, FIRST, ...group], signature);

const extractAll = withPattern((call): Datum | undefined => {
  const { context, more, result } = call;
  const elements = matchedSpans({ ...call, more: [undefined, ...more] });
  if (!elements) return undefined;
  // A group that takes no part is a null.
  context.fn.for(elements.pointer, endOf(elements), ELEMENT_BYTES, (at) => context.bailIf(at.loadI32().isZero()));
  return listOver(context, result, { values: elements.pointer }, elements.length.divU(ELEMENT_BYTES));
});

const fullMatch: Emitter = (context, [text, source], signature) => {
  const pattern = Pattern.of(source as Bytes, signature.options);
  return (
    pattern && REGEX_EMITTERS.regexp_like(context, [text, constantText(context, anchored(pattern.regex))], signature)
  );
};

export const FAMILY: EmitterFamily = {
  emitters: [
    {
      regexp_match: groupsOfFirstMatch,
      regexp_extract: extract,
      regexp_extract_all: extractAll,
      regexp_full_match: fullMatch,
    },
  ],
};

import { type I32, i32, i64 } from '../../../wasm/operands.js';
import type { Bytes, Datum, Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';
import { skipCodePoints } from '../text/text-routines.js';
import { SPAN } from './layout.js';
import type { Pattern } from './pattern.js';
import type { Search } from './search-routines.js';

const LARGEST_INTEGER = 2 ** 31 - 1;

/** A search of a text from a position, counted in code points from 1. */
export function searchOf(context: EmitContext, tables: Int32Array, text: Bytes, position?: Datum): Search {
  const { fn, data } = context;
  const [start, end] = [fn.let(text.pointer), fn.let(text.pointer.add(text.length))];
  const search = { automaton: i32(data.add(tables)), start, end };
  if (!position || constantOf(position) === 1) return { ...search, from: start };
  const skipped = fn.let(within(context, position, 1).sub(1));
  const from = fn.variable(start);
  fn.if(skipped, () => {
    const [lastSkipped] = fn.call(skipCodePoints, start, end, skipped.sub(1).toI64U());
    // The automaton passes over the rest of that character. Beyond the end, nothing matches.
    from.set(lastSkipped.add(1));
  });
  return { ...search, from };
}

/** The automaton that finds a group, and the offset of that group's span. */
export function groupFinder(
  context: EmitContext,
  pattern: Pattern,
  group: Datum | undefined,
): { tables: Int32Array; span: I32 } | undefined {
  const { groupCount } = pattern.regex;
  const known = group ? constantOf(group) : 0;
  if (known === undefined) {
    const tables = pattern.finder(Array.from({ length: groupCount }, (_, i) => i + 1));
    return tables && { tables, span: within(context, group!, 0, groupCount).mul(SPAN.bytes) };
  }
  if (known < 0 || known > groupCount) return undefined;
  const tables = pattern.finder(known === 0 ? [] : [known]);
  return tables && { tables, span: i32(known === 0 ? 0 : SPAN.bytes) };
}

/** An integer argument, which is `min` if it is left out. It bails out beyond the bounds. */
export function within(context: EmitContext, datum: Datum | undefined, min: number, max = LARGEST_INTEGER): I32 {
  if (!datum) return i32(min);
  const { value, range } = narrow(context, datum as Exact);
  if (range.min < min || range.max > max) context.bailIf(value.sub(min).gtU(i64(max - min)));
  return context.fn.let(value.toI32());
}

function constantOf(datum: Datum): number | undefined {
  const { min, max } = (datum as Exact).range;
  return min === max ? Number(min) : undefined;
}

import { contains, type Range } from '../../../ir/types.js';
import { daysFromCivil } from '../../../values/calendar.js';
import { ORDINALS, YEARS } from '../../../values/date-fields.js';
import type { I64 } from '../../../wasm/operands.js';
import type { Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';
import { sizeOf } from '../ranges.js';
import type { StaticData } from '../static-data.js';

const FIELDS: Readonly<Record<string, (days: number) => number>> = { ...YEARS, ...ORDINALS };
const KNOWN_DAYS: Range = { min: BigInt(daysFromCivil(1900, 1, 1)), max: BigInt(daysFromCivil(2100, 1, 1)) };
/** A table of this many stays in the first cache, and takes about a millisecond to fill. */
const MOST_DAYS = 12_000n;
/** More in one query would push each other out of the caches. */
const MOST_TABLES = 16;

/** For each field, its value on each known day that a query has needed. No field is ever 0. */
const knownValues = new Map<string, Uint16Array>();
const tableCounts = new WeakMap<StaticData, number>();

/** A field of a date from a table, where the dates are known to be few. One load beats the calendar's divisions. */
export function lookUpField(context: EmitContext, date: Exact, component: string): I64 | undefined {
  const { range } = date;
  const count = tableCounts.get(context.data) ?? 0;
  if (!contains(KNOWN_DAYS, range) || sizeOf(range) > MOST_DAYS || count === MOST_TABLES) return undefined;
  tableCounts.set(context.data, count + 1);
  const values = knownValues.get(component) ?? new Uint16Array(Number(sizeOf(KNOWN_DAYS)));
  knownValues.set(component, values);
  const [first, start] = [Number(range.min), Number(range.min - KNOWN_DAYS.min)];
  const table = values.subarray(start, start + Number(sizeOf(range)));
  for (let i = 0; i < table.length; i++) table[i] ||= FIELDS[component](first + i);
  const index = narrow(context, date).value.toI32().sub(first);
  return index.shl(1).loadInteger(2, false, context.data.add(table));
}

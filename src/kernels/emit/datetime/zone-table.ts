import type { Steps } from '../../../ir/steps.js';
import type { Range } from '../../../ir/types.js';
import { SECOND } from '../../../values/calendar.js';
import { firstChange, type TimeZone } from '../../../values/time-zone.js';
import { clamp, sizeOf } from '../ranges.js';
import type { StaticData } from '../static-data.js';

/** A table has an entry for each span of 2 ** 21 seconds, about 24 days, so that a look-up needs no search. */
export const SPAN_BITS = 21;

/** The second of its span at which the offset changes, and the offsets in seconds. */
export const ZONE_ENTRY = { change: 0, before: 4, after: 8, bytes: 12 } as const;

/** As `change`: the offset changes more than once in the span. */
export const IRREGULAR = -1;

export interface ZoneTable {
  readonly address: number;
  readonly firstSpan: number;
  readonly spans: number;
}

type Entry = readonly [change: number, before: number, after: number];

const YEAR = 31_556_952n;
/** In seconds: the most that is tabulated, and what is where the values' range tells nothing. */
const WIDEST: Range = { min: -120n * YEAR, max: 180n * YEAR };
const USUAL: Range = { min: -20n * YEAR, max: 80n * YEAR };
/** Three days. No zone has kept an offset for less. */
const PROBE_SECONDS = 1n << 18n;
const SPANS_IN_A_STEP = 32;

const knownEntries = new WeakMap<TimeZone, Map<number, Entry>>();
const placedTables = new WeakMap<StaticData, Map<string, ZoneTable>>();

/** A table of a named zone's offsets, for as many of these seconds as is reasonable. */
export function zoneTable(data: StaticData, zone: TimeZone, seconds: Range): ZoneTable {
  const { min, max } = clamp(seconds, sizeOf(seconds) > sizeOf(WIDEST) ? USUAL : WIDEST);
  const firstSpan = Number(min >> BigInt(SPAN_BITS));
  const spans = Number(max >> BigInt(SPAN_BITS)) - firstSpan + 1;
  const placed = placedTables.get(data) ?? new Map<string, ZoneTable>();
  const key = `${firstSpan} ${spans} ${zone.name}`;
  const table = placed.get(key) ?? {
    address: data.postpone(spans * ZONE_ENTRY.bytes, tabulate(zone, firstSpan, spans)),
    firstSpan,
    spans,
  };
  placedTables.set(data, placed.set(key, table));
  return table;
}

function* tabulate(zone: TimeZone, firstSpan: number, spans: number): Steps<Int32Array> {
  const known = knownEntries.get(zone) ?? new Map<number, Entry>();
  knownEntries.set(zone, known);
  const table = new Int32Array(3 * spans);
  for (let i = 0; i < spans; i++) {
    const span = firstSpan + i;
    if (!known.has(span)) {
      known.set(span, entryOf(zone.askPlatform!, BigInt(span) << BigInt(SPAN_BITS)));
      if (i % SPANS_IN_A_STEP === 0) yield;
    }
    table.set(known.get(span)!, 3 * i);
  }
  return table;
}

function entryOf(offsetAt: (second: bigint) => bigint, start: bigint): Entry {
  const before = offsetAt(start);
  let [change, after] = [0, before];
  for (let at = start; at < start + (1n << BigInt(SPAN_BITS)); at += PROBE_SECONDS) {
    const next = offsetAt(at + PROBE_SECONDS);
    if (next === after) continue;
    if (after !== before) return [IRREGULAR, 0, 0];
    [change, after] = [Number(firstChange(at, at + PROBE_SECONDS, offsetAt) - start), next];
  }
  return [change, Number(before / SECOND), Number(after / SECOND)];
}

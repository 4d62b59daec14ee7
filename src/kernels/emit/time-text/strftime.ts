import type { Signature } from '../../../ir/functions.js';
import { MONDAY, SECOND, SUNDAY, tickOf } from '../../../values/calendar.js';
import { CLOCK } from '../../../values/date-fields.js';
import { C_SYNTAX, DAY_NAMES, type Directive, MONTH_NAMES } from '../../../values/time-pattern.js';
import type { TimeZone } from '../../../values/time-zone.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import type { I32 } from '../../../wasm/operands.js';
import { type Civil, civilFromDays, dayOfWeek, type FirstDay } from '../datetime/civil.js';
import { Clock, constantZone } from '../datetime/clock.js';
import { ORDINALS, YEARS } from '../datetime/date-fields.js';
import { readClock } from '../datetime/extract.js';
import type { Datum, Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';
import { changeTick } from '../time-units.js';
import { offsetParts, printedDay, type TimeOfDay, timeOfDay } from './moment.js';
import { constantPattern, NAME_BYTES, nameTable } from './pattern.js';
import { buildText, type Fill, type TextBuilder } from './text-builder.js';

export interface Moment extends Civil, TimeOfDay {
  readonly context: EmitContext;
  readonly fn: FunctionBuilder;
  readonly zone: TimeZone;
  readonly tick: bigint;
  readonly instant: Exact;
  readonly offset: Exact;
  readonly days: I32;
}

export type Writer = (text: TextBuilder, moment: Moment, flag: string) => void;

/** The most that a conversion writes, by its letter. */
const ROOM: Readonly<Record<string, number>> = { a: 3, A: 9, b: 3, B: 9, f: 9, G: 4, j: 3, s: 12, Y: 4, z: 6 };
const USUAL_ROOM = 2;
/** For the fractions and offsets of other syntaxes. */
const LONG_ROOM = 10;
const FILLS: Readonly<Record<string, Fill>> = { '-': '', _: ' ', 0: '0' };
const encoder = new TextEncoder();

/** A constant pattern becomes straight code, which writes what `values/time-writer.ts` does. */
export function strftime(
  context: EmitContext,
  args: readonly Datum[],
  { args: [type] }: Signature,
  syntax = C_SYNTAX,
  writers = WRITERS,
): Datum | undefined {
  const [parts, zone] = [constantPattern(args[1], writers, syntax), constantZone(args.at(2))];
  if (!parts || !zone) return undefined;
  const { fn } = context;
  const [instant, tick] = [args[0] as Exact, tickOf(type)];
  const clock = new Clock(context, zone, tick, instant.range);
  const offset = clock.offsetAt(instant);
  const local = clock.localTime(instant, offset);
  const days = printedDay(context, local, tick);
  const fields = { ...civilFromDays(fn, days), ...timeOfDay(context, local, tick) };
  const moment = { ...fields, context, fn, zone, tick, instant, offset, days };
  const room = parts.reduce((sum, part) => sum + roomFor(part, zone), 0);
  return buildText(context, room, (text) => {
    for (const part of parts) {
      if (typeof part === 'string') text.literal(part);
      else writers[part.letter](text, moment, part.flag);
    }
  });
}

function roomFor(part: string | Directive, zone: TimeZone): number {
  if (typeof part === 'string') return encoder.encode(part).length;
  if (part.letter === 'Z') return Math.max(roomFor(zone.name, zone), LONG_ROOM);
  return part.letter.length > 1 ? LONG_ROOM : (ROOM[part.letter] ?? USUAL_ROOM);
}

const weekday = ({ fn, days }: Moment): I32 => dayOfWeek(fn, days, SUNDAY);
const monthIndex = ({ month }: Moment): I32 => month.sub(1);
const hourOfHalfDay = ({ hour }: Moment): I32 => hour.add(11).remU(12).add(1);
const isoYear = ({ fn, days }: Moment): I32 => YEARS.ISO_YEAR(fn, days);
const dayOfYear = ({ fn, days }: Moment): I32 => ORDINALS.DAY_OF_YEAR.of(fn, days);
const shortened = (names: readonly string[]): string[] => names.map((name) => name.slice(0, 3));

export const WRITERS: Readonly<Record<string, Writer>> = {
  a: named(shortened(DAY_NAMES), weekday),
  A: named(DAY_NAMES, weekday),
  b: named(shortened(MONTH_NAMES), monthIndex),
  B: named(MONTH_NAMES, monthIndex),
  C: digits(2, ({ year }) => year.divU(100)),
  d: digits(2, ({ day }) => day),
  e: digits(2, ({ day }) => day, ' '),
  f: digits(6, ({ context, instant, tick }) =>
    narrow(context, readClock(context, instant, tick, CLOCK.SUBSECOND)).value.toI32(),
  ),
  g: digits(2, (moment) => isoYear(moment).remU(100)),
  G: digits(4, isoYear),
  H: digits(2, ({ hour }) => hour),
  I: digits(2, hourOfHalfDay),
  j: digits(3, dayOfYear),
  k: digits(2, ({ hour }) => hour, ' '),
  l: digits(2, hourOfHalfDay, ' '),
  m: digits(2, ({ month }) => month),
  M: digits(2, ({ minute }) => minute),
  p: named(['AM', 'PM'], ({ hour }) => hour.geU(12)),
  P: named(['am', 'pm'], ({ hour }) => hour.geU(12)),
  s: (text, { context, instant, tick }) =>
    text.integer(narrow(context, changeTick(context, instant, tick, SECOND)).value),
  S: digits(2, ({ second }) => second),
  u: digits(1, ({ fn, days }) => dayOfWeek(fn, days, MONDAY).add(1)),
  U: digits(2, (moment) => weeksBegun(moment, SUNDAY)),
  V: digits(2, ({ fn, days }) => ORDINALS.ISO_WEEK.of(fn, days)),
  w: digits(1, weekday),
  W: digits(2, (moment) => weeksBegun(moment, MONDAY)),
  y: digits(2, ({ year }) => year.remU(100)),
  Y: digits(4, ({ year }) => year),
  z(text, { context, fn, offset }, flag) {
    const { sign, hours, minutes } = offsetParts(fn, narrow(context, offset).value);
    text.word(sign, 1);
    text.number(hours, 2);
    text.literal(flag === ':' ? ':' : '');
    text.number(minutes, 2);
  },
  Z: (text, { zone }, flag) => text.literal(flag === '^' ? zone.name.toUpperCase() : zone.name),
};

export function digits(width: number, field: (moment: Moment) => I32, padding: Fill = '0'): Writer {
  return (text, moment, flag) => text.number(field(moment), width, FILLS[flag] ?? padding);
}

function named(names: readonly string[], index: (moment: Moment) => I32): Writer {
  return (text, moment, flag) => {
    const { fn, data } = moment.context;
    const table = data.add(nameTable(flag === '^' ? names.map((name) => name.toUpperCase()) : names));
    const entry = fn.let(index(moment).mul(NAME_BYTES).add(table));
    const isEven = names.every(({ length }) => length === names[0].length);
    text.word(entry.loadV128(), isEven ? names[0].length : entry.loadByte(NAME_BYTES - 1));
  };
}

function weeksBegun(moment: Moment, firstDay: FirstDay): I32 {
  return dayOfYear(moment)
    .add(6)
    .sub(dayOfWeek(moment.fn, moment.days, firstDay))
    .divU(7);
}

import { type CivilDate, civilFromDays, DAY, dayOfWeek, MONDAY, SECOND, SUNDAY } from './calendar.js';
import { CLOCK, ORDINALS, readClock, YEARS } from './date-fields.js';
import { floorDivide, floorModulo } from './exact.js';
import { C_SYNTAX, DAY_NAMES, MONTH_NAMES, splitPattern } from './time-pattern.js';
import type { TimeZone } from './time-zone.js';

export interface Moment extends CivilDate {
  readonly instant: bigint;
  readonly zone: TimeZone;
  readonly offset: bigint;
  readonly days: number;
  readonly time: bigint;
}

export type Writer = (moment: Moment, flag: string) => string;

/** Writes an instant in picoseconds as C's strftime does in the C locale. `%f` is six digits of a second. */
export function timeWriter(
  format: string,
  syntax = C_SYNTAX,
  writers = WRITERS,
): (instant: bigint, zone: TimeZone) => string {
  const parts = splitPattern(
    format,
    ({ letter, flag }) => {
      const write = writers[letter] as Writer | undefined;
      return (
        write && ((moment: Moment): string => (flag === '^' ? write(moment, flag).toUpperCase() : write(moment, flag)))
      );
    },
    syntax,
  );
  return (instant, zone) => {
    const offset = zone.offsetAt(instant);
    const days = Number(floorDivide(instant + offset, DAY));
    const { year, month, day } = civilFromDays(days);
    const moment = { year, month, day, instant, zone, offset, days, time: floorModulo(instant + offset, DAY) };
    return parts.reduce<string>((text, part) => text + (typeof part === 'string' ? part : part(moment)), '');
  };
}

const hour = ({ time }: Moment): number => Number(readClock(time, CLOCK.HOUR));
const hourOfHalfDay = (moment: Moment): number => hour(moment) % 12 || 12;
const lastTwoDigits = (year: number): number => ((year % 100) + 100) % 100;

export const WRITERS: Readonly<Record<string, Writer>> = {
  a: ({ days }) => DAY_NAMES[dayOfWeek(days, SUNDAY)].slice(0, 3),
  A: ({ days }) => DAY_NAMES[dayOfWeek(days, SUNDAY)],
  b: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1],
  C: digits(2, ({ year }) => Math.floor(year / 100)),
  d: digits(2, ({ day }) => day),
  e: digits(2, ({ day }) => day, ' '),
  f: digits(6, ({ time }) => Number(readClock(time, CLOCK.SUBSECOND))),
  g: digits(2, ({ days }) => lastTwoDigits(YEARS.ISO_YEAR(days))),
  G: digits(4, ({ days }) => YEARS.ISO_YEAR(days)),
  H: digits(2, hour),
  I: digits(2, hourOfHalfDay),
  j: digits(3, ({ days }) => ORDINALS.DAY_OF_YEAR(days)),
  k: digits(2, hour, ' '),
  l: digits(2, hourOfHalfDay, ' '),
  m: digits(2, ({ month }) => month),
  M: digits(2, ({ time }) => Number(readClock(time, CLOCK.MINUTE))),
  p: (moment) => (hour(moment) < 12 ? 'AM' : 'PM'),
  P: (moment) => (hour(moment) < 12 ? 'am' : 'pm'),
  s: ({ instant }) => String(floorDivide(instant, SECOND)),
  S: digits(2, ({ time }) => Number(readClock(time, CLOCK.SECOND))),
  u: digits(1, ({ days }) => dayOfWeek(days, MONDAY) + 1),
  U: digits(2, ({ days }) => weeksBegun(days, SUNDAY)),
  V: digits(2, ({ days }) => ORDINALS.ISO_WEEK(days)),
  w: digits(1, ({ days }) => dayOfWeek(days, SUNDAY)),
  W: digits(2, ({ days }) => weeksBegun(days, MONDAY)),
  y: digits(2, ({ year }) => lastTwoDigits(year)),
  Y: digits(4, ({ year }) => year),
  z: ({ offset }, flag) => formatOffset(Number(offset / (60n * SECOND)), flag === ':' ? ':' : ''),
  Z: ({ zone }) => zone.name,
};

export function digits(width: number, field: (moment: Moment) => number, padding = '0'): Writer {
  return (moment, flag) => {
    const value = field(moment);
    const fill = flag === '-' ? '' : flag === '_' ? ' ' : flag === '0' ? '0' : padding;
    return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, fill);
  };
}

function weeksBegun(days: number, firstDay: typeof SUNDAY | typeof MONDAY): number {
  return Math.floor((ORDINALS.DAY_OF_YEAR(days) + 6 - dayOfWeek(days, firstDay)) / 7);
}

export function formatOffset(minutes: number, separator: string): string {
  const parts = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(separator);
}

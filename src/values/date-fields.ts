import { civilFromDays, dayOfWeek, daysFromCivil, MONDAY, SUNDAY } from './calendar.js';

/** From days since 1970. A week belongs to the year of its fourth day. */
export const YEARS = {
  YEAR: (days: number): number => civilFromDays(days).year,
  ISO_YEAR: (days: number): number => civilFromDays(days - dayOfWeek(days, MONDAY) + 3).year,
  US_YEAR: (days: number): number => civilFromDays(days - dayOfWeek(days, SUNDAY) + 3).year,
};

/** From days since 1970, counted from 1. The days before a year's first week are in the last of the year before. */
export const ORDINALS = {
  QUARTER: (days: number): number => Math.ceil(civilFromDays(days).month / 3),
  MONTH: (days: number): number => civilFromDays(days).month,
  DAY: (days: number): number => civilFromDays(days).day,
  DAY_OF_YEAR: dayOfYear,
  MONDAY_DAY_OF_WEEK: (days: number): number => dayOfWeek(days, MONDAY) + 1,
  SUNDAY_DAY_OF_WEEK: (days: number): number => dayOfWeek(days, SUNDAY) + 1,
  MONDAY_WEEK: (days: number): number => weekOf(days - dayOfWeek(days, MONDAY)),
  SUNDAY_WEEK: (days: number): number => weekOf(days - dayOfWeek(days, SUNDAY)),
  ISO_WEEK: (days: number): number => weekOf(days - dayOfWeek(days, MONDAY) + 3),
  US_WEEK: (days: number): number => weekOf(days - dayOfWeek(days, SUNDAY) + 3),
};

/** A field of the time of day counts ticks of `unit` picoseconds, and starts again at `count`. */
export interface ClockField {
  readonly unit: bigint;
  readonly count: bigint;
}

/** The last three are not in Substrait's catalogue. They are what SQL means by MILLISECOND and so on. */
export const CLOCK: Readonly<Record<string, ClockField>> = {
  HOUR: { unit: 3600n * 10n ** 12n, count: 24n },
  MINUTE: { unit: 60n * 10n ** 12n, count: 60n },
  SECOND: { unit: 10n ** 12n, count: 60n },
  MILLISECOND: { unit: 10n ** 9n, count: 1000n },
  MICROSECOND: { unit: 10n ** 6n, count: 1000n },
  NANOSECOND: { unit: 1000n, count: 1000n },
  PICOSECOND: { unit: 1n, count: 1000n },
  SUBSECOND: { unit: 10n ** 6n, count: 10n ** 6n },
  MILLISECOND_OF_MINUTE: { unit: 10n ** 9n, count: 60n * 10n ** 3n },
  MICROSECOND_OF_MINUTE: { unit: 10n ** 6n, count: 60n * 10n ** 6n },
  NANOSECOND_OF_MINUTE: { unit: 1000n, count: 60n * 10n ** 9n },
};

/** `time` is in picoseconds since midnight. */
export function readClock(time: bigint, { unit, count }: ClockField): bigint {
  return (time / unit) % count;
}

function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** Which occurrence of its weekday in its year the day is. */
function weekOf(days: number): number {
  return Math.ceil(dayOfYear(days) / 7);
}

import { DAY, SECOND } from '../../../values/calendar.js';

export const MICROSECOND = SECOND / 1_000_000n;

/** The units of fixed length, in picoseconds. */
export const LENGTHS: Readonly<Record<string, bigint>> = {
  WEEK: 7n * DAY,
  DAY,
  HOUR: 3600n * SECOND,
  MINUTE: 60n * SECOND,
  SECOND,
  MILLISECOND: SECOND / 1000n,
  MICROSECOND,
  NANOSECOND: MICROSECOND / 1000n,
};

/** The units of the calendar, in months. */
export const MONTHS: Readonly<Record<string, bigint>> = {
  MILLENNIUM: 12_000n,
  CENTURY: 1200n,
  DECADE: 120n,
  YEAR: 12n,
  QUARTER: 3n,
  MONTH: 1n,
};

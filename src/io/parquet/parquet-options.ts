export const INT96_UNITS = ['microseconds', 'nanoseconds'] as const;
export const CALENDARS = ['gregorian', 'hybrid'] as const;

/** For what older files leave open. */
export interface ParquetReadOptions {
  /** The unit of INT96 timestamps. Microseconds reach past 2262, and drop finer digits. Default: as the values need. */
  readonly int96?: (typeof INT96_UNITS)[number];
  /** How the writer counted days before 1582. `hybrid` is Julian then, and is rebased in UTC. Default: as the footer says. */
  readonly calendar?: (typeof CALENDARS)[number];
}

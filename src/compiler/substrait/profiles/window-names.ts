/** The window functions that take no notice of their frame. */
export const FRAMELESS: ReadonlySet<string> = new Set(
  'row_number rank dense_rank percent_rank cume_dist ntile lead lag'.split(' '),
);

/** Those that give the value of one row. */
export const PICKING: ReadonlySet<string> = new Set('lead lag first_value last_value nth_value'.split(' '));

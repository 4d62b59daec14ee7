/** In a frame: the rows of one call of a pipeline that wait for, or have, a plain definition's result. */
export const CALL_BATCH = {
  /** A byte for each row, which is one of BATCH_ROW. */
  states: 0,
  /** For each row a SLOT for each argument, and at least one. The result replaces the first. */
  slots: 4,
  rowCount: 8,
  /** Whether any row is `waiting`. */
  hasWaiting: 12,
  bytes: 16,
} as const;

/** A row that has `failed` is called again on its own, where the error has its effect. */
export const BATCH_ROW = { unseen: 0, waiting: 1, done: 2, failed: 3 } as const;

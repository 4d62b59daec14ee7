import type { RecordBatch, Schema, Table } from 'apache-arrow';

/** One execution of a declaration. Reading its batches starts it, and they can be read once. */
export interface StreamPlan extends AsyncIterable<RecordBatch> {
  /** Resolves names and types, and gives the output schema. A failure ends the plan. */
  validate(): Promise<Schema>;
  /** The nodes with their labels, options and schemas, as text for people. */
  print(): Promise<string>;
  /** Runs the plan, as far as its sink has room. Starting again does nothing. */
  start(): this;
  /** Ends the plan early, which is no failure, and resolves once it has ended. It never rejects. */
  stop(): Promise<void>;
  /** Settles when every task has ended and every source is closed. Ignoring it causes no unhandled rejection. */
  readonly finished: Promise<void>;
  /** All the rows. It fails as `cancelled` if the plan was stopped before it had them. */
  toTable(): Promise<Table>;
}

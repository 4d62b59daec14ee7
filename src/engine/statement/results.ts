import type { RecordBatch, Schema, Table } from 'apache-arrow';
import type { Note } from '../../ir/note.js';
import type { RunOptions } from '../host/options.js';

/** The rows of one execution, which starts when they are first asked for. They can be read once. */
export interface QueryResult extends AsyncIterable<RecordBatch> {
  /** Checks the plan, and reads no data. */
  schema(): Promise<Schema>;
  toTable(): Promise<Table>;
}

/** One execution of a plan, with control over its start and end. Reading its batches starts it, and they can be read once. */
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

export interface CheckResult {
  /** The output columns, with their types in Substrait's notation. */
  readonly fields: readonly { readonly name: string; readonly type: string }[];
  /** The dynamic parameters, in order of reference. */
  readonly parameters: readonly { readonly reference: number; readonly type: string }[];
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
  /** What was decided or left out while the plan's files were opened, and what its producer may have left out. */
  readonly notes: readonly Note[];
}

/** A plan that is compiled once, and runs any number of times, also at once. */
export interface PreparedPlan extends CheckResult {
  /** Reads the tables as they are now. What `options` leave open comes from those given to `prepare`, but for the signal. */
  execute(options?: RunOptions): QueryResult;
  /** Like `execute`, for a plan that is to be started by hand, as one that ends in `write` must be. */
  plan(options?: RunOptions): StreamPlan;
}

import type { Chunk, Layout } from './chunk.js';
import type { Guarantee, ScanFilter } from './guarantee.js';
import type { Field, Range } from './types.js';
import type { Value } from './values.js';

/** A table as one query sees it: a schema, statistics and a way to read it. */
export interface Table {
  readonly name: string;
  readonly fields: readonly Field[];
  /** An estimate; absent when nothing is known, as for a stream. */
  readonly rowCount?: number;
  /** Makes `statistics` and `encoding` available for these fields. Called before costing and compiling. */
  prepare?(fields: readonly number[], signal: AbortSignal): Promise<void>;
  statistics?(field: number): ColumnStatistics | undefined;
  /** How the field's vectors are stored, where that is not simply the layout of its type. */
  encoding?(field: number): Encoding | undefined;
  /** Whether a second scan gives the same rows and is harmless. Default: whether it has a `rowCount`. */
  readonly isRepeatable?: boolean;
  /** Whether its rows come from the user's code, which may read other queries. */
  readonly isCustomNode?: boolean;
  /** Whether its splits may carry guarantees. */
  readonly givesGuarantees?: boolean;
  /** Whether its methods also take the positions of the members of its struct columns: see `membersOf`. */
  readonly readsMembers?: boolean;
  /** The table that this one is a view of. It has that table's fields, and then their members. */
  readonly base?: Table;
  /** The rows in order. Ending the iteration, or aborting, releases whatever the scan holds. */
  scan(fields: readonly number[], signal: AbortSignal, filter?: ScanFilter): AsyncIterable<Split> | Iterable<Split>;
}

/** Estimates for costing. Results never depend on them. */
export interface ColumnStatistics {
  readonly min?: Value;
  readonly max?: Value;
  readonly nullCount?: number;
  readonly distinctCount?: number;
}

/** Facts that hold for every vector of a field. Generated code relies on them. */
export interface Encoding {
  readonly layout: Layout;
  readonly hasNulls: boolean;
  readonly range?: Range;
  /** Distinct strings in ascending order. The vectors then hold indices into it. */
  readonly dictionary?: readonly string[];
  /** Whether a vector of this text may have a dictionary of its own. */
  readonly carriesDictionary?: boolean;
}

/** A run of a table's rows, with one vector for each requested field. */
export type Split = ({ readonly kind: 'chunk'; readonly chunk: Chunk } | DeferredSplit) & {
  /** The query skips the conditions that it proves. */
  readonly guarantee?: Guarantee;
};

/** Rows that are yet to be read, by whichever thread takes the task. */
export interface DeferredSplit {
  readonly kind: 'deferred';
  /** The name of a `SplitReader`. */
  readonly reader: string;
  /** What that reader needs. It must survive a structured clone. */
  readonly descriptor: unknown;
  readonly rowCount: number;
}

export type SplitReader = (descriptor: unknown) => AsyncIterable<Chunk>;

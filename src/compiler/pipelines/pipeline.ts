import type { Column, Expression } from '../../ir/expressions.js';
import type { AggregateCall, Assignment, JoinKey, Relation, SortKey } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';

/** Rows flow from the source through the steps into whatever owns the pipeline: a breaker or a stream. */
export interface Pipeline {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** Its last step only flags build rows, so no row reaches the owner. */
  readonly closed: boolean;
  /** The estimated work for each source row, where 1 is a plain scan. It sizes the tasks. */
  readonly weight: number;
  /** The plan's nodes whose rows it gives, each after so many of its steps. */
  readonly outputs: readonly { readonly relation: Relation; readonly steps: number }[];
}

export type Source =
  | {
      readonly kind: 'table';
      readonly table: Table;
      readonly fields: readonly number[];
      readonly columns: readonly Column[];
    }
  | { readonly kind: 'stream'; readonly stream: Stream }
  | { readonly kind: 'breaker'; readonly breaker: AggregateBreaker | SortBreaker | WindowBreaker | SharedBreaker }
  /** The build rows that the earlier pipelines did, or did not, flag. */
  | { readonly kind: 'flagged'; readonly breaker: JoinBreaker; readonly matched: boolean };

export type Step =
  | { readonly kind: 'filter'; readonly condition: Expression }
  | { readonly kind: 'project'; readonly assignments: readonly Assignment[] }
  | UnnestStep
  | Probe;

export interface UnnestStep {
  readonly kind: 'unnest';
  readonly list: Expression;
  readonly element: Column;
}

export interface Probe {
  readonly kind: 'probe';
  readonly breaker: JoinBreaker;
  readonly keys: readonly Expression[];
  readonly condition: Expression;
  /**
   * What passes on for one probe row. `pairs`: each match. `padded`: those, or one row of nulls. `single`: the same,
   * failing on a second match. `semi`, `anti`: the row, if it has or lacks a match. `mark`: the row and that fact.
   * `nothing`: the probe only flags build rows.
   */
  readonly emits: 'pairs' | 'padded' | 'single' | 'semi' | 'anti' | 'mark' | 'nothing';
  readonly mark?: Column;
  /** The estimated share of probe rows that have a match; 0 where there is no estimate. */
  readonly passRate: number;
}

/** Rows in order, as chunks, with backpressure. */
export type Stream =
  | { readonly kind: 'pipelines'; readonly columns: readonly Column[]; readonly pipelines: readonly Pipeline[] }
  | {
      readonly kind: 'fetch';
      readonly relation: Relation;
      readonly columns: readonly Column[];
      readonly input: Stream;
      readonly offset: number;
      readonly count: number;
    };

/** State that must be complete before anything reads it. Its pipelines run one after another. */
interface BreakerOf<K extends string> {
  readonly kind: K;
  readonly pipelines: readonly Pipeline[];
  /** Of its input. */
  readonly estimatedRows: number;
}

export interface JoinBreaker extends BreakerOf<'hash_join'> {
  readonly keys: readonly { readonly expression: Expression; readonly nulls: JoinKey['nulls'] }[];
  readonly columns: readonly Column[];
  /** Whether probes flag the rows that they match. */
  readonly flagsMatches: boolean;
  /** Whether probes only ask if a key is present. */
  readonly keysOnly: boolean;
  readonly estimatedProbes: number;
}

export interface AggregateBreaker extends BreakerOf<'aggregate'> {
  readonly keys: readonly Assignment[];
  readonly accumulations: readonly Accumulation[];
  readonly estimatedGroups: number;
}

/** One piece of each group's state. All but `plain` skip nulls, and all but `count` are null without a value. */
export type Accumulation =
  | {
      readonly kind: 'count' | 'total' | 'min' | 'max' | 'first' | 'last';
      readonly column: Column;
      readonly input: Expression;
      readonly place?: string;
    }
  /** A whole call, computed by its emitted form or else by its plain definition. */
  | { readonly kind: 'plain'; readonly column: Column; readonly call: AggregateCall };

export interface SortBreaker extends BreakerOf<'sort'> {
  readonly keys: readonly SortKey[];
  readonly columns: readonly Column[];
  /** The k of a select_k; `Infinity` for an order_by. */
  readonly limit: number;
}

/** Positions in a window's sorted rows, counted from 0, with ends exclusive; and the row's dense rank. */
export const LANDMARKS = ['position', 'partitionStart', 'partitionEnd', 'peerStart', 'peerEnd', 'denseRank'] as const;
export type Landmark = (typeof LANDMARKS)[number];

/** Its keys are among its `columns`. Its results read those, the landmarks and the values. */
export interface WindowBreaker extends BreakerOf<'window'> {
  readonly partitions: readonly Expression[];
  readonly sorts: readonly SortKey[];
  readonly columns: readonly Column[];
  readonly landmarks: Readonly<Record<Landmark, Column>>;
  /** Each may read the earlier ones. */
  readonly values: readonly WindowValue[];
  readonly results: readonly Assignment[];
}

/** The positions of a frame's rows. It is empty unless they ascend. */
interface FrameSpan {
  readonly start: Expression;
  readonly end: Expression;
}

/** What a window reads from other rows than the current one. */
export type WindowValue =
  /** The value in the row at a position, or null for a null position. */
  | { readonly kind: 'lookup'; readonly column: Column; readonly value: Expression; readonly position: Expression }
  /** Where the key reaches the limit. A null limit lies beyond all keys, on the side that `follows` gives. */
  | {
      readonly kind: 'search';
      readonly column: Column;
      readonly key: SortKey;
      readonly limit: Expression;
      readonly isEnd: boolean;
      readonly follows: boolean;
    }
  /** With `isCumulative`, every frame starts where its partition does. */
  | (FrameSpan & {
      readonly kind: 'totals';
      readonly accumulations: readonly Accumulation[];
      readonly isCumulative: boolean;
    })
  /** An aggregate whose states do not serve frames. */
  | (FrameSpan & {
      readonly kind: 'fold';
      readonly column: Column;
      readonly call: AggregateCall;
      /** Whether each frame is its whole partition. */
      readonly isWhole: boolean;
    });

/** Rows that several pipelines read. */
export interface SharedBreaker extends BreakerOf<'shared'> {
  readonly columns: readonly Column[];
}

export type Breaker = JoinBreaker | AggregateBreaker | SortBreaker | WindowBreaker | SharedBreaker;

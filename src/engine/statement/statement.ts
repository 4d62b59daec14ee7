import type { BindScope } from '../../compiler/bind/bind-scope.js';
import type { Change } from '../../compiler/bind/change.js';
import type { Placeholder } from '../../compiler/bind/placeholder.js';
import type { TableSource } from '../../compiler/export/context.js';
import type { Resolution } from '../../compiler/parameters/bind-placeholders.js';
import { wantedConstants } from '../../compiler/parameters/wanted-constants.js';
import type { OneShot } from '../../io/arrow/one-shot.js';
import type { Chunk } from '../../ir/chunk.js';
import type { Note } from '../../ir/note.js';
import type { Query } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { Buffering } from '../../runtime/channel.js';
import type { Producer } from '../../runtime/pull.js';
import type { TableScope } from './table-scope.js';

/** What a front end makes of the caller's input. Nothing in it is resolved, and it can be bound any number of times. */
export interface ParsedStatement {
  /** Those that the caller has handed over. A run closes them, however it ends. */
  readonly streams: readonly OneShot[];
  bind(scope: BindScope, tables: TableScope): Promise<BoundStatement>;
  /** Whether a result's `toTable` may be called again, as programs expect of flows. Otherwise rows are read once. */
  readonly repeatsTable?: boolean;
  /** Whether it ignores the values that it is given if it has no parameter at all, as programs expect of flows. */
  readonly ignoresValues?: boolean;
  /** Restates an error's place in the terms of the input. */
  locate?(error: unknown): unknown;
}

/** What binding gives, in every front end. */
export interface BoundStatement {
  /** Checked IR, and the names of the output columns. */
  readonly query: Query;
  readonly sink: Sink;
  /** What it does to the catalog. Its query can run only after these have given their modified records. */
  readonly changes: readonly Change<ParsedStatement>[];
  /** One sentence for each departure from its language's specification that the input needed. */
  readonly adaptations: readonly string[];
  /** The places where the input's producer may have left out part of the query. */
  readonly ambiguities?: readonly Note[];
  /** How an exported plan is to name a table, where the input has its own word for it. */
  sourceOf(table: Table): TableSource | undefined;
  /** Its steps as the caller wrote them. Default: the checked IR. */
  print?(): string;
}

/** All that the rest of the engine knows of a plan. */
export interface Statement extends BoundStatement {
  readonly parameters: readonly Resolution[];
  readonly tables: TableScope;
}

/** Where a statement's rows go: into a buffer that the caller reads, or to the sink's own code. */
export type Sink = { readonly buffering: Buffering<Chunk> } | ActiveSink;

export interface ActiveSink {
  readonly name: string;
  readonly effect: 'calls a consumer' | 'writes files';
  /** Refuses an input that the sink cannot take. */
  check?(fields: Query['output']): Promise<void>;
  run(produce: Producer<Chunk>, fields: Query['output'], signal: AbortSignal): Promise<void>;
}

/** The placeholders that are still open, though a call would leave generated code for want of their values. */
export function wantedAsLiterals(
  { query, changes }: BoundStatement,
  resolutions: readonly Resolution[],
): Placeholder[] {
  if (resolutions.every(({ expression }) => expression.kind === 'literal')) return [];
  const ids = wantedConstants([query.root, ...changes.flatMap(({ edit }) => ('rows' in edit ? [edit.rows] : []))]);
  return resolutions.flatMap(({ placeholder, expression }) =>
    expression.kind === 'parameter' && ids.has(expression.id) ? [placeholder] : [],
  );
}

/** What running it does other than give rows, if anything. */
export function effectOf({ changes: [change], sink }: BoundStatement): { effect: string; place: string } | undefined {
  if (change) return { effect: `changes ${JSON.stringify(change.name)}`, place: change.place };
  return 'run' in sink ? { effect: sink.effect, place: sink.name } : undefined;
}

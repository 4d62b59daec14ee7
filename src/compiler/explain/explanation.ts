// The JSON format of `explain`, from which its text and its picture are made. It is public: see docs/explain.md.

export interface Explanation extends QueryDescription {
  /** What the plan does to the catalog before its own query. One that needs no rows has no `plan`. */
  readonly changes?: readonly ChangeDescription[];
  readonly run?: RunDescription;
}

export interface ChangeDescription extends Partial<QueryDescription> {
  readonly table: string;
  readonly action: string;
}

export interface QueryDescription {
  readonly plan: NodeDescription;
  /** The rules that changed the plan, in order. */
  readonly rules?: readonly string[];
  readonly pipelines?: readonly PipelineDescription[];
  /** The WebAssembly module, as text. */
  readonly code?: string;
}

export interface NodeDescription {
  readonly kind: string;
  readonly detail: string;
  /** What it is to its parent, where that is more than an input: `build`, or `subquery 1`. */
  readonly role?: string;
  readonly columns: readonly { readonly name: string; readonly type: string }[];
  readonly estimatedRows?: number;
  readonly actualRows?: number;
  /** The ids of the pipelines that give its rows. */
  readonly pipelines?: readonly number[];
  /** Its subqueries come first. */
  readonly inputs: readonly NodeDescription[];
}

export interface PipelineDescription {
  readonly id: number;
  /** From its source to what takes its rows. */
  readonly steps: readonly string[];
  /** The ids of the pipelines whose rows it reads. */
  readonly needs: readonly number[];
  /** The functions for which it leaves WebAssembly, if any. */
  readonly hostCalls?: readonly string[];
  readonly milliseconds?: number;
}

export interface RunDescription {
  readonly milliseconds: number;
  readonly peakBytes: number;
  readonly spilledBytes: number;
}

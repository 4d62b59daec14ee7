import type { RecordBatch, Table } from 'apache-arrow';
import type { AggregateSpec } from '../../compiler/declare/aggregate-specs.js';
import { isSelector } from '../../compiler/declare/check-options.js';
import type { Expr, Selector } from '../../compiler/declare/expr.js';
import type { HashJoinOptions, ProjectOptions, SortKeySpec } from '../../compiler/declare/node-options.js';
import type { WriteOptions, WrittenFile } from '../../io/dataset-writer/write-options.js';
import { MillraceError } from '../../ir/errors.js';
import type { RunOptions } from '../host/options.js';
import type { StreamPlan } from '../statement/results.js';
import { type Declaration, declare, sequence } from './declaration.js';
import { type Source, sourceOptionsOf } from './source.js';

/** Another input: a flow, a declaration, or anything that `engine.from` takes. */
export type FlowInput = Flow | Declaration | Source;

type Keys = Selector | readonly Selector[];

/** `on` gives keys that both sides share, and outputs each once unless `coalesceKeys` is false. */
export type FlowJoinOptions = Omit<HashJoinOptions, 'leftKeys' | 'rightKeys'> &
  (
    | { readonly on: Keys; readonly leftKeys?: never; readonly rightKeys?: never }
    | { readonly on?: never; readonly leftKeys: Keys; readonly rightKeys: Keys }
  );

export interface GroupedFlow {
  /** One row for each group: its keys, then these aggregates. With none, the distinct keys. */
  aggregate(...aggregates: readonly AggregateSpec[]): Flow;
}

/** Builds a declaration step by step. Each step gives a new flow, and nothing runs until its rows are asked for. */
export class Flow implements AsyncIterable<RecordBatch> {
  /** Use `engine.from`. */
  constructor(
    readonly declaration: Declaration,
    private readonly planOf: (declaration: Declaration, options?: RunOptions) => StreamPlan,
  ) {}

  /** Keeps the rows where the condition is true. */
  filter(condition: Expr): Flow {
    return this.through(declare('filter', { filterExpression: condition }));
  }

  /** Outputs just these columns. An object names its values, as in `select('id', { total: price.mul(2) })`. */
  select(...columns: readonly (Selector | Readonly<Record<string, Selector>>)[]): Flow {
    return this.through(declare('project', projection(columns)));
  }

  /** `select` in the form of the `project` node. */
  project(expressions: ProjectOptions['expressions'], names?: ProjectOptions['names']): Flow {
    return this.through(declare('project', { expressions, names }));
  }

  /** Adds columns, or replaces those of the same names. They read the input and not each other. */
  withColumns(columns: Readonly<Record<string, Expr>>): Flow {
    return this.through(declare('project', { ...projection([columns]), keepInput: true }));
  }

  /** A hash join with this flow on the left. */
  join(right: FlowInput, options: FlowJoinOptions): Flow {
    const { on, leftKeys, rightKeys, ...rest } = { ...options };
    if (on !== undefined && (leftKeys !== undefined || rightKeys !== undefined)) {
      throw new MillraceError('invalid_plan', 'a join takes either on, or leftKeys and rightKeys');
    }
    const keys = { leftKeys: listOf(on ?? leftKeys), rightKeys: listOf(on ?? rightKeys) };
    const coalesceKeys = rest.coalesceKeys ?? on !== undefined;
    return this.through(declare('hash_join', { ...rest, ...keys, coalesceKeys }, declarationOf(right)));
  }

  groupBy(...keys: readonly Selector[]): GroupedFlow {
    return { aggregate: (...aggregates) => this.through(declare('aggregate', { keys, aggregates })) };
  }

  /** One row that sums up all rows. */
  aggregate(...aggregates: readonly AggregateSpec[]): Flow {
    return this.groupBy().aggregate(...aggregates);
  }

  /** These rows and all those of the others, which have the same schema. */
  union(...others: readonly FlowInput[]): Flow {
    return this.through(declare('union', {}, ...others.map(declarationOf)));
  }

  /** Gives a row for each element of a list column, with the element in the list's place. A null list has none. */
  unnest(column: string | number): Flow {
    return this.through(declare('unnest', { column }));
  }

  /** A stable sort, as in `orderBy(field('total').desc(), 'name')`. */
  orderBy(...sortKeys: readonly SortKeySpec[]): Flow {
    return this.through(declare('order_by', { sortKeys }));
  }

  /** The first `k` rows of a sort, in memory that depends on `k` alone. */
  selectK(k: number | Expr, ...sortKeys: readonly SortKeySpec[]): Flow {
    return this.through(declare('select_k', { k, sortKeys }));
  }

  limit(count: number | Expr): Flow {
    return this.through(declare('fetch', { count }));
  }

  /** Skips the first rows. */
  offset(offset: number | Expr): Flow {
    return this.through(declare('fetch', { offset }));
  }

  /** Makes this flow the first input of any node, such as a custom node or a sink. */
  through(next: Declaration): Flow {
    return new Flow(sequence(this.declaration, next), this.planOf);
  }

  /** Names the last step in errors and in the printed plan. */
  label(label: string): Flow {
    return new Flow({ ...this.declaration, label }, this.planOf);
  }

  /** A new plan, not yet started. */
  plan(options?: RunOptions): StreamPlan {
    return this.planOf(this.declaration, options);
  }

  /** Runs a new plan and collects its rows. */
  async toTable(options?: RunOptions): Promise<Table> {
    return this.plan(options).toTable();
  }

  /** Runs a new plan that writes the rows as a dataset, and lists its files. */
  async write(options: Omit<WriteOptions, 'finish'>, runOptions?: RunOptions): Promise<readonly WrittenFile[]> {
    let written: readonly WrittenFile[] | undefined;
    const sink = declare('write', { ...options, finish: (files) => (written = files) });
    const { finished } = this.through(sink).plan(runOptions).start();
    await finished.catch((error: unknown) => {
      // Once the files have their names, it is too late to cancel.
      if (!written || (error as MillraceError).code !== 'cancelled') throw error;
    });
    return written!;
  }

  /** Runs a new plan. Leaving the loop stops it. */
  [Symbol.asyncIterator](): AsyncIterator<RecordBatch> {
    return this.plan()[Symbol.asyncIterator]();
  }
}

function declarationOf(input: FlowInput): Declaration {
  if (input instanceof Flow) return input.declaration;
  const isDeclaration = typeof input === 'object' && input !== null && 'node' in input;
  return isDeclaration ? input : declare('source', sourceOptionsOf(input));
}

function listOf(keys: Keys | undefined): readonly Selector[] {
  return [keys ?? []].flat();
}

function projection(columns: readonly (Selector | Readonly<Record<string, Selector>>)[]): ProjectOptions {
  // What is neither a selector nor a record goes on as it is, for the node to refuse.
  const isRecord = (column: unknown): column is Record<string, Selector> =>
    typeof column === 'object' && column !== null && !Array.isArray(column) && !isSelector(column);
  const entries = columns.flatMap((column): [string | undefined, Selector][] =>
    isRecord(column) ? Object.entries(column) : [[undefined, column as Selector]],
  );
  return { expressions: entries.map(([, selector]) => selector), names: entries.map(([name]) => name) };
}

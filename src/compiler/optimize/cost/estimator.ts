import type { Expression } from '../../../ir/expressions.js';
import { endsStep, forEachSteps } from '../../../ir/list-steps.js';
import type { Aggregate, Filter, Join, JoinKey, Project, Relation, Scan, Union } from '../../../ir/relations.js';
import { atOnce, type Steps } from '../../../ir/steps.js';
import { isInteger } from '../../../ir/types.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { inputsOf } from '../../../ir/walk-relation.js';
import { predicatesIn } from '../plan/predicates.js';
import type { Rewriting } from '../plan/rewriting.js';
import { weakenedFrom } from '../plan/weaken.js';
import {
  clampRows,
  type ColumnEstimate,
  distinctAfter,
  type Estimate,
  estimateValues,
  magnitudeOf,
  type Source,
  underlyingColumn,
  unknownColumn,
} from './estimate.js';
import { equated, joinRows, type KeyEstimate, keySelectivity, matchedFraction } from './join-model.js';
import { Selectivity } from './selectivity.js';

const USUAL_LIST_LENGTH = 4;

/** The rows assumed for a table that gives no count. */
const STREAM_ROWS = 1e6;

/** How the rows of two inputs match. */
export interface Matching {
  readonly keys: readonly KeyEstimate[];
  /** The fractions of all pairs that agree on the keys, and that also pass the condition. */
  readonly keySelectivity: number;
  readonly selectivity: number;
  /** The fraction of left rows with a match. */
  readonly matched: number;
}

/** Estimates the rows and column values of subquery-free relations from their tables' statistics. */
export class Estimator {
  private readonly known = new Map<Relation, Estimate>();
  private readonly definitions = new Map<number, Relation>();

  estimate(relation: Relation): Estimate {
    let estimate = this.known.get(relation);
    if (!estimate) this.known.set(relation, (estimate = this.derive(relation)));
    return estimate;
  }

  /** Estimates the relation with pauses, so that `estimate` only looks it up. It gives the relation back. */
  *estimating(relation: Relation): Rewriting {
    if (this.known.has(relation)) return relation;
    if (relation.kind === 'with') this.define(relation.id, relation.definition);
    for (const input of inputsOf(relation)) if (!this.known.has(input)) yield this.estimating(input);
    if (relation.kind === 'filter' || relation.kind === 'project') {
      this.known.set(relation, yield* estimateOver(relation, this.estimate(relation.input)));
    } else this.estimate(relation);
    return relation;
  }

  /** Makes a `with` definition known. Estimating the `with` node itself does so too. */
  define(id: number, definition: Relation): void {
    this.definitions.set(id, definition);
  }

  matching(left: Estimate, right: Estimate, joinKeys: readonly JoinKey[], rest: readonly Expression[]): Matching {
    const keys = joinKeys.map((key): KeyEstimate => [
      estimateValues(key.left, left.columns, left.rows),
      estimateValues(key.right, right.columns, right.rows),
    ]);
    const columns = { get: (id: number) => left.columns.get(id) ?? right.columns.get(id) };
    const residual = new Selectivity(columns, Math.max(left.rows, right.rows));
    const byKeys = keySelectivity(keys);
    const selectivity = rest.reduce((fraction, predicate) => fraction * residual.of(predicate), byKeys);
    return { keys, keySelectivity: byKeys, selectivity, matched: matchedFraction(keys, right.rows, selectivity) };
  }

  private derive(relation: Relation): Estimate {
    switch (relation.kind) {
      case 'scan':
        return estimateScan(relation);
      case 'values':
        return { rows: clampRows(relation.rows.length), columns: new Map(), unbounded: false, applied: [] };
      case 'filter':
      case 'project':
        return atOnce(estimateOver(relation, this.estimate(relation.input)));
      case 'unnest': {
        const input = this.estimate(relation.input);
        return { ...input, rows: clampRows(input.rows * USUAL_LIST_LENGTH) };
      }
      case 'join':
        return this.estimateJoin(relation);
      case 'aggregate':
        return estimateAggregate(relation, this.estimate(relation.input));
      case 'order_by':
      case 'window':
        return this.estimate(relation.input);
      case 'select_k':
      case 'fetch': {
        const input = this.estimate(relation.input);
        const remaining = input.rows - (relation.kind === 'fetch' ? relation.offset : 0);
        const unbounded = input.unbounded && relation.count === Infinity;
        return { ...input, rows: clampRows(Math.min(remaining, relation.count)), unbounded };
      }
      case 'union':
        return this.estimateUnion(relation);
      case 'with':
        this.define(relation.id, relation.definition);
        this.estimate(relation.definition);
        return this.estimate(relation.body);
      case 'reuse': {
        const { rows, columns: defined } = this.estimate(this.definitions.get(relation.id)!);
        const columns = new Map(
          relation.columns.map(({ id }, i) => [id, defined.get(relation.sources[i]) ?? unknownColumn(rows)]),
        );
        return { rows, columns, unbounded: false, applied: [] };
      }
    }
  }

  private estimateJoin(relation: Join): Estimate {
    const { type } = relation;
    const [left, right] = [this.estimate(relation.left), this.estimate(relation.right)];
    const rest = predicatesIn(relation.condition);
    const { keys, selectivity, matched } = this.matching(left, right, relation.keys, rest);
    const columns = new Map<number, ColumnEstimate>();
    for (const side of [left, right]) side.columns.forEach((column, id) => columns.set(id, column));
    if (type === 'inner' || type === 'semi') {
      for (const [i, key] of relation.keys.entries()) {
        const estimate = equated(keys[i]);
        for (const id of [underlyingColumn(key.left), underlyingColumn(key.right)]) {
          if (id !== undefined) columns.set(id, estimate);
        }
      }
    }
    const addsRows = type === 'inner' || type === 'left' || type === 'full';
    return {
      rows: joinRows(type, left.rows, right.rows, selectivity, matched),
      columns,
      unbounded: left.unbounded || (addsRows && right.unbounded),
      applied: [...left.applied, ...right.applied, ...weakenedKeys(rest)],
    };
  }

  private estimateUnion(relation: Union): Estimate {
    const inputs = relation.inputs.map((input) => this.estimate(input));
    const rows = clampRows(inputs.reduce((sum, input) => sum + input.rows, 0));
    const sources = [{ rows }];
    const columns = new Map<number, ColumnEstimate>();
    for (const [position, { id }] of relation.columns.entries()) {
      const parts = inputs.map(
        (input, i) => input.columns.get(relation.inputs[i].columns[position].id) ?? unknownColumn(input.rows),
      );
      // The branches of a union mostly draw on one set of values, but constants tend to differ.
      const widest = parts.reduce((a, b) => (b.distinct > a.distinct ? b : a), unknownColumn(1));
      columns.set(id, { ...widest, distinct: Math.max(widest.distinct, parts.length), sources });
    }
    return { rows, columns, unbounded: inputs.some(({ unbounded }) => unbounded), applied: [] };
  }
}

function estimateScan({ table, fields, columns: scanned }: Scan): Estimate {
  const rows = clampRows(table.rowCount ?? STREAM_ROWS);
  const sources = [{ rows }];
  const columns = new Map<number, ColumnEstimate>();
  for (const [i, { id, type }] of scanned.entries()) {
    const statistics = table.statistics?.(fields[i]) ?? {};
    const [min, max] = [magnitudeOf(statistics.min, type), magnitudeOf(statistics.max, type)];
    const countable = (isInteger(type) || type.kind === 'date') && min !== undefined && max !== undefined;
    const room = type.kind === 'bool' ? 2 : countable ? max - min + 1 : Infinity;
    columns.set(id, {
      distinct: Math.max(1, Math.min(statistics.distinctCount ?? rows, rows, room)),
      guessed: statistics.distinctCount === undefined,
      nullFraction: Math.min(1, (statistics.nullCount ?? 0) / rows),
      min,
      max,
      sources,
    });
  }
  return { rows, columns, unbounded: table.rowCount === undefined, applied: [] };
}

function estimateOver(relation: Filter | Project, input: Estimate): Steps<Estimate> {
  return relation.kind === 'filter' ? estimateFilter(relation, input) : estimateProject(relation, input);
}

function* estimateProject({ assignments }: Project, input: Estimate): Steps<Estimate> {
  const columns = new Map<number, ColumnEstimate>();
  yield* forEachSteps(assignments, ({ column, expression }) =>
    columns.set(column.id, estimateValues(expression, input.columns, input.rows)),
  );
  return { ...input, columns };
}

function* estimateFilter({ condition }: Filter, input: Estimate): Steps<Estimate> {
  const predicates = predicatesIn(condition);
  const selectivity = new Selectivity(input.columns, input.rows);
  let fraction = 1;
  for (let i = 0; i < predicates.length; i++) {
    const predicate = predicates[i];
    if (input.applied.length === 0 || !input.applied.includes(expressionKey(predicate))) {
      fraction *= predicate.kind === 'or' ? yield* selectivity.ofAny(predicate.operands) : selectivity.of(predicate);
    }
    if (endsStep(i)) yield;
  }
  const rows = clampRows(input.rows * fraction);
  const columns = new Map<number, ColumnEstimate>();
  input.columns.forEach((column, id) => {
    const narrowed = selectivity.narrowed.get(id);
    const distinct = narrowed?.distinct ?? distinctAfter(column.distinct, input.rows, fraction);
    columns.set(id, withDistinct(narrowed ?? column, Math.min(distinct, rows)));
  });
  return { rows, columns, unbounded: input.unbounded, applied: [...input.applied, ...weakenedKeys(predicates)] };
}

function estimateAggregate({ keys, measures }: Aggregate, input: Estimate): Estimate {
  const values = keys.map(({ expression }) => estimateValues(expression, input.columns, input.rows));
  // Keys from one source have no more combinations than it has rows.
  const combinations = new Map<Source | ColumnEstimate, number>();
  for (const value of values) {
    const source = value.sources.reduce<Source | undefined>((a, b) => (a && a.rows <= b.rows ? a : b), undefined);
    const product = (combinations.get(source ?? value) ?? 1) * value.distinct;
    combinations.set(source ?? value, Math.min(product, source?.rows ?? Infinity));
  }
  const product = [...combinations.values()].reduce((a, b) => a * b, 1);
  const rows = clampRows(Math.min(product, input.rows));
  const groups = { rows, grouped: true };
  const columns = new Map<number, ColumnEstimate>();
  for (const [i, { column }] of keys.entries()) {
    const sources = [...values[i].sources, groups];
    columns.set(column.id, { ...values[i], distinct: Math.min(values[i].distinct, rows), sources });
  }
  for (const { column } of measures) columns.set(column.id, unknownColumn(rows));
  return { rows, columns, unbounded: false, applied: [] };
}

/** Not by a spread, which is slow on objects of several shapes. */
function withDistinct({ guessed, nullFraction, min, max, sources }: ColumnEstimate, distinct: number): ColumnEstimate {
  return { distinct, guessed, nullFraction, min, max, sources };
}

function weakenedKeys(predicates: readonly Expression[]): string[] {
  return predicates
    .map(weakenedFrom)
    .filter((each) => each !== undefined)
    .map(expressionKey);
}

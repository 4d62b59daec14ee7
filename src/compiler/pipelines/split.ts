import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, conjuncts, type Expression, literal } from '../../ir/expressions.js';
import { endsStep, forEachSteps, mapSteps } from '../../ir/list-steps.js';
import type { Aggregate, Assignment, Join, OrderBy, Relation, SelectK, Values, Window } from '../../ir/relations.js';
import { type Steps, wait } from '../../ir/steps.js';
import type { Table } from '../../ir/table.js';
import { hasNestedFloat } from '../../ir/value-bytes.js';
import { chunkFromRows } from '../../ir/vector-values.js';
import { childrenOf, columnsRead } from '../../ir/walk-expression.js';
import { expressionsOfCall } from '../../ir/windows.js';
import { decomposeMeasure } from './decompose-measure.js';
import type {
  Accumulation,
  JoinBreaker,
  Pipeline,
  Probe,
  SharedBreaker,
  Source,
  Step,
  Stream,
  WindowBreaker,
} from './pipeline.js';

/** The ids of the columns that something above reads. */
type Needed = ReadonlySet<number>;

const UNKNOWN_ROWS = 1000;

/** Cuts a plan without subqueries at its breakers. */
export function splitPlan(root: Relation, ids: ColumnIds): Steps<Stream> {
  return new Splitter(ids).stream(root, root.columns);
}

class Splitter {
  private readonly shared = new Map<number, SharedBreaker>();

  constructor(private readonly ids: ColumnIds) {}

  *stream(relation: Relation, columns: readonly Column[]): Steps<Stream> {
    if (relation.kind !== 'fetch')
      return { kind: 'pipelines', columns, pipelines: yield* this.produce(relation, idsOf(columns)) };
    const { offset, count } = relation;
    return { kind: 'fetch', relation, columns, input: yield* this.stream(relation.input, columns), offset, count };
  }

  /** The pipelines that together give the relation's rows, in order. */
  private *produce(relation: Relation, needed: Needed): Steps<Pipeline[]> {
    yield;
    const pipelines = yield* this.cut(relation, needed);
    return yield* mapSteps(pipelines, (pipeline) => {
      const { closed, outputs, steps } = pipeline;
      return closed ? pipeline : { ...pipeline, outputs: [...outputs, { relation, steps: steps.length }] };
    });
  }

  /** A vector is made of a source's rows, so the rows of a join are handed on as a stream for a function that wants one. */
  private *produceFor(expressions: readonly Expression[], input: Relation, also?: Needed): Steps<Pipeline[]> {
    const needed = yield* reading(expressions, also);
    const pipelines = yield* this.produce(input, needed);
    const probes = pipelines.some(({ steps }) => steps.some(({ kind }) => kind === 'probe' || kind === 'unnest'));
    if (!probes || !expressions.some(wantsVectors)) return pipelines;
    return from({ kind: 'stream', stream: { kind: 'pipelines', columns: among(input, needed), pipelines } });
  }

  private *cut(relation: Relation, needed: Needed): Steps<Pipeline[]> {
    switch (relation.kind) {
      case 'scan': {
        const fields = relation.fields.filter((_, i) => needed.has(relation.columns[i].id));
        return from({ kind: 'table', table: relation.table, fields, columns: among(relation, needed) });
      }
      case 'values': {
        const { columns } = relation;
        return from({ kind: 'table', table: valuesTable(relation), fields: [...columns.keys()], columns });
      }
      case 'filter': {
        const { input, condition } = relation;
        const pipelines = yield* this.produceFor([condition], input, needed);
        return conjuncts(condition).length === 0 ? pipelines : extend(pipelines, { kind: 'filter', condition });
      }
      case 'project': {
        const assignments = relation.assignments.filter(({ column }) => needed.has(column.id));
        return assign(yield* this.produceFor(expressionsOf(assignments), relation.input), assignments);
      }
      case 'unnest': {
        const { input, list, element } = relation;
        const pipelines = yield* this.produceFor([list], input, needed);
        return extend(pipelines, { kind: 'unnest', list, element }, rowsOf(relation) / Math.max(1, rowsOf(input)));
      }
      case 'join':
        return yield* this.join(relation, needed);
      case 'aggregate':
        return yield* this.aggregate(relation, needed);
      case 'window':
        return yield* this.window(relation, needed);
      case 'order_by':
      case 'select_k':
        return yield* this.sort(relation, needed);
      case 'fetch':
        return from({ kind: 'stream', stream: yield* this.stream(relation, among(relation, needed)) });
      case 'union': {
        const pipelines: Pipeline[] = [];
        for (const input of relation.inputs) {
          const assignments = renaming(relation.columns, input.columns, needed);
          const produced = yield* this.produce(input, yield* reading(expressionsOf(assignments)));
          for (const pipeline of assign(produced, assignments)) pipelines.push(pipeline);
        }
        return pipelines;
      }
      case 'with': {
        const { columns } = relation.definition;
        this.shared.set(relation.id, {
          kind: 'shared',
          columns,
          ...(yield* this.feed(relation.definition, idsOf(columns))),
        });
        return yield* this.produce(relation.body, needed);
      }
      case 'reuse': {
        const breaker = this.shared.get(relation.id)!;
        const byId = new Map(breaker.columns.map((column) => [column.id, column]));
        const sources = relation.sources.map((id) => byId.get(id)!);
        return assign(from({ kind: 'breaker', breaker }), renaming(relation.columns, sources, needed));
      }
    }
  }

  private *feed(input: Relation, needed: Needed): Steps<{ pipelines: Pipeline[]; estimatedRows: number }> {
    return { pipelines: yield* this.produce(input, needed), estimatedRows: rowsOf(input) };
  }

  private *aggregate(relation: Aggregate, needed: Needed): Steps<Pipeline[]> {
    const { input, keys, measures } = relation;
    const accumulations: Accumulation[] = [];
    const wanted = measures.filter(({ column }) => needed.has(column.id));
    const results = yield* mapSteps(wanted, ({ column, call }) => ({
      column,
      expression: decomposeMeasure(this.ids, call, accumulations),
    }));
    const inputs = expressionsOf(keys);
    yield* forEachSteps(wanted, ({ call }) => inputs.push(...call.args, call.filter, ...expressionsOf(call.sorts)));
    const feed = { pipelines: yield* this.produceFor(inputs, input), estimatedRows: rowsOf(input) };
    return assign(
      from({
        kind: 'breaker',
        breaker: {
          kind: 'aggregate',
          keys: groupKeys(this.ids, keys, accumulations),
          accumulations,
          estimatedGroups: rowsOf(relation),
          ...feed,
        },
      }),
      results,
    );
  }

  private *window(relation: Window, needed: Needed): Steps<Pipeline[]> {
    const { input } = relation;
    const calls = relation.calls.filter(({ column }) => needed.has(column.id));
    if (calls.length === 0) return yield* this.produce(input, needed);
    const { WindowDecomposer } = yield* wait(import('./decompose-window.js'));
    const decomposer = new WindowDecomposer(this.ids, relation.sorts);
    const partitions = relation.partitions.map((key) => decomposer.keep(key));
    const results = yield* mapSteps(calls, ({ column, call }) => ({ column, expression: decomposer.resultOf(call) }));
    for (const column of among(input, needed)) decomposer.keep(columnRef(column));
    const { inputs, sorts, landmarks, values } = decomposer;
    const read = [...expressionsOf(inputs), ...calls.flatMap(({ call }) => expressionsOfCall(call))];
    const feed = yield* this.feed(input, yield* reading(read));
    const breaker: WindowBreaker = {
      kind: 'window',
      partitions,
      sorts,
      columns: inputs.map(({ column }) => column),
      landmarks,
      values,
      results,
      ...feed,
      pipelines: assign(feed.pipelines, inputs),
    };
    return from({ kind: 'breaker', breaker });
  }

  private *sort(relation: OrderBy | SelectK, needed: Needed): Steps<Pipeline[]> {
    const { input, keys } = relation;
    const limit = relation.kind === 'select_k' ? relation.count : Infinity;
    const feed = yield* this.feed(input, yield* reading(expressionsOf(keys), needed));
    return from({ kind: 'breaker', breaker: { kind: 'sort', keys, columns: among(relation, needed), limit, ...feed } });
  }

  private *join(relation: Join, needed: Needed): Steps<Pipeline[]> {
    const { type, condition, build: buildSide } = relation;
    const probeSide = buildSide === 'left' ? 'right' : 'left';
    const [build, probe] = [relation[buildSide], relation[probeSide]];
    const keys = relation.keys.map((key) => ({ expression: key[buildSide], nulls: key.nulls }));
    const probeKeys = relation.keys.map((key) => key[probeSide]);
    const neededHere = yield* reading([condition], needed);
    const emits = probeOutput(relation);
    const breaker: JoinBreaker = {
      kind: 'hash_join',
      keys,
      columns: among(build, neededHere),
      flagsMatches: type === 'full' || (buildSide === 'left' && type !== 'inner'),
      keysOnly: ['semi', 'anti', 'mark'].includes(emits) && conjuncts(condition).length === 0,
      estimatedProbes: rowsOf(probe),
      ...(yield* this.feed(build, yield* reading(expressionsOf(keys), neededHere))),
    };
    const hasEstimate = relation.estimatedRows !== undefined && !breaker.flagsMatches;
    const passRate = hasEstimate ? rowsOf(relation) / Math.max(1, rowsOf(probe)) : 0;
    const step: Probe = { kind: 'probe', breaker, keys: probeKeys, condition, emits, mark: relation.mark, passRate };
    const growth = keys.length === 0 ? rowsOf(build) : rowsOf(relation) / Math.max(1, rowsOf(probe));
    const probing = extend(yield* this.produce(probe, yield* reading(probeKeys, neededHere)), step, growth);
    if (!breaker.flagsMatches) return probing;
    const padding = among(probe, needed).map((column) => ({ column, expression: literal(null, column.type) }));
    return [...probing, ...assign(from({ kind: 'flagged', breaker, matched: type === 'semi' }), padding)];
  }
}

/** Nested keys that differ only in the sign of a zero make one group, which shows its first value. */
function groupKeys(ids: ColumnIds, keys: readonly Assignment[], accumulations: Accumulation[]): Assignment[] {
  return keys.map(({ column, expression }) => {
    if (!hasNestedFloat(expression.type)) return { column, expression };
    accumulations.push({ kind: 'first', column, input: expression });
    return { column: ids.column(column.name, column.type), expression };
  });
}

function wantsVectors(expression: Expression): boolean {
  return (
    (expression.kind === 'call' && expression.fn.implementVector !== undefined) ||
    childrenOf(expression).some(wantsVectors)
  );
}

function probeOutput({ type, build }: Join): Probe['emits'] {
  if (type === 'inner') return 'pairs';
  if (type === 'full') return 'padded';
  if (type === 'left') return build === 'left' ? 'pairs' : 'padded';
  return build === 'left' ? 'nothing' : type;
}

function from(source: Source): Pipeline[] {
  return [{ source, steps: [], closed: false, weight: 1, outputs: [] }];
}

function extend(pipelines: readonly Pipeline[], step: Step, growth = 1): Pipeline[] {
  const closed = step.kind === 'probe' && step.emits === 'nothing';
  return pipelines.map((pipeline) => {
    if (pipeline.closed) return pipeline;
    return { ...pipeline, steps: [...pipeline.steps, step], closed, weight: pipeline.weight * Math.max(1, growth) };
  });
}

function assign(pipelines: Pipeline[], all: readonly Assignment[]): Pipeline[] {
  const assignments = all.filter(
    ({ column, expression }) => expression.kind !== 'column' || expression.id !== column.id,
  );
  return assignments.length === 0 ? pipelines : extend(pipelines, { kind: 'project', assignments });
}

function renaming(columns: readonly Column[], sources: readonly Column[], needed: Needed): Assignment[] {
  return columns.flatMap((column, i) => (needed.has(column.id) ? [{ column, expression: columnRef(sources[i]) }] : []));
}

function valuesTable({ columns, rows }: Values): Table {
  const types = columns.map(({ type }) => type);
  return {
    name: 'values',
    fields: columns,
    rowCount: rows.length,
    scan: () => [{ kind: 'chunk', chunk: chunkFromRows(rows, types) }],
  };
}

function* reading(expressions: readonly Expression[], also: Needed = new Set()): Steps<Needed> {
  const ids = new Set(also);
  for (const [i, expression] of expressions.entries()) {
    if ('operands' in expression) yield* forEachSteps(expression.operands, (operand) => columnsRead(operand, ids));
    else columnsRead(expression, ids);
    if (endsStep(i)) yield;
  }
  return ids;
}

function expressionsOf(holders: readonly { readonly expression: Expression }[]): Expression[] {
  return holders.map(({ expression }) => expression);
}

function among({ columns }: Relation, needed: Needed): Column[] {
  return columns.filter(({ id }) => needed.has(id));
}

function idsOf(columns: readonly Column[]): Needed {
  return new Set(columns.map(({ id }) => id));
}

function rowsOf({ estimatedRows }: Relation): number {
  return estimatedRows ?? UNKNOWN_ROWS;
}

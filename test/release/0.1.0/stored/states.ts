// The intermediate values of aggregates that the release wrote, and the plans that make and merge them.
import { Bool, Float64, Table, vectorFromArray } from 'apache-arrow';
import type { Engine, Flow } from 'millrace';
import { BOOL, column, FP64, I32, type Message, plan, read, STRING } from '../support/plans.js';
import { integers, range, texts } from '../support/tables.js';
import { COLUMNS } from './columns.js';
import { flowOf } from './datasets.js';

type Row = [key: string, whole: number | null, real: number | null, flag: boolean | null];

function tableOf(...rows: Row[]): Table {
  return new Table({
    key: texts(...rows.map((row) => row[0])),
    whole: integers(...rows.map((row) => row[1])),
    real: vectorFromArray(
      rows.map((row) => row[2]),
      new Float64(),
    ),
    flag: vectorFromArray(
      rows.map((row) => row[3]),
      new Bool(),
    ),
  });
}

export const STORED_ROWS = tableOf(['a', 2, 0.5, true], ['a', 3, 1.5, true], ['b', null, null, null]);
export const LATER_ROWS = tableOf(['a', 3, 4, null], ['a', 8, null, true], ['b', -5, 0.25, false]);

/** Too many for a sketch to list. */
export const STORED_NUMBERS = range(0, 5000);

const PRICE = { decimal: { precision: 10, scale: 2, nullability: 'NULLABILITY_NULLABLE' } };
const [WHOLE, REAL, FLAG] = [1, 2, 3].map(column);
const EXACT = { cast: { input: REAL, type: PRICE, failureBehavior: 'FAILURE_BEHAVIOR_THROW_EXCEPTION' } };

interface Measure {
  readonly catalogue: string;
  readonly signature: string;
  readonly argument: Message;
  /** For the keys `a` and `b`, over the stored and the later rows. */
  readonly results: readonly unknown[];
}

function measure(catalogue: string, signature: string, argument: Message, ...results: unknown[]): Measure {
  return { catalogue, signature, argument, results };
}

export const MEASURES: Readonly<Record<string, Measure>> = {
  count: measure('aggregate_generic', 'count:any', WHOLE, 4n, 1n),
  sum: measure('arithmetic', 'sum:i32', WHOLE, 16n, -5n),
  sum0: measure('arithmetic', 'sum0:i32', WHOLE, 16n, -5n),
  real_sum: measure('arithmetic', 'sum:fp64', REAL, 6, 0.25),
  exact_sum: measure('arithmetic_decimal', 'sum:dec', EXACT, 600n, 25n),
  product: measure('arithmetic', 'product:fp64', REAL, 3, 0.25),
  min: measure('arithmetic', 'min:i32', WHOLE, 2, -5),
  max: measure('arithmetic', 'max:fp64', REAL, 4, 0.25),
  whole_avg: measure('arithmetic', 'avg:i32', WHOLE, 4n, -5n),
  real_avg: measure('arithmetic', 'avg:fp64', REAL, 2, 0.25),
  exact_avg: measure('arithmetic_decimal', 'avg:dec', EXACT, 200n, 25n),
  whole_product: measure('arithmetic', 'product:i32', WHOLE, 144n, -5n),
  any: measure('aggregate_generic', 'any_value:any', FLAG, true, false),
  distinct: measure('aggregate_approx', 'approx_count_distinct:any', WHOLE, 3n, 1n),
};

/** Computes every measure in this phase for each key of `input`. A phase that merges reads a column for each. */
export function phasePlan(phase: string, input: Message): Message {
  const all = Object.values(MEASURES);
  const measures = all.map(({ argument }, i) => ({
    measure: {
      functionReference: i + 1,
      phase: `AGGREGATION_PHASE_${phase}`,
      arguments: [{ value: phase.startsWith('INITIAL') ? argument : column(i + 1) }],
    },
  }));
  const aggregate = { input, measures, groupingExpressions: [column(0)], groupings: [{ expressionReferences: [0] }] };
  return {
    ...plan({ aggregate }, phase.endsWith('RESULT') ? ['key', ...Object.keys(MEASURES)] : STATE_NAMES),
    extensionUrns: all.map(({ catalogue }, i) => ({
      extensionUrnAnchor: i + 1,
      urn: `extension:io.substrait:functions_${catalogue}`,
    })),
    extensions: all.map(({ signature }, i) => ({
      extensionFunction: { extensionUrnReference: i + 1, functionAnchor: i + 1, name: signature },
    })),
  };
}

const STATE_NAMES = ['key', ...Object.keys(MEASURES)].flatMap((name) =>
  name.endsWith('avg') ? [name, 'sum', 'count'] : [name],
);

export async function statesOf(engine: Engine, rows: Table): Promise<Table> {
  await engine.register('rows', rows);
  const input = read('rows', { key: STRING, whole: I32, real: FP64, flag: BOOL });
  return engine.execute(phasePlan('INITIAL_TO_INTERMEDIATE', input)).toTable();
}

/** One row, with a sketch of the column of each type. */
export function sketchesOf(engine: Engine): Flow {
  const sketches = COLUMNS.map(({ name }) => ({ call: 'distinct_sketch', args: [name], name }));
  return flowOf(engine, COLUMNS).aggregate(...sketches);
}

// Each value is the one that DataFusion 55 gives.
import { toJson } from '@bufbuild/protobuf';
import { describe, expect, it } from 'vitest';
import { writePlan } from '../../src/compiler/export/write-plan.js';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { formatType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import '../../src/kernels/library/library.js';
import { bare, bind, run } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';

const { decimal, field, fp64, i64, measure } = p;
const written = (rel: p.Json): p.Json => p.producedBy('datafusion', 85, bare(rel));
const [n, price, big] = [0, 1, 2].map(field);
const INPUT = p.virtual(
  'n:i64?, price:decimal?<3,2>, big:i64',
  [i64(1), decimal('0.01'), i64(2n ** 62n)],
  [i64(2), decimal('0.01'), i64(2n ** 62n)],
  [i64(4), decimal('0.00'), i64(0)],
  [p.nullOf('i64?'), p.nullOf('decimal?<3,2>'), i64(0)],
);
const within = (direction: string): p.Json => ({ sorts: [p.sortKey(n, direction)] });

/** The one column's values and type, which must survive an export. */
function resultOf(rel: p.Json): [Value[], string] {
  const plan = written(rel);
  const { query } = bind(plan);
  const exported = toJson(PlanSchema, writePlan(query, { sourceOf: () => expect.unreachable() })) as p.Json;
  expect(run(exported)).toEqual(run(plan));
  return [run(plan).map(([value]) => value), formatType(query.output[0].type)];
}

describe("DataFusion's aggregates", () => {
  it.each<[string, p.Json, Value, string]>([
    ['a sum that wraps around', measure('sum', [big]), -(2n ** 63n), 'i64?'],
    ['a sum of decimals', measure('sum', [price]), 2n, 'decimal?<13,2>'],
    ['a truncated average', measure('avg', [price]), 6666n, 'decimal?<7,6>'],
    ['a truncated median', measure('median', [price], { invocation: 2 }), 0n, 'decimal?<3,2>'],
    ['a percentile in millionths', measure('percentile_cont', [n, fp64(1 / 6)]), 1.333333, 'fp64?'],
    ['one from the top', measure('percentile_cont', [n, fp64(0.25)], within('DESC_NULLS_FIRST')), 3, 'fp64?'],
    ['an estimated one', measure('approx_percentile_cont', [n, fp64(0.6)], within('ASC_NULLS_LAST')), 2.45, 'fp64?'],
    ['an estimated count', measure('approx_distinct', [n]), 3n, 'u64'],
    ['array_agg of no rows', measure('array_agg', [n], { filter: p.bool(false) }), null, 'list?<i64?>'],
    ['corr with a constant', measure('corr', [n, i64(1)]), null, 'fp64?'],
    ['nth_value from the end', measure('nth_value', [n, i64(-2)], within('ASC_NULLS_LAST')), 4n, 'i64?'],
    ['a count of pairs', measure('count', [n, big]), 3n, 'i64'],
  ])('%s', (_, call, value, type) => {
    const expected = typeof value === 'number' ? (expect.closeTo(value, 12) as Value) : value;
    expect(resultOf(p.aggregate(INPUT, [], call))).toEqual([[expected], type]);
  });

  it('refuses a fraction beyond 1', () => {
    const call = measure('percentile_cont', [n, fp64(1.5)]);
    expect(() => bind(written(p.aggregate(INPUT, [], call)))).toThrow(/must be a constant from 0 to 1/);
  });
});

describe("DataFusion's window functions", () => {
  function over(name: string, args: p.Json[]): p.Json {
    const call = { windowFunction: { ...(p.fn(name, ...args).scalarFunction as p.Json), ...within('ASC_NULLS_LAST') } };
    return p.emit(p.project(INPUT, call), 3);
  }

  it.each<[string, p.Json[], Value[], string]>([
    ['row_number', [], [1n, 2n, 3n, 4n], 'u64'],
    ['lag', [n, i64(1), fp64(7.9)], [7n, 1n, 2n, 4n], 'i64?'],
    ['lead', [n, p.nullOf('i64?')], [1n, 2n, 4n, null], 'i64?'],
    ['nth_value', [n, i64(0)], [null, null, null, null], 'i64?'],
    ['last_value', [big], [0n, 0n, 0n, 0n], 'i64?'],
  ])('%s', (name, args, values, type) => {
    expect(resultOf(over(name, args))).toEqual([values, type]);
  });

  it('counts a negative nth_value from the last row, which no standard plan can say', () => {
    const rel = over('nth_value', [n, i64(-2)]);
    expect(run(written(rel)).flat()).toEqual([4n, 4n, 4n, 4n]);
    expect(() => resultOf(rel)).toThrow(/nth_value.*cannot be written as Substrait/);
  });
});

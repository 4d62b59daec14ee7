import fc from 'fast-check';
import { expect, it } from 'vitest';
import { interpret } from '../../src/interpreter/interpret.js';
import { type Value, valueKey } from '../../src/ir/values.js';
import { bare, bind } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';
import { field, measure } from '../support/plans.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

type Cell = number | null;
type Row = Cell[];

const cell = fc.option(fc.integer({ min: -2, max: 3 }), { freq: 5 });
const table = fc.oneof(
  { weight: 1, arbitrary: fc.constant<Row[]>([]) },
  { weight: 6, arbitrary: fc.array(fc.tuple<Row>(cell, cell, cell, cell), { maxLength: 24, size: 'max' }) },
);
const position = fc.nat(3);
const literal = (value: Cell) => (value === null ? p.nullOf('i32?') : p.i32(value));
const source = (rows: Row[]) => p.virtual('a:i32?, b:i32?, c:i32?, d:i32?', ...rows.map((row) => row.map(literal)));

const total = (values: number[]) => values.reduce((a, b) => a + b, 0);
const orNull = (compute: (values: number[]) => Value) => (values: number[]) => (values.length ? compute(values) : null);

/** Each function over its non-null values, in order. */
const ORACLE: Record<string, (values: number[]) => Value> = {
  count: (values) => values.length,
  sum: orNull(total),
  sum0: total,
  avg: orNull((values) => Math.trunc(total(values) / values.length)),
  min: orNull((values) => Math.min(...values)),
  max: orNull((values) => Math.max(...values)),
  product: (values) => values.reduce((a, b) => a * b, 1),
  approx_count_distinct: (values) => new Set(values).size,
  variance: (values) => {
    const n = values.length;
    return n < 2 ? null : (n * total(values.map((x) => x * x)) - total(values) ** 2) / (n * (n - 1));
  },
  last: orNull((values) => values.at(-1)!),
};
const MERGEABLE = ['count', 'sum', 'sum0', 'avg', 'min', 'max'];

const calls = fc.constantFrom(MERGEABLE, Object.keys(ORACLE)).chain((names) =>
  fc.array(
    fc.record({
      name: fc.constantFrom(...names),
      of: position,
      distinct: fc.nat(3).map((n) => n === 1),
      wherePositive: fc.option(position, { freq: 2 }),
    }),
    { maxLength: 3 },
  ),
);
type Call = typeof calls extends fc.Arbitrary<(infer T)[]> ? T : never;

const wide = (name: string) => (name === 'product' ? { outputType: p.type('i64') } : {});

function written({ name, of, distinct, wherePositive }: Call) {
  const filter = wherePositive === null ? undefined : p.fn('gt', field(wherePositive), p.i32(0));
  return measure(name, [field(of)], { filter, invocation: distinct ? 2 : 1, ...wide(name) });
}

function computed({ name, of, distinct, wherePositive }: Call, rows: Row[]) {
  const kept = rows.filter((row) => wherePositive === null || (row[wherePositive] ?? 0) > 0);
  const values = kept.map((row) => row[of]).filter((value) => value !== null);
  return ORACLE[name](distinct ? [...new Set(values)] : values);
}

function grouped(rows: Row[], keys: number[], set: number[], measures: Call[]): Value[][] {
  const keyOf = (row: Row) => keys.map((key, i) => (set.includes(i) ? row[key] : null));
  const groups = new Map(
    set.length === 0 ? [['', keys.map(() => null)]] : rows.map((r) => [valueKey(keyOf(r)), keyOf(r)]),
  );
  return [...groups.values()].map((key) => {
    const members = rows.filter((row) => valueKey(keyOf(row)) === valueKey(key));
    return [...key, ...measures.map((call) => computed(call, members))];
  });
}

async function expectRows(rel: p.Json, expected: Value[][]) {
  const { root } = bind(bare(rel)).query;
  const bag = (rows: readonly (readonly Value[])[]) => rows.map(valueKey).sort();
  expect(bag(interpret(root, () => []))).toEqual(bag(expected));
  for (const threads of [1, 2]) {
    expect(bag(await runQuery(root, { threads, optimize: true, morselRows: 4 }))).toEqual(bag(expected));
  }
}

it('grouping sets are the union of their groupings', { timeout }, async () => {
  const keysAndSets = fc.array(position, { maxLength: 3 }).chain((keys) => {
    const sets = fc.array(fc.shuffledSubarray([...keys.keys()]), { minLength: 2, maxLength: 4 });
    return fc.tuple(
      fc.constant(keys),
      sets.filter((all) => keys.every((_, i) => all.flat().includes(i))),
    );
  });
  const property = fc.asyncProperty(table, keysAndSets, calls, (rows, [keys, sets], measures) => {
    const groupings = sets.map((expressionReferences) => ({ expressionReferences }));
    const rel = p.withFields(p.aggregate(source(rows), keys.map(field), ...measures.map(written)), { groupings });
    const expected = sets.flatMap((set, i) => grouped(rows, keys, set, measures).map((row) => [...row, i]));
    return expectRows(rel, expected);
  });
  await fc.assert(property, runs(60));
});

it('DISTINCT aggregates over different arguments keep apart', { timeout }, async () => {
  const property = fc.asyncProperty(table, fc.subarray([0, 1]), calls, position, (rows, keys, others, of) => {
    const measures = [{ name: 'count', of, distinct: true, wherePositive: null }, ...others];
    const rel = p.aggregate(source(rows), keys.map(field), ...measures.map(written));
    return expectRows(rel, grouped(rows, keys, [...keys.keys()], measures));
  });
  await fc.assert(property, runs(40));
});

it('three phases give what one does', { timeout }, async () => {
  const names = fc.constantFrom(...MERGEABLE, 'product', 'approx_count_distinct');
  const property = fc.asyncProperty(table, names, (rows, name) => {
    const step = (input: p.Json, keys: number[], of: number, phase: string) =>
      p.aggregate(input, keys.map(field), measure(name, [field(of)], { phase: `AGGREGATION_PHASE_${phase}` }));
    const first = step(source(rows), [0, 1], 3, 'INITIAL_TO_INTERMEDIATE');
    const rel = step(step(first, [1], 2, 'INTERMEDIATE_TO_INTERMEDIATE'), [], 1, 'INTERMEDIATE_TO_RESULT');
    return expectRows(rel, [[computed({ name, of: 3, distinct: false, wherePositive: null }, rows)]]);
  });
  await fc.assert(property, runs(40));
});

it('an expand gives each row once for each duplicate', { timeout }, async () => {
  const switches = fc.array(fc.array(position, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(table, switches, (rows, switches) => {
    const fields = switches.map((columns) => ({ switchingField: { duplicates: columns.map(field) } }));
    const copies = [...Array(Math.max(...switches.map(({ length }) => length))).keys()];
    const expected = rows.flatMap((row) =>
      copies.map((i) => [...switches.map((columns) => row[columns[i]] ?? null), ...row.slice(switches.length), i]),
    );
    return expectRows({ expand: { input: source(rows), fields } }, expected);
  });
  await fc.assert(property, runs(20));
});

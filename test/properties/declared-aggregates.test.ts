import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RECIPES } from '../../src/compiler/declare/aggregate-recipes.js';
import type { AggregateName, AggregateSpec } from '../../src/compiler/declare/aggregate-specs.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { scan } from '../../src/ir/relations.js';
import { type DataType, decimalType, isNumeric, simpleType } from '../../src/ir/types.js';
import { compareValues, type Value, valueKey } from '../../src/ir/values.js';
import { unlessFailing } from '../../src/testing/oracle.js';
import { lowerSpecs } from '../support/lower-specs.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

interface Sample {
  readonly type: DataType;
  readonly values: readonly Value[];
}

/** Sums and products of these floats are exact in any order. */
const SAMPLES: readonly Sample[] = [
  { type: simpleType('i32'), values: [1, -1, 0, 2, 3, 1, -2] },
  { type: simpleType('i64'), values: [1n, -1n, 2n, 1n, 2n ** 40n] },
  { type: simpleType('u8'), values: [1, 2, 255] },
  { type: decimalType(15, 2), values: [100n, 125n, -33n, 5n, 199n] },
  { type: decimalType(30, 20), values: [10n ** 20n, 123456789012345678901n, -7n * 10n ** 19n] },
  { type: simpleType('fp64'), values: [1, -1, 0.5, 2, 4, -0.25] },
  { type: simpleType('fp32'), values: [1, 0, -0, 2, NaN, Infinity, -Infinity] },
  { type: simpleType('bool'), values: [true, false] },
  { type: simpleType('string'), values: ['a', '', 'é', 'a rather long piece of text'] },
];

const fraction = fc.constantFrom(0, 0.1, 0.25, 0.5, 0.9, 1);
const OPTIONS = {
  skipNulls: fc.boolean(),
  minCount: fc.constantFrom(0, 1, 2, 5),
  mode: fc.constantFrom('only_valid', 'only_null', 'all'),
  ddof: fc.nat(2),
  n: fc.integer({ min: 1, max: 3 }),
  q: fc.oneof(fraction, fc.array(fraction, { minLength: 1, maxLength: 3 })),
  interpolation: fc.constantFrom('linear', 'lower', 'higher', 'nearest', 'midpoint'),
  delta: fc.constantFrom(10, 100),
  // A digest is independent of how rows are split only while they fit its buffer.
  bufferSize: fc.constantFrom(100, 500),
};

function takes(name: AggregateName, type: DataType) {
  if (['any', 'all'].includes(name)) return type.kind === 'bool';
  if (['sum', 'product', 'mean'].includes(name)) return isNumeric(type) || type.kind === 'bool';
  return isNumeric(type) || !['variance', 'stddev', 'quantile', 'tdigest', 'approximate_median'].includes(name);
}

function specs(name: AggregateName, { values }: Sample) {
  const given = RECIPES[name].options.map((option) => [
    option,
    option === 'value'
      ? fc.constantFrom(...values)
      : fc.option<unknown, undefined>(OPTIONS[option], { nil: undefined }),
  ]);
  const options = fc.record(Object.fromEntries(given) as Record<string, fc.Arbitrary<unknown>>);
  return options.map((options) => ({ function: name, target: 'x', options }) as AggregateSpec);
}

const NAMES = Object.keys(RECIPES) as AggregateName[];

const cases = (name: AggregateName) =>
  fc.constantFrom(...SAMPLES.filter(({ type }) => takes(name, type))).chain((sample) => {
    const others = fc.constantFrom(...NAMES.filter((other) => takes(other, sample.type)));
    const cell = fc.constantFrom(...sample.values);
    const row = (x: fc.Arbitrary<Value>) => fc.tuple(fc.option(fc.nat(3)), x);
    const rows = (x: fc.Arbitrary<Value>) => fc.array(row(x), { maxLength: 40, size: 'max' });
    return fc.record({
      type: fc.constant(sample.type),
      rows: fc.oneof(rows(cell), rows(fc.option(cell)), fc.array(row(fc.option(cell, { freq: 2 })), { maxLength: 3 })),
      own: specs(name, sample),
      more: fc.array(
        others.chain((other) => specs(other, sample)),
        { maxLength: 2 },
      ),
    });
  });

const modes = fc.record({
  threads: fc.constantFrom(1, 2),
  optimize: fc.boolean(),
  morselRows: fc.constantFrom(1, 2, 3, 7),
  keyCount: fc.nat(1),
  storage: fc.constantFrom('stored' as const, 'stream' as const),
});

it.each(NAMES)("a declared %s gives the interpreter's rows", { timeout }, async (name) => {
  const property = fc.asyncProperty(cases(name), modes, async ({ type, rows, own, more }, mode) => {
    const fields = [
      { name: 'k', type: simpleType('i32', true) },
      { name: 'x', type: { ...type, nullable: rows.some(([, x]) => x === null) } },
    ];
    const table = engineTable({ name: 't', fields, rows, storage: mode.storage, batchSizes: [5, 1, 13] });
    const columns = fields.map((field) => newColumn(field.name, field.type));
    const all = [own, ...more];
    const root = lowerSpecs(scan(table, [0, 1], columns), mode.keyCount, all);
    const expected = unlessFailing(() => interpret(root, () => rows));
    fc.pre(expected !== undefined);

    const rounds = (i: number) => /variance|stddev/.test(all[i - mode.keyCount]?.function ?? '');
    const comparable = (x: Value, i: number) =>
      type.kind.startsWith('fp') && rounds(i) && Number.isFinite(x) ? expect.closeTo(x as number, 10) : valueKey(x);
    const byKey = (result: Value[][]) => result.toSorted(([a], [b]) => compareValues(a, b));
    const actual = byKey(await runQuery(root, mode)).map((row) =>
      row.map((x, i) => (typeof comparable(x, i) === 'string' ? valueKey(x) : x)),
    );
    expect(actual).toEqual(byKey(expected).map((row) => row.map(comparable)));
  });
  await fc.assert(property, runs(12));
});

// The emitted forms of aggregates beside their plain definitions, over groups that several tasks and threads meet.

import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import type { MillraceError } from '../../src/ir/errors.js';
import { columnRef, literal } from '../../src/ir/expressions.js';
import { parseType } from '../../src/ir/parse-type.js';
import { aggregate, type AggregateCall, scan, window } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { type Frame, WHOLE_PARTITION } from '../../src/ir/windows.js';
import { aggregateCall } from '../../src/kernels/calls.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

const count = (length: number) => Array.from({ length }, (_, i) => i);
const FLOATS = count(40).map((i) => 1 + ((i * 37) % 41) / 64);

/** Each column's type, its ordinary values and its edges. */
const COLUMNS: Record<string, [string, Value[], Value[]]> = {
  key: ['i32', [0, 0, 0, 1, 1, 2], [3, 4, 5]],
  flag: ['bool', [true, false, false], []],
  unit: ['i8', [1, -1], [0, 2, 127, -128]],
  int: ['i32', count(50).map((i) => i * 7 - 99), [2 ** 31 - 1, -(2 ** 31)]],
  long: ['i64', [1n, -1n], [0n, 2n, 2n ** 32n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n]],
  money: ['decimal<15,2>', count(50).map((i) => BigInt(i * 33 - 500)), [10n ** 15n - 1n]],
  wide: ['decimal<38,2>', [-5n, 7n, 8n], [10n ** 37n, -(10n ** 37n), 2n ** 64n, 2n ** 63n]],
  float: ['fp64', FLOATS, [0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 1.7e308, -1.7e308]],
  tame: ['fp64', FLOATS, [-3, 0]],
  single: ['fp32', FLOATS, [-0, 2 ** -149, -(2 ** -149), 2 ** 127, NaN]],
  text: ['string', ['a', 'b', 'ab', 'a longer text of over 16 bytes', 'é野'], ['', '"\\\n\u0001\u007f', '😀']],
  serial: ['i32', count(20_000), []],
  day: ['date', [1, 2, 3, 500], [-1]],
};
const columns = Object.entries(COLUMNS).map(([name, [type]]) =>
  newColumn(name, { ...parseType(type), nullable: true }),
);
const column = (name: string) => columnRef(columns.find((each) => each.name === name)!);

/** A name, its arguments, and then options or a declared type after a colon. */
const CALLS = [
  'variance tame',
  'std_dev tame distribution=POPULATION',
  'stddev_ddof tame ddof=2',
  'variance money',
  'stddev_ddof long ddof=3',
  'corr tame int',
  'product tame',
  'wide_product tame',
  'product unit',
  'product long overflow=SILENT',
  'product long overflow=SATURATE',
  'wide_product long',
  ...['int', 'long', 'money', 'float', 'single', 'text', 'day', 'flag'].map((name) => `median ${name}`),
  'median money :fp64',
  'median long :fp64',
  ...['TRUNCATE', 'CEILING', 'TIE_AWAY_FROM_ZERO'].map((mode) => `median int rounding=${mode}`),
  ...['int', 'wide', 'float', 'text'].map((name) => `mode ${name}`),
  'string_agg text ,',
  'string_agg text text',
  'index_of_true flag',
  'first text ignore_nulls=FALSE',
  'last text ignore_nulls=FALSE',
  'last money',
  ...['int', 'text', 'wide', 'flag', 'single'].map((name) => `list ${name}`),
  'modes text n=3',
  'modes float n=20',
  'quantiles float q=0,0.25,0.5,1',
  'quantiles money q=0.3 interpolation=MIDPOINT',
  'quantiles wide q=0.9,0.1',
  'quantiles long q=0.5 interpolation=HIGHER',
  `quantiles int q=${count(21).map((i) => i / 20)} interpolation=NEAREST`,
  'count text overflow=SILENT',
  'sum long overflow=SATURATE',
  'sum0 wide overflow=SATURATE',
  'sum_and_count money',
  ...['serial', 'long', 'wide', 'float', 'single', 'text', 'flag'].map((name) => `distinct_sketch ${name}`),
  'approx_count_distinct serial',
  'approximate_median float',
  'tdigest float q=0,0.1,0.5,0.77,1',
];
/** Their last step is always the plain definition's. */
const FINISHED_PLAINLY = [
  'median wide',
  'median float rounding=FLOOR',
  'mode int :fp64',
  'avg wide',
  'sum wide :fp64',
  'avg single',
  'quantile 3 int',
  'quantile 2 text boundaries=BOTH',
];

const SLIDING: Frame = {
  unit: 'rows',
  lower: { kind: 'preceding', offset: literal(5n, parseType('i64')) },
  upper: { kind: 'current' },
};

function callOf(text: string, details = {}): AggregateCall {
  const [name, ...words] = text.split(' ');
  const args = words.filter((word) => !/[=:]/.test(word));
  const options = words.filter((word) => word.includes('=')).map((word) => word.split('='));
  const declared = words.find((word) => word.startsWith(':'))?.slice(1);
  const call = aggregateCall(
    name,
    args.map((arg) =>
      arg in COLUMNS
        ? column(arg)
        : /\d/.test(arg)
          ? literal(Number(arg), parseType('i32'))
          : literal(arg, parseType('string')),
    ),
    {
      options: Object.fromEntries(options.flatMap(([option, value]) => (/^\d/.test(value) ? [] : [[option, [value]]]))),
      declared: declared ? { ...parseType(declared), nullable: true } : undefined,
      ...details,
    },
  );
  // Numeric options are checked by the front ends.
  return {
    ...call,
    options: { ...call.options, ...Object.fromEntries(options.filter(([, value]) => /^\d/.test(value))) },
  };
}

function rowsOf(seed: number, length: number, hasEdges: boolean): Value[][] {
  const next = (below: number) => (seed = (seed * 48271) % 0x7fffffff) % below;
  const pools = Object.values(COLUMNS).map(([, usual, edges]) => [usual, hasEdges ? [...edges, null] : [null]]);
  return count(length).map(() =>
    pools.map((pool) => pool[Number(next(4) === 0)]).map((pool) => pool[next(pool.length)]),
  );
}

function planOf(call: AggregateCall, rows: Value[][]) {
  const fields = columns.map(({ name, type }) => ({ name, type }));
  const input = scan(
    plainTable({ name: 't', fields, rows, batchSizes: [rows.length], storage: rows.length % 3 ? 'stream' : 'stored' }),
    [...columns.keys()],
    columns,
  );
  const key = { column: newColumn('key', columns[0].type), expression: column('key') };
  return aggregate(input, [key], [{ column: newColumn('result', call.type), call }]);
}

/** Sums and products of floats depend on the order of merging in their last digits. */
function expectSame(call: AggregateCall, actual: readonly (readonly Value[])[], expected: typeof actual) {
  const isInexact = call.type.kind === 'fp64' && /var|dev|corr|product/.test(call.fn.name);
  const near = (value: Value) =>
    isInexact && Number.isFinite(value)
      ? expect.closeTo(Number(value), 9 - Math.log10(1 + Math.abs(Number(value))))
      : value;
  const byKey = (rows: typeof actual) => rows.toSorted(([a], [b]) => Number(a ?? -1) - Number(b ?? -1));
  expect(byKey(actual)).toEqual(byKey(expected).map(([key, value]) => [key, near(value)]));
}

describe('an emitted aggregate', { timeout }, () => {
  const sort = fc.record({
    expression: fc.constantFrom(...['float', 'text', 'unit'].map(column)),
    descending: fc.boolean(),
    nullsFirst: fc.boolean(),
  });
  const details = fc.record(
    { distinct: fc.boolean(), filter: fc.constant(column('flag')), sorts: fc.array(sort, { maxLength: 2 }) },
    { requiredKeys: [] },
  );

  it.each([...CALLS, ...FINISHED_PLAINLY].map((text, i) => [text, i] as const))(
    '%s has its plain result',
    async (text, i) => {
      const sizes = fc.constantFrom(12, 40, 300);
      const property = fc.asyncProperty(
        fc.integer({ min: 1, max: 1e9 }),
        sizes,
        details,
        async (seed, size, detail) => {
          const [call, rows] = [callOf(text, detail), rowsOf(seed, size, true)];
          const plan = planOf(call, rows);
          const compiled = () => runQuery(plan, { threads: 2, optimize: false, morselRows: 4 + (seed % 30) });
          let expected;
          try {
            expected = interpret(plan, () => rows);
          } catch (error) {
            return void (await expect(compiled()).rejects.toMatchObject({ code: (error as MillraceError).code }));
          }
          expectSame(call, await compiled(), expected);
        },
      );
      await fc.assert(property, { ...runs(3), seed: runs(3).seed + i });
    },
  );

  const ordinary = rowsOf(7, 9000, false);
  it.each(['distinct_sketch serial', 'quantile 3 serial', 'quantile 4 serial boundaries=BOTH', 'string_agg text ,'])(
    '%s merges large groups',
    async (text) => {
      const rows = ordinary.filter((row) => row.at(-2) !== null);
      const plan = planOf(callOf(text), rows);
      expectSame(
        callOf(text),
        await runQuery(plan, { threads: 2, optimize: false, morselRows: 64 }),
        interpret(plan, () => rows),
      );
    },
  );

  it.each<[string, Frame]>([
    ...['median float', 'mode text', 'list money', 'string_agg text ,', 'last text', 'distinct_sketch long'].map(
      (text): [string, Frame] => [text, WHOLE_PARTITION],
    ),
    ...['std_dev tame', 'corr tame int', 'product long overflow=SATURATE'].map((text): [string, Frame] => [
      text,
      SLIDING,
    ]),
  ])('%s has its plain result in a window', async (text, frame) => {
    const [call, rows] = [callOf(text), rowsOf(11, 200, true)];
    const sorts = [{ expression: column('serial'), descending: true, nullsFirst: false }];
    const result = { column: newColumn('result', call.type), call: { ...call, frame } };
    const plan = window(planOf(call, rows).input, [column('key')], sorts, [result]);
    const lastOf = (all: readonly (readonly Value[])[]) => all.map((row, i) => [i, row.at(-1)!]);
    const expected = lastOf(interpret(plan, () => rows));
    expectSame(call, lastOf(await runQuery(plan, { threads: 2, optimize: false, morselRows: 16 })), expected);
  });

  it.each(['distinct_sketch_union', 'distinct_sketch_count'])('%s takes sets and registers', async (name) => {
    const sketches = planOf(callOf('distinct_sketch serial'), ordinary);
    const call = aggregateCall(name, [columnRef(sketches.columns[1])]);
    const key = { column: newColumn('key', columns[0].type), expression: literal(1, columns[0].type) };
    const plan = aggregate(sketches, [key], [{ column: newColumn('result', call.type), call }]);
    expectSame(
      call,
      await runQuery(plan, { threads: 2, optimize: false, morselRows: 64 }),
      interpret(plan, () => ordinary),
    );
  });

  it('estimates with a small t-digest as its plain definition does', async () => {
    const call = callOf('tdigest serial q=0.001,0.3,0.5,0.99 delta=20 buffer_size=37');
    const plan = planOf(call, ordinary);
    expectSame(
      call,
      await runQuery(plan, { threads: 1, optimize: false }),
      interpret(plan, () => ordinary),
    );
  });

  it.each(CALLS)('%s does not call its plain definition on ordinary rows', async (text) => {
    const call = callOf(text);
    const rows = call.fn.name.endsWith('product') ? ordinary.slice(0, 200) : ordinary;
    const plan = planOf(call, rows);
    const expected = interpret(plan, () => rows);
    const implement = vi.spyOn(call.fn, 'implement');
    expectSame(call, await runQuery(plan, { threads: 1, optimize: false }), expected);
    expect(implement).not.toHaveBeenCalled();
    implement.mockRestore();
  });
});

import * as ar from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { field } from '../../../src/index.js';
import type { Value } from '../../../src/ir/values.js';
import * as p from '../../support/plans.js';
import { arrow, engineOver, parquet, ROOT, rows } from './support.js';

const plain = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? Number(each) : each)));
const ipc = (columns: Record<string, ar.Vector>) => ar.tableToIPC(new ar.Table(columns), 'file');
const nulls = (type: ar.DataType = new ar.Null(), value: unknown = null) => ar.vectorFromArray([value], type);
const listOf = (type: ar.DataType) => new ar.List(new ar.Field('item', type, true));

describe.each([
  ['parquet', parquet],
  ['arrow', arrow],
])('%s files', (extension, write) => {
  it.each<[string, Value, string, Value, string, unknown[]]>([
    ['i32', 1, 'i64', 2n ** 40n, 'i64', [1, 2 ** 40]],
    ['i32', 1, 'fp64', 1.5, 'fp64', [1, 1.5]],
    ['timestamp<3>', 1n, 'timestamp<6>', 2000n, 'timestamp<6>', [1, 2]],
    [
      'struct<a:i32>',
      [1],
      'struct<b:string,a:i64>',
      ['x', 2n],
      'struct<a:i64,b:string>',
      [
        { a: 1, b: null },
        { a: 2, b: 'x' },
      ],
    ],
    [
      'struct<a:i32,b:i32>',
      [1, 2],
      'struct<b:i32,a:i32>',
      [2, 1],
      'struct<a:i32,b:i32>',
      [
        { a: 1, b: 2 },
        { a: 1, b: 2 },
      ],
    ],
    [
      'list<struct<a:i32>>',
      [[1]],
      'list<struct<b:i32>>',
      [[2]],
      'list<struct<a:i32,b:i32>>',
      [[{ a: 1, b: null }], [{ a: null, b: 2 }]],
    ],
    [
      'map<string,struct<a:i32>>',
      [['k', [1]]],
      'map<string,struct<a:i32,b:bool>>',
      [['k', [2, true]]],
      'map<string,struct<a:i32,b:bool>>',
      [{ k: { a: 1, b: null } }, { k: { a: 2, b: true } }],
    ],
  ])('unite %s and %3$s', async (first, a, second, b, type, expected) => {
    const { engine } = await engineOver({
      [`a.${extension}`]: await write({ x: first }, [[a]]),
      [`b.${extension}`]: await write({ x: second }, [[b]]),
    });
    expect((await engine.check(engine.scan(ROOT))).fields[0].type.replaceAll('?', '')).toBe(type);
    expect(plain((await rows(engine.scan(ROOT))).flat())).toEqual(expected);
  });

  it('show a column that only one of many has, in any partition', async () => {
    const usual = await write({ n: 'i32' }, [[1]]);
    const content = Object.fromEntries(Array.from({ length: 40 }, (_, k) => [`k=${k}/a.${extension}`, usual]));
    content[`k=38/a.${extension}`] = await write({ late: 'string', n: 'i32' }, [['here', 2]]);
    const { engine } = await engineOver(content);
    expect(await rows(engine.scan(ROOT).filter(field('k').gt(36)))).toEqual([
      [1, null, 37n],
      [2, 'here', 38n],
      [1, null, 39n],
    ]);
  });
});

it("lets Arrow's null type yield to any other, at any depth", async () => {
  const { engine } = await engineOver({
    'a.arrow': ipc({ due: nulls(), tags: nulls(listOf(new ar.Null()), [null]), s: nulls(), never: nulls() }),
    'b.arrow': await arrow({ due: 'date', tags: 'list<bool>', s: 'struct<a:i32>' }, [[1, [true], [7]]]),
  });
  const table = await engine.scan(ROOT).toTable();
  expect(table.schema.fields.map(({ type }) => String(type))).toEqual([
    'Date32<DAY>',
    'List<Bool>',
    'Struct<{a:Int32}>',
    'Null',
  ]);
  expect(plain(await rows(engine.scan(ROOT)))).toEqual([
    [null, [null], null, null],
    [86_400_000, [true], { a: 7 }, null],
  ]);
  await engine.register('t', `${ROOT}/a.arrow`);
  expect(await rows(engine.execute(p.plan(p.read('t', 's:list?<i32>'), 's')))).toEqual([[null]]);
});

it('gives the null type only to a column that is passed on unchanged', async () => {
  const { engine } = await engineOver({
    'a.arrow': ipc({ x: nulls() }),
    'b.arrow': await arrow({ x: 'string' }, [['b']]),
  });
  const [a, b] = ['a', 'b'].map((name) => engine.scan(`${ROOT}/${name}.arrow`));
  expect(await rows(a.union(b))).toEqual([[null], ['b']]);
  expect(await rows(a.select(field('x').coalesce('c')))).toEqual([['c']]);
});

it('refuses a value that the united type would round', async () => {
  const { engine } = await engineOver({
    'a.pq': await parquet({ n: 'i64' }, [[2n ** 53n + 1n]]),
    'b.pq': await parquet({ n: 'fp64' }, [[1.5]]),
  });
  await expect(rows(engine.scan(ROOT))).rejects.toThrow(/rounded.*a.pq, column "n"/);
});

it('refuses a struct without a field that the schema requires', async () => {
  const { engine } = await engineOver({ 'a.pq': await parquet({ s: 'struct<a:i32>' }, [[[1]]]) });
  const schema = { s: 'struct<a:i32,b:i32>' };
  await expect(rows(engine.scan(ROOT, { schema }))).rejects.toThrow(/lacks a required field.*"b".*a.pq, column "s"/);
});

it('reports a damaged file only if its partition is read', async () => {
  const { engine } = await engineOver({ 'k=1/a.pq': await parquet({ n: 'i32' }, [[1]]), 'k=2/a.pq': 'PAR1' });
  expect(await rows(engine.scan(ROOT).filter(field('k').eq(1)))).toEqual([[1, 1n]]);
  await expect(rows(engine.scan(ROOT))).rejects.toThrow(/k=2\/a.pq is truncated/);
});

it('unites what the values of CSV files show', async () => {
  const { engine } = await engineOver({
    'a.csv': 'Order Id,due,tonnes,code\n1,,2,7\n',
    'b.csv': 'order_id,due,tonnes,code,note\n2,2024-03-01,2.5,007,wet\n',
    'c.csv': 'order_id,due,tonnes,code\n3,,,8\n',
  });
  const { fields } = await engine.check(engine.scan(ROOT));
  expect(fields.map(({ type }) => type)).toEqual(['i64?', 'date?', 'fp64?', 'string?', 'string?']);
  expect(await rows(engine.scan(ROOT))).toEqual([
    [1n, null, 2, '7', null],
    [2n, Date.UTC(2024, 2, 1), 2.5, '007', 'wet'],
    [3n, null, null, '8', null],
  ]);
});

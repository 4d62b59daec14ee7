import fc from 'fast-check';
import { expect, it } from 'vitest';
import { type Expr, field, memoryFiles } from '../../src/index.js';
import { membersOf } from '../../src/ir/members.js';
import { parseType } from '../../src/ir/parse-type.js';
import type { Value } from '../../src/ir/values.js';
import { testEngine } from '../support/engines.js';
import { columns, structs, tableOf, valuesIn } from '../support/nested-data.js';
import * as p from '../support/plans.js';

const open = () => testEngine({ threads: 1, fileSystems: { mem: memoryFiles() }, allow: { write: ['mem://out'] } });
const column = (type: string, values: Value[]) =>
  tableOf(
    [{ name: 's', type: parseType(type, 's') }],
    values.map((value) => [value]),
  );
const DEVICE = 'struct?<os:string?,size:struct?<w:i32?,h:i32?>>';
const devices = column(DEVICE, [['ios', [1, 2]], null, ['bsd', null], ['ios', [5, null]], [null, [7, 8]]]);
const s = field('s');
const [os, w] = [s.get('os'), s.get('size').get('w')];

async function withDevices(source: 'memory' | 'parquet') {
  const engine = await open();
  await engine.from(devices).write({ baseDir: 'mem://out', format: 'parquet', maxRowsPerGroup: 2 });
  await (source === 'memory' ? engine.load('t', devices) : engine.register('t', 'mem://out'));
  return engine;
}

it.each(['parquet', 'arrow'] as const)(
  'reads back nested columns, and each member alone, from %s',
  async (format) => {
    const engine = await open();
    let count = 0;
    const property = fc.asyncProperty(columns(structs(3)), fc.boolean(), async ({ type, all }, loads) => {
      const [fields, baseDir] = [[{ name: 's', type }], `mem://out/${count++}`];
      const rows = all.map((value) => [value]);
      await engine.from(tableOf(fields, rows)).write({ baseDir, format, maxRowsPerGroup: 7 });
      await engine[loads ? 'load' : 'register']('t', baseDir);
      const paths = [[], ...membersOf(fields).map(({ path }) => path)];
      const selectors = paths.map((path) => path.reduce((struct: Expr, index) => struct.get(`f${index}`), s));
      const part = (struct: Value, index: number) => (struct === null ? null : struct[index]);
      const expected = all.map((value) => paths.map((path) => path.reduce(part, value)));
      expect(
        valuesIn(
          await engine
            .from('t')
            .project(
              selectors,
              paths.map((path) => `c${path.join('')}`),
            )
            .toTable(),
        ),
      ).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  },
  60_000,
);

it.each(['memory', 'parquet'] as const)('scans only the members that are used, from %s', async (source) => {
  const engine = await withDevices(source);
  const flow = engine.from('t').filter(w.gt(1)).select({ os });
  expect(await engine.explain(flow, { stage: 'optimized' })).toMatch(/scan t \W*s\.size\.w\W+s\.os\W*(\(.*)?$/m);
  const prepared = await engine.prepare(flow);
  for (let run = 0; run < 2; run++) expect(valuesIn(await prepared.execute().toTable())).toEqual([['ios'], [null]]);
  const exported = await engine.toSubstrait(flow, { optimize: true });
  expect(valuesIn(await engine.execute(exported).toTable())).toEqual([['ios'], [null]]);
  expect(valuesIn(await engine.from('t').filter(w.isNull()).select({ os }).toTable())).toEqual([[null], ['bsd']]);
});

it('takes members through joins, and keeps them out of unions and groups', async () => {
  const engine = await withDevices('memory');
  const wide = engine.from('t').filter(w.gt(5));
  expect(valuesIn(await wide.union(engine.from('t').limit(1)).select({ os }).toTable()).sort()).toEqual([
    [null],
    ['ios'],
  ]);
  expect(valuesIn(await wide.groupBy('s').aggregate({ function: 'count' }).select({ w }).toTable())).toEqual([[7]]);
  const get = (index: number, ...names: string[]) => p.fn('get_field', p.field(index), ...names.map(p.str));
  const t = p.read('t', `s:${DEVICE}`);
  const joined = p.join('LEFT', t, t, p.fn('equal', get(0, 'size', 'h'), p.fn('add', get(1, 'size', 'w'), p.i32(3))));
  const plan = p.plan(p.emit(p.project(joined, get(1, 'os')), 2), 'os');
  expect(
    valuesIn(await engine.execute(plan).toTable())
      .flat()
      .filter(Boolean),
  ).toEqual(['ios']);
});

it('finds a member by the name that the plan declares, also in a struct that it declares required', async () => {
  const engine = await withDevices('parquet');
  const first = (type: string, name: string) =>
    p.plan(p.emit(p.project(p.read('t', `s:${type}`), p.fn('get_field', p.field(0), p.str(name))), 1), 'x');
  const turned = first('struct?<size:struct?<h:i32?>,os:string?>', 'os');
  expect(await engine.explain(turned, { stage: 'optimized' })).toContain('s.os');
  expect(valuesIn(await engine.execute(turned).toTable()).flat()).toEqual(['ios', null, 'bsd', 'ios', null]);
  expect(await engine.explain(first('struct<os:string?>', 'os'), { stage: 'optimized' })).toContain('s.os');
  await expect(async () => engine.execute(first(DEVICE, 'OS')).toTable()).rejects.toThrow('names no field');
});

it('refuses a null struct where the plan promises a value of its member', async () => {
  const engine = await open();
  await engine.from(column('struct?<n:i32>', [[1], null])).write({ baseDir: 'mem://out', format: 'parquet' });
  await engine.register('t', { path: 'mem://out', schema: { s: 'struct?<n:i32>' } });
  const rel = p.project(p.read('t', 's:struct<n:i32>'), p.fn('get_field', p.field(0), p.str('n')));
  await expect(engine.execute(p.plan(p.emit(rel, 1), 'x')).toTable()).rejects.toThrow('a null in a column');
});

it('reads a member from files whose structs differ', async () => {
  const engine = await open();
  await engine.from(column('struct?<a:i32?,b:i64?>', [[1, 2n]])).write({ baseDir: 'mem://out/1', format: 'parquet' });
  await engine.from(column('struct?<b:i32?>', [[3], null])).write({ baseDir: 'mem://out/2', format: 'parquet' });
  for (const fragmentColumns of [false, true]) {
    await engine.register('t', {
      path: 'mem://out',
      partitioning: 'none',
      schema: { s: 'struct?<a:i32?,b:i64?>' },
      fragmentColumns,
    });
    const table = await engine
      .from('t')
      .select({ a: s.get('a'), b: s.get('b') })
      .toTable();
    expect(valuesIn(table)).toEqual([
      [1, 2n],
      [null, 3n],
      [null, null],
    ]);
  }
});

it("reads get_field on a map as the key's value", async () => {
  const engine = await open();
  const type = 'map?<string,i32?>';
  await engine.register('t', column(type, [[['a', 1]], [['b', 2]], null]));
  const rel = p.project(p.read('t', `s:${type}`), p.fn('get_field', p.field(0), p.str('b')));
  expect(valuesIn(await engine.execute(p.plan(p.emit(rel, 1), 'x')).toTable()).flat()).toEqual([null, 2, null]);
});

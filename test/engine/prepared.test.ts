import * as arrow from 'apache-arrow';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { Executor } from '../../src/engine/execution/executor.js';
import { Call } from '../../src/engine/statement/call.js';
import type { QueryResult } from '../../src/index.js';
import { scratchFolder } from '../cli/scratch-folder.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

beforeEach(() => {
  const spies = [vi.spyOn(Executor.prototype, 'compile'), vi.spyOn(Call.prototype, 'bindTo')];
  return () => spies.forEach((spy) => spy.mockRestore());
});

const compilations = () => vi.mocked(Executor.prototype.compile).mock.calls.length;
const rows = async (result: QueryResult) => rowsOf(await result.toTable());
const column = async (result: QueryResult) => (await rows(result)).flat();

const parameter = (parameterReference: number, type: string) => ({
  dynamicParameter: { parameterReference, type: p.type(type) },
});
const T = p.read('t', 'n:i32');
const below = p.filter(T, p.fn('lt', p.field(0), parameter(1, 'i32?')));
const BELOW = p.plan(below, 'n');
const select = (...expressions: p.Json[]) =>
  p.plan(p.project(p.virtual('', []), ...expressions), ...expressions.map((_, i) => `c${i}`));
const bound = (plan: p.Json, ...values: p.Json[]) => ({
  ...plan,
  parameterBindings: values.map(({ literal }) => ({ parameterAnchor: 1, value: literal })),
});

async function engineWithTable(count = 10, threads = 1) {
  const engine = await testEngine({ threads });
  await engine.register('t', numbers(count));
  return engine;
}

describe.each(['execute', 'prepare'])('parameters, by %s', (mode) => {
  async function run(plan: p.Json, options = {}) {
    const engine = await engineWithTable();
    return column(mode === 'execute' ? engine.execute(plan, options) : (await engine.prepare(plan)).execute(options));
  }

  it("come from the caller, or else from the plan's bindings", async () => {
    expect(await run(BELOW, { parameters: { 1: 2 } })).toEqual([0, 1]);
    expect(await run(bound(BELOW, p.i32(3)))).toEqual([0, 1, 2]);
    expect(await run(bound(BELOW, p.i32(3)), { parameters: new Map([[1, 1n]]) })).toEqual([0]);
    expect(await run(bound(BELOW, p.i32(3)), { parameters: { 1: null } })).toEqual([]);
    expect(await run(bound(BELOW, p.nullOf('i32?')))).toEqual([]);
  });

  it.each([
    ['i64', '-9007199254740993', '-9007199254740993'],
    ['decimal<5,2>', '1.500', '1.50'],
    ['decimal<38,2>', -(10n ** 30n), `-1${'0'.repeat(28)}.00`],
    ['fp64', '1.5', '1.5'],
    ['bool', 'true', 'true'],
    ['varchar<3>', 'é😀', 'é😀'],
    ['date', new Date('2024-02-29'), '2024-02-29'],
    ['date', '1969-12-31', '1969-12-31'],
  ])('take for %s the value %s', async (type, value, text) => {
    expect(await run(select(p.cast(parameter(7, type), 'string')), { parameters: { 7: value } })).toEqual([text]);
  });

  it('take lists, also as JSON', async () => {
    for (const value of [[1, '2'], '[1, 2]']) {
      const [list] = await run(select(parameter(0, 'list<i64>')), { parameters: [value] });
      expect([...list]).toEqual([1n, 2n]);
    }
  });

  it.each([
    ['i32', 1.5],
    ['i32', '1.5'],
    ['i32', null],
    ['i8', 128],
    ['decimal<5,2>', '1.005'],
    ['decimal<5,2>', '1000'],
    ['decimal<5,2>', 15],
    ['varchar<2>', 'abc'],
    ['date', new Date('2024-02-29T12:00Z')],
    ['date', '2024-02-29 12:00:00'],
    ['timestamp<0>', '2024-02-29 12:00:00.5'],
    ['list<i32>', '[1, true]'],
  ])('refuse for %s the value %s', async (type, value) => {
    await expect(run(select(parameter(7, type)), { parameters: { 7: value } })).rejects.toMatchObject({
      code: 'invalid_data',
      reason: 'wrong value for parameter 7',
      place: 'relations[0].root.input.project.expressions[0].dynamicParameter',
    });
  });

  it.each([
    ['parameter 1 has no value: found nothing, expected i32?', BELOW, {}],
    ['no such parameter: found a value for parameter 2, expected one of 1', BELOW, { 1: 1, 2: 1 }],
    ['found string, expected i32? (at parameterBindings[0].value)', bound(BELOW, p.str('3')), {}],
    ['parameter 1 is bound twice', bound(BELOW, p.i32(1), p.i32(2)), {}],
    ['parameter 1 has two types', select(parameter(1, 'i32'), parameter(1, 'i64')), { 1: 1 }],
  ])('fail with "%s"', async (message, plan, parameters) => {
    await expect(run(plan, { parameters })).rejects.toThrow(message);
  });

  const variable = (name: string, type: string) => ({
    executionContextVariable: { [name]: Object.values(p.type(type))[0] },
  });
  const CONTEXT = select(
    variable('currentTimestamp', 'timestamp_tz<0>'),
    variable('currentTimestamp', 'timestamp_tz<6>'),
    p.cast(variable('currentDate', 'date'), 'string'),
    variable('currentTimezone', 'string'),
  );

  it.each([
    [undefined, '2024-03-01'],
    ['America/Los_Angeles', '2024-02-29'],
    ['Asia/Kathmandu', '2024-03-01'],
  ])('include the context variables in the zone %s', async (timeZone, date) => {
    const now = new Date('2024-03-01T02:00:00.750Z');
    const expected = [now.getTime() - 750, now.getTime(), date, timeZone ?? 'UTC'];
    expect(await run(CONTEXT, { now, timeZone })).toEqual(expected);
  });

  it('refuse an unknown time zone', async () => {
    await expect(run(CONTEXT, { timeZone: 'Mars/Olympus' })).rejects.toThrow('IANA name');
  });
});

describe('a prepared plan', () => {
  it.each([1, 2])('compiles once for many runs at once, on %i threads', async (threads) => {
    const engine = await engineWithTable(50_000, threads);
    const prepared = await engine.prepare(p.plan(p.aggregate(below, [], p.measure('count')), 'rows'));
    expect(prepared).toMatchObject({ fields: [{ name: 'rows' }], parameters: [{ reference: 1, type: 'i32?' }] });
    const limits = [0, 7, 20_000, 49_999];
    const counts = await Promise.all(limits.map((limit) => column(prepared.execute({ parameters: { 1: limit } }))));
    expect(counts.flat()).toEqual(limits.map(BigInt));
    expect([compilations(), vi.mocked(Call.prototype.bindTo).mock.calls.length]).toEqual([1, 1]);
  });

  it('reads the clock for each run', async () => {
    const engine = await testEngine();
    const prepared = await engine.prepare(select({ executionContextVariable: { currentDate: {} } }));
    const on = (day: string) => {
      vi.setSystemTime(day);
      const result = prepared.execute();
      vi.useRealTimers();
      return column(result);
    };
    expect([await on('2020-01-01'), await on('2030-01-01')].flat()).toEqual(['2020', '2030'].map(Date.parse));
    expect(compilations()).toBe(1);
  });

  it('compiles again for each value of a parameter that must be a constant, and no other', async () => {
    const engine = await engineWithTable();
    const plan = p.plan({ fetch: { input: below, countExpr: parameter(2, 'i64') } }, 'n');
    const prepared = await engine.prepare(plan);
    const run = (limit: number, count: number) => column(prepared.execute({ parameters: { 1: limit, 2: count } }));
    expect([await run(9, 2), await run(9, 3), await run(1, 2)]).toEqual([[0, 1], [0, 1, 2], [0]]);
    expect(compilations()).toBe(2);
    await expect(run(9, -1)).rejects.toThrow('a number of rows is negative');
    await expect(column(prepared.execute({ parameters: { 1: 1 } }))).rejects.toThrow('parameter 2 has no value');
    expect(await engine.explain(plan)).toContain('n < $1');
  });

  it('follows a table that is registered again', async () => {
    const engine = await engineWithTable();
    const prepared = await engine.prepare(BELOW, { parameters: { 1: 2 } });
    const earlier = prepared.execute();
    await engine.register('t', arrow.tableFromArrays({ m: [0], n: BigInt64Array.of(-100_000n) }));
    expect([await column(prepared.execute()), await column(earlier)]).toEqual([[-100_000], [0, 1]]);
    await engine.register('other', numbers(1));
    await column(prepared.execute());
    expect(compilations()).toBe(2);
    await engine.register('t', { schema: numbers(0).schema, batches: () => numbers(3, 1).batches });
    expect([await column(prepared.execute()), await column(prepared.execute())]).toEqual([[1], [1]]);
    expect(compilations()).toBe(3);
  });

  it('follows files that change', async () => {
    const [engine, folder] = [await testEngine(), scratchFolder()];
    const source = 'examples/data/deliveries.parquet';
    copyFileSync(source, join(folder, 'a.parquet'));
    await engine.register('t', folder);
    const prepared = await engine.prepare(
      p.plan(p.aggregate(p.read('t', 'mill_id:i32?'), [], p.measure('count')), 'n'),
    );
    expect([await column(prepared.execute()), compilations()]).toEqual([[200n], 1]);
    copyFileSync(source, join(folder, 'b.parquet'));
    expect([await column(prepared.execute()), compilations()]).toEqual([[400n], 2]);
  });

  it('follows a function that is registered again', async () => {
    const engine = await testEngine();
    const define = (step: number) =>
      engine.registerFunction({
        name: 'bump',
        urn: 'extension:io.substrait:functions_arithmetic',
        args: ['i32'],
        returns: 'i32',
        apply: (n: number) => n + step,
      });
    define(1);
    const prepared = await engine.prepare(select(p.fn('bump', parameter(0, 'i32'))), { parameters: [1] });
    expect(await column(prepared.execute())).toEqual([2]);
    define(10);
    expect(await column(prepared.execute())).toEqual([11]);
  });

  it('reports a fault of the plan at once, and outlives a run that fails', async () => {
    const engine = await engineWithTable();
    await expect(engine.prepare(select(p.fn('not', parameter(1, 'i32'))))).rejects.toThrow('bool');
    const prepared = await engine.prepare(select(p.fn('divide', p.i32(6), parameter(0, 'i32'))));
    await expect(column(prepared.execute({ parameters: [0] }))).rejects.toMatchObject({ code: 'execution' });
    const aborted = prepared.execute({ parameters: [1], signal: AbortSignal.abort() });
    await expect(column(aborted)).rejects.toMatchObject({ code: 'cancelled' });
    expect(await column(prepared.execute({ parameters: [2] }))).toEqual([3]);
    await engine.close();
    await expect(column(prepared.execute({ parameters: [2] }))).rejects.toThrow('the engine is closed');
  });
});

it('is strict for an engine or for one call', async () => {
  const plan = p.plan(p.read('t', 'N:i32'), 'n');
  const [lenient, strict] = [await testEngine(), await testEngine({ threads: 1, strict: true })];
  for (const engine of [lenient, strict]) await engine.register('t', numbers(1));
  await expect(column(lenient.execute(plan, { strict: true }))).rejects.toMatchObject({ code: 'invalid_plan' });
  await expect(strict.prepare(plan)).rejects.toMatchObject({ code: 'invalid_plan' });
  await expect(strict.check(plan)).rejects.toMatchObject({ code: 'invalid_plan' });
  expect([await column(lenient.execute(plan)), await column(strict.execute(plan, { strict: false }))]).toEqual([
    [0],
    [0],
  ]);
});

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { RecordBatch, type Table } from 'apache-arrow';
import { declare, field, type Progress, type Trace } from 'millrace';
import { failure, firstColumn, openEngine, rows } from '../support/engines.js';
import * as plans from '../support/plans.js';
import { ABOVE, CONTEXT, DEPARTING, NUMBERS, QUOTIENTS, TWO_ROOTS } from '../support/plans.js';
import { counted, numbers, range } from '../support/tables.js';
import { rowsOf } from '../support/values.js';

const engine = await openEngine();
await engine.register('numbers', numbers(1, 2, 3));

describe('execute', () => {
  it('takes a plan in each form', async () => {
    const text = JSON.stringify(QUOTIENTS);
    const flow = engine.from('numbers').select({ quotient: field('n').mul(0).add(12).div(field('n')) });
    const forms = [QUOTIENTS, text, Buffer.from(text), await engine.toSubstrait(text), flow, flow.declaration];
    for (const plan of forms) {
      assert.deepEqual(await firstColumn(engine.execute(plan)), [12, 6, 4]);
      assert.deepEqual((await engine.execute(plan).schema()).names, ['quotient']);
      assert.deepEqual((await engine.check(plan)).fields[0].type, 'i32?');
      assert.ok((await engine.explain(plan)).includes('numbers'));
      assert.deepEqual(await firstColumn(engine.execute(await engine.toSubstrait(plan))), [12, 6, 4]);
    }
  });

  it("gives the user's own RecordBatch class, in source order on workers", async () => {
    const parallel = await openEngine({ threads: 2 });
    await parallel.load('numbers', range(0, 400_000));
    let next = 0;
    for await (const batch of parallel.execute(ABOVE, { parameters: { 1: -1 } })) {
      assert.ok(batch instanceof RecordBatch);
      assert.ok(
        batch
          .getChildAt(0)!
          .toArray()
          .every((n: number) => n === next++),
      );
    }
    assert.equal(next, 400_000);
  });

  it('takes parameters as an object, an array or a Map', async () => {
    for (const parameters of [{ 1: 1 }, [undefined, 1n], new Map([[1, '1']])]) {
      assert.deepEqual(await firstColumn(engine.execute(ABOVE, { parameters })), [2, 3]);
    }
    assert.deepEqual(await rows(engine.execute(ABOVE, { parameters: { 1: null } })), []);
    await failure(engine.execute(ABOVE).toTable(), 'invalid_plan');
    await failure(engine.execute(ABOVE, { parameters: { 1: 1, 2: 1 } }).toTable(), 'invalid_plan');
    await failure(engine.execute(ABOVE, { parameters: { 1: 1.5 } }).toTable(), 'invalid_data');
  });

  it("takes the time, and a call's zone over the engine's", async () => {
    const now = new Date('1970-01-10T20:00:00Z');
    const tokyo = await openEngine({ timeZone: 'Asia/Tokyo' });
    await tokyo.register('numbers', numbers(1));
    assert.deepEqual((await rows(engine.execute(CONTEXT, { now })))[0], ['UTC', 9]);
    assert.deepEqual(await rows(tokyo.execute(CONTEXT, { now })), [['Asia/Tokyo', 10]]);
    assert.deepEqual(await rows(tokyo.execute(CONTEXT, { now, timeZone: 'Europe/Oslo' })), [['Europe/Oslo', 9]]);
  });

  it("takes a call's strict over the engine's", async () => {
    const strict = await openEngine({ strict: true });
    assert.deepEqual(await firstColumn(engine.execute(DEPARTING)), [12, 6, 4]);
    await failure(engine.execute(DEPARTING, { strict: true }).toTable(), 'invalid_plan');
    await failure(strict.check(DEPARTING), 'invalid_plan');
    assert.ok((await strict.check(DEPARTING, { strict: false })).adaptations.length > 0);
  });

  it('runs the chosen root', async () => {
    assert.deepEqual(await firstColumn(engine.execute(TWO_ROOTS, { root: 0 })), [1, 2, 3]);
    assert.deepEqual(await firstColumn(engine.execute(TWO_ROOTS, { root: 1 })), [12, 6, 4]);
  });
});

const prepared = await engine.prepare(NUMBERS);
type Watchers = { signal?: AbortSignal; onProgress?(progress: Progress): void; onTrace?(trace: Trace): void };
const RUNS: Record<string, (options: Watchers) => Promise<Table>> = {
  'a plan': (options) => engine.execute(NUMBERS, options).toTable(),
  'a prepared plan': (options) => prepared.execute(options).toTable(),
  'an executed flow': (options) => engine.execute(engine.from('numbers'), options).toTable(),
  'a declaration': (options) => engine.plan(declare('source', { table: 'numbers' }), options).toTable(),
  'a flow': (options) => engine.from('numbers').toTable(options),
};

for (const [name, run] of Object.entries(RUNS)) {
  it(`${name} reports progress and one trace, and obeys its signal`, async () => {
    const [reports, traces]: [Progress[], Trace[]] = [[], []];
    await run({ onProgress: (progress) => reports.push(progress), onTrace: (trace) => traces.push(trace) });
    assert.deepEqual([reports.at(-1)?.rows, reports.at(-1)?.totalRows, traces.length], [3, 3, 1]);
    assert.ok(traces[0].traceEvents.some(({ ph, ts, dur }) => ph === 'X' && ts >= 0 && dur! >= 0));
    const reason = new Error('enough');
    assert.equal((await failure(run({ signal: AbortSignal.abort(reason) }), 'cancelled')).cause, reason);
  });
}

describe('prepare', () => {
  it('describes the plan, and runs it many times at once', async () => {
    const above = await engine.prepare(ABOVE, { parameters: { 1: 2 } });
    assert.deepEqual(
      [above.fields[0].name, above.parameters[0].reference, above.parameters[0].type, above.adaptations],
      ['n', 1, 'i32?', []],
    );
    const results = [above.execute(), above.execute({ parameters: { 1: 0 } }), above.execute({ parameters: { 1: 1 } })];
    assert.deepEqual(await Promise.all(results.map(firstColumn)), [[3], [1, 2, 3], [2, 3]]);
  });

  it('reads the tables as they are at each run', async () => {
    const own = await openEngine();
    await failure(own.prepare(NUMBERS), 'invalid_plan');
    await own.register('numbers', numbers(1));
    const all = await own.prepare(NUMBERS);
    const before = all.execute();
    await own.register('numbers', numbers(2));
    assert.deepEqual([await firstColumn(before), await firstColumn(all.execute())], [[1], [2]]);
  });
});

describe('evaluate', () => {
  const { version, extensionUrns, extensions } = NUMBERS;
  const message = (referred: plans.Message): plans.Message => ({
    ...{ version, extensionUrns, extensions },
    baseSchema: plans.schema({ n: plans.I32 }),
    referredExpr: [{ outputNames: ['out'], ...referred }],
  });
  const input = numbers(1, 5);

  it('gives a row for each row of any input', async () => {
    const large = message({ expression: plans.scalar('gt', plans.BOOL, plans.column(0), { literal: { i32: 2 } }) });
    for (const each of [input, input.batches[0], input.batches, counted(input).source]) {
      assert.deepEqual(await firstColumn(engine.evaluate(large, each)), [false, true]);
    }
  });

  it('gives one row for measures', async () => {
    const measure = { functionReference: plans.anchorOf('sum'), phase: 3, arguments: [{ value: plans.column(0) }] };
    const table = await engine.evaluate(message({ measure }), input).toTable();
    assert.deepEqual([table.schema.names, rowsOf(table)], [['out'], [[6n]]]);
  });
});

describe('without data', async () => {
  const empty = await openEngine();

  it('a plan is checked', async () => {
    const { fields, parameters, adaptations } = await empty.check(ABOVE);
    assert.deepEqual(
      [fields.map(({ name, type }) => [name, type]), parameters.map(({ reference }) => reference), adaptations],
      [[['n', 'i32?']], [1], []],
    );
  });

  it('a plan is explained at each stage, in each format', async () => {
    for (const stage of ['checked', 'optimized', 'pipelines', 'code'] as const) {
      const report = JSON.parse(await empty.explain(ABOVE, { stage, format: 'json' }));
      assert.deepEqual([report.plan.columns[0].name, report.plan.columns[0].type], ['n', 'i32?']);
      assert.equal(Array.isArray(report.rules) && Array.isArray(report.pipelines), stage !== 'checked');
      assert.equal(typeof report.code === 'string', stage === 'code');
    }
    assert.match(await empty.explain(ABOVE, { format: 'svg' }), /<svg[^]*numbers[^]*<\/svg>/);
  });

  it('a plan is exported, with its parameter open or given', async () => {
    const open = await empty.toSubstrait(ABOVE, { format: 'json' });
    const given = await empty.toSubstrait(ABOVE, { format: 'binary', optimize: true, parameters: { 1: 2 } });
    assert.ok(JSON.parse(open).relations && given instanceof Uint8Array);
    assert.deepEqual(await firstColumn(engine.execute(open, { strict: true, parameters: { 1: 1 } })), [2, 3]);
    assert.deepEqual(await firstColumn(engine.execute(given, { strict: true })), [3]);
  });
});

it('explain measures a run', async () => {
  for (const plan of [QUOTIENTS, engine.from('numbers')]) {
    const traces: Trace[] = [];
    const text = await engine.explain(plan, { analyze: true, format: 'json', onTrace: (trace) => traces.push(trace) });
    const { plan: root, run, pipelines } = JSON.parse(text);
    assert.deepEqual([root.actualRows, run.spilledBytes, traces.length], [3, 0, 1]);
    assert.ok(run.milliseconds >= 0 && run.peakBytes >= 0 && pipelines[0].steps.length > 0);
  }
});

it('an idle engine lets the process end', () => {
  const program = `
    import { createEngine } from 'millrace';
    import { range } from './support/tables.js';
    const engine = await createEngine({ threads: 2 });
    const table = await engine.from(range(0, 1e6)).aggregate({ function: 'sum', target: 'n' }).toTable();
    console.log(String(table.getChildAt(0).get(0)));`;
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { timeout: 120_000 });
  assert.deepEqual([status, String(stdout)], [0, '499999500000\n']);
});

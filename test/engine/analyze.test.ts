import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { field } from '../../src/index.js';
import { scratchFolder } from '../cli/scratch-folder.js';
import { endlessNumbers, numbers, testEngine } from '../support/engines.js';

const ROWS = 400_000;
const column = (at) => Int32Array.from({ length: ROWS }, (_, i) => at(i));
const facts = arrow.tableFromArrays({ id: column((i) => i), key: column((i) => i % 1000) });

const analyze = async (engine, { declaration }, options = {}) =>
  JSON.parse(await engine.explain(declaration, { analyze: true, format: 'json', ...options }));

/** From the root down, without the projections. */
const countsOf = ({ kind, actualRows, inputs }) => [
  ...(kind === 'project' ? [] : [`${kind} ${actualRows}`]),
  ...inputs.flatMap(countsOf),
];

describe.each([1, 2])('analyze at %i threads', (threads) => {
  it("counts each node's own rows, whatever a later join would have dropped early", async () => {
    const engine = await testEngine({ threads });
    const flow = engine
      .from(facts)
      .filter(field('id').lt(300_000))
      .join(engine.from(numbers(10)), { leftKeys: 'key', rightKeys: 'n' })
      .groupBy('key')
      .aggregate({ function: 'count' })
      .orderBy('key');
    const { plan, pipelines, run } = await analyze(engine, flow);
    expect(countsOf(plan)).toEqual([
      'order_by 10',
      'aggregate 10',
      'join 3000',
      'filter 300000',
      'scan 400000',
      'scan 10',
    ]);
    expect(plan.estimatedRows).toBeGreaterThan(0);
    expect(pipelines.map(({ milliseconds }) => milliseconds > 0)).toEqual([true, true, true, true]);
    expect(run.spilledBytes).toBe(0);
    const busy = pipelines.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
    expect(busy).toBeLessThanOrEqual(run.milliseconds * (threads === 1 ? 1 : threads + 1));
  });

  it('counts once the rows of a join that is suspended many times', async () => {
    const engine = await testEngine({ threads });
    const same = (name) => engine.from(arrow.tableFromArrays({ [name]: new Int32Array(1500) }));
    const pairs = same('x').join(same('y'), { leftKeys: 'x', rightKeys: 'y' });
    expect(countsOf((await analyze(engine, pairs)).plan)).toEqual(['join 2250000', 'scan 1500', 'scan 1500']);
  });

  it('gives the peak of memory', async () => {
    const engine = await testEngine({ threads });
    const sorted = await analyze(engine, engine.from(facts).orderBy('key'));
    // A sort holds a row and a 16-byte entry for each input row.
    expect(sorted.run.peakBytes).toBeGreaterThan(24 * ROWS);
    expect(sorted.run.peakBytes).toBeLessThan(128 * ROWS);
    expect((await analyze(engine, engine.from(facts))).run.peakBytes).toBeLessThan(sorted.run.peakBytes / 4);
  });

  it('follows a run that spills', async () => {
    const memoryLimit = 12 * 2 ** 20;
    const engine = await testEngine({ threads, memoryLimit, spillFolder: scratchFolder() });
    const groups = engine.from(facts).groupBy('id').aggregate({ function: 'sum', target: 'key', name: 'own' });
    const flow = engine.from(facts).filter(field('key').lt(900)).join(groups, { on: 'id' }).orderBy('own');
    const traces = [];
    const { plan, pipelines, run } = await analyze(engine, flow, { onTrace: (trace) => traces.push(trace) });
    expect(countsOf(plan).sort()).toEqual([
      'aggregate 400000',
      'filter 360000',
      'join 360000',
      'order_by 360000',
      'scan 400000',
      'scan 400000',
    ]);
    expect(run.spilledBytes).toBeGreaterThan(4 * ROWS);
    expect(run.peakBytes).toBeGreaterThan(2 ** 20);
    expect(run.peakBytes).toBeLessThan(2 * memoryLimit);
    for (const { milliseconds } of pipelines) expect(milliseconds).toBeGreaterThan(0);
    expect(traces.map(({ traceEvents }) => traceEvents.some(({ name }) => /^part \d+.*scan spool/.test(name)))).toEqual(
      [true],
    );
  });
});

it('counts up to a limit, and closes the source', async () => {
  const [engine, source] = [await testEngine(), endlessNumbers()];
  await engine.register('t', source);
  const { plan } = await analyze(engine, engine.from('t').limit(25_000));
  expect([plan.kind, plan.actualRows, plan.pipelines, source.closed]).toEqual(['fetch', 25_000, [1], true]);
  expect(plan.inputs[0].actualRows).toBeGreaterThanOrEqual(25_000);
});

it('reads a stream once, and writes what it measured', async () => {
  const engine = await testEngine();
  const { schema, batches } = numbers(100);
  const { declaration } = engine.from({ schema, batches: batches.values() }).filter(field('n').lt(7));
  expect((await engine.explain(declaration, { analyze: true })).split('\n')).toEqual([
    expect.stringMatching(/^filter n < 7 {2}\(7 rows, est\. ~\d+\)$/),
    expect.stringMatching(/^ {2}scan source \[n\] {2}\(100 rows, est\. ~\d+\)$/),
    '',
    'pipelines:',
    expect.stringMatching(/^1: scan source -> filter -> result {2}\([\d.]+ ms\)$/),
    '',
    expect.stringMatching(/^time [\d.]+ ms, peak memory [\d.]+ KiB, spilled 0 B$/),
    '',
  ]);
});

it('stops at its signal', async () => {
  const [engine, source] = [await testEngine(), endlessNumbers()];
  await engine.register('t', source);
  const analysis = analyze(engine, engine.from('t'), { signal: AbortSignal.timeout(30) });
  await expect(analysis).rejects.toMatchObject({ code: 'cancelled' });
  expect(source.closed).toBe(source.pulled > 0);
});

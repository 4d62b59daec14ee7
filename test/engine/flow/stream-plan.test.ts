import { describe, expect, it } from 'vitest';
import { type Declaration, declare, field, sequence } from '../../../src/index.js';
import { endlessNumbers, numbers, rowsOf, settledCount, testEngine } from '../../support/engines.js';
import { deferred, passThrough } from '../../support/test-nodes.js';

const BATCH_BYTES = 40_000;
const PATIENT = { timeout: 30_000 };
const from = ({ schema, batches }: ReturnType<typeof endlessNumbers>) => declare('source', { schema, batches });
const five = declare('source', { table: numbers(5) });

describe.each([1, 2])('on %i threads', (threads) => {
  it('stops pulling within the threshold, and goes on below the other', async () => {
    const source = endlessNumbers();
    const sink = declare('sink', { pauseAbove: 20 * BATCH_BYTES, resumeBelow: 10 * BATCH_BYTES }, from(source));
    const plan = (await testEngine({ threads })).plan(sink).start();
    await expect.poll(() => source.pulled, PATIENT).toBeGreaterThanOrEqual(20);
    const paused = await settledCount(() => source.pulled);
    // Each task in flight holds one more batch.
    expect(paused).toBeLessThanOrEqual(20 + 4 * threads);
    const batches = plan[Symbol.asyncIterator]();
    const read = async (rows: number) => {
      while (rows > 0) rows -= (await batches.next()).value.numRows;
    };
    await read(50_000);
    expect(await settledCount(() => source.pulled)).toBe(paused);
    await read(70_000);
    await expect.poll(() => source.pulled, PATIENT).toBeGreaterThan(paused);
    await plan.stop();
  });

  it('ends when stopped while paused', async () => {
    const source = endlessNumbers();
    const plan = (await testEngine({ threads })).plan(from(source)).start();
    // 26 batches fill the default buffer.
    await expect.poll(() => source.pulled, PATIENT).toBeGreaterThanOrEqual(26);
    await settledCount(() => source.pulled);
    void plan.stop();
    await plan.finished;
    expect(source.closed).toBe(true);
    await expect(plan.toTable()).rejects.toMatchObject({ code: 'cancelled' });
  });

  describe.each<[string, (input: Declaration) => Declaration]>([
    ['directly', (input) => input],
    ['through a custom node', (input) => passThrough(undefined, [input])],
  ])('closes the source before it settles, %s,', (_, wrap) => {
    it('on leaving the loop', async () => {
      const source = endlessNumbers();
      const plan = (await testEngine({ threads })).plan(wrap(from(source)));
      let first;
      for await (first of plan) break;
      expect(source.closed).toBe(true);
      await plan.finished;
      expect(first!.getChildAt(0)!.get(7)).toBe(7);
    });

    it('on a satisfied limit', async () => {
      const source = endlessNumbers();
      const plan = (await testEngine({ threads })).plan(declare('fetch', { offset: 2, count: 2 }, wrap(from(source))));
      await plan.start().finished;
      expect(source.closed).toBe(true);
      expect(rowsOf(await plan.toTable())).toEqual([[2], [3]]);
    });

    it('on an abort', async () => {
      const [source, controller] = [endlessNumbers(), new AbortController()];
      const plan = (await testEngine({ threads })).plan(wrap(from(source)), { signal: controller.signal });
      const reading = async () => {
        for await (const batch of plan) controller.abort(batch.numRows > 0 && 'enough');
      };
      await expect(reading()).rejects.toMatchObject({ code: 'cancelled', cause: 'enough' });
      expect(source.closed).toBe(true);
      await expect(plan.finished).rejects.toMatchObject({ code: 'cancelled' });
    });

    it('on an error', async () => {
      const source = endlessNumbers();
      const failing = declare('project', { expressions: [field('n').div(field('n').sub(25_000))] }, wrap(from(source)));
      const plan = (await testEngine({ threads })).plan(failing);
      await expect(plan.start().finished).rejects.toMatchObject({ code: 'execution' });
      expect(source.closed).toBe(true);
      await expect(plan.toTable()).rejects.toMatchObject({ code: 'execution' });
    });

    it('when the engine closes', async () => {
      const [source, engine] = [endlessNumbers(), await testEngine({ threads })];
      const plan = engine.plan(wrap(from(source)));
      await plan[Symbol.asyncIterator]().next();
      await engine.close();
      expect(source.closed).toBe(true);
      await expect(plan.finished).rejects.toThrow('the engine is closed');
    });
  });

  it('lets a slow consume hold its input back, and waits for it and for finish', async () => {
    const [source, entered, gate, finishing] = [endlessNumbers(), deferred(), deferred(), deferred()];
    const seen: number[] = [];
    const events: string[] = [];
    const sink = declare('consuming_sink', {
      async consume(batch) {
        entered.resolve();
        await gate.promise;
        for (const n of batch.getChildAt(0)!) seen.push(n);
      },
      async finish() {
        events.push(`finish after ${seen.length}`);
        await finishing.promise;
      },
    });
    const plan = (await testEngine({ threads })).plan(sequence(from(source), declare('fetch', { count: 3e5 }), sink));
    void plan.start().finished.then(() => events.push('finished'));
    await entered.promise;
    expect(await settledCount(() => source.pulled)).toBeLessThanOrEqual(8 * threads);
    gate.resolve();
    await expect.poll(() => events, PATIENT).toEqual(['finish after 300000']);
    finishing.resolve();
    await plan.finished;
    expect(events.at(-1)).toBe('finished');
    expect(seen.every((n, i) => n === i)).toBe(true);
  });

  it('waits for a running consume when stopped, and does not call finish', async () => {
    const [entered, events] = [deferred(), [] as string[]];
    const sink = declare('consuming_sink', {
      async consume(_, { signal }) {
        entered.resolve();
        await new Promise((resolve) => signal.addEventListener('abort', () => setTimeout(resolve, 20)));
        events.push('consumed');
      },
      finish: () => events.push('finish'),
    });
    const plan = (await testEngine({ threads })).plan(sequence(from(endlessNumbers()), sink)).start();
    await entered.promise;
    await plan.stop();
    expect(events).toEqual(['consumed']);
  });

  it("gives back consume's own error", async () => {
    const [source, error] = [endlessNumbers(), new Error('the disk is full')];
    const sink = declare('consuming_sink', { consume: () => Promise.reject(error) }, from(source));
    await expect((await testEngine({ threads })).plan(sink).start().finished).rejects.toBe(error);
    expect(source.closed).toBe(true);
  });

  it('collects a table in order with no reader', async () => {
    const limited = declare('fetch', { count: 1e6 }, from(endlessNumbers()));
    const plan = (await testEngine({ threads })).plan(declare('table_sink', {}, limited));
    await plan.start().finished;
    const values: Int32Array = (await plan.toTable()).getChildAt(0)!.toArray();
    expect([values.length, values.every((n, i) => n === i)]).toEqual([1e6, true]);
  });
});

it('sorts and selects in a sink', async () => {
  const engine = await testEngine();
  const sortKeys = [field('n').desc()];
  const values = async (sink: Declaration) => rowsOf(await engine.execute(sink).toTable()).flat();
  expect(await values(declare('order_by_sink', { sortKeys, pauseAbove: 0 }, five))).toEqual([4, 3, 2, 1, 0]);
  expect(await values(declare('select_k_sink', { sortKeys, k: 2 }, five))).toEqual([4, 3]);
});

it('validates, prints, checks and explains without reading', async () => {
  const [engine, source] = [await testEngine(), endlessNumbers()];
  const filter = declare('filter', { filterExpression: field('n').gt(1) }, { ...from(source), label: 'counter' });
  const plan = engine.plan(filter);
  expect((await plan.validate()).names).toEqual(['n']);
  expect((await plan.print()).split('\n')).toEqual([
    'sink -> (n: i32?)',
    '  filter n > 1 -> (n: i32?)',
    '    source "counter" -> (n: i32?)',
    '',
  ]);
  expect((await engine.check(filter)).fields).toEqual([{ name: 'n', type: 'i32?' }]);
  expect(await engine.explain(filter)).toContain('counter');
  expect(source.pulled).toBe(0);
});

it.each<[unknown, RegExp]>([
  [declare('sink', {}, null as never), /expected a declaration/],
  [null, /found null, expected an object/],
  [declare('sink', {}), /wrong number of inputs: found 0, expected 1 \(at sink\)/],
  [declare('sink', { pauseAbove: -1 }, five), /at sink, pauseAbove/],
  [declare('sink', { pauseAbove: 5, resumeBelow: 6 }, five), /expected at most 5/],
  [declare('sink', { pauseabove: 5 } as never, five), /did you mean "pauseAbove"/],
  [declare('consuming_sink', {} as never, five), /at consuming_sink, consume/],
  [declare('fetch', {}, declare('sink', {}, five)), /only be the last node/],
])('refuses a wrong sink: %#', async (declaration, message) => {
  const plan = (await testEngine()).plan(declaration as Declaration);
  await expect(plan.validate()).rejects.toThrow(message);
  await expect(plan.finished).rejects.toThrow(message);
});

it('is read once, and not at all behind a consuming sink', async () => {
  const engine = await testEngine();
  const plan = engine.plan(five);
  await plan.toTable();
  await expect(plan[Symbol.asyncIterator]().next()).rejects.toThrow('only once');
  const consuming = engine.plan(declare('consuming_sink', { consume() {} }, five));
  await expect(consuming.toTable()).rejects.toThrow('has no batches to read');
});

it('fails on a closed engine, and on a signal that has aborted', async () => {
  const engine = await testEngine();
  await expect(engine.plan(five, { signal: AbortSignal.abort() }).toTable()).rejects.toThrow('cancelled');
  await engine.close();
  const plan = engine.plan(five).start();
  await expect(plan.finished).rejects.toThrow('the engine is closed');
  await expect(plan.toTable()).rejects.toThrow('the engine is closed');
});

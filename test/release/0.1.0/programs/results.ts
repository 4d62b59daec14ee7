// When a query starts, which tables it sees and how it ends.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { declare, type Engine, field, type QueryResult } from 'millrace';
import { failsWith, failure, firstColumn, openEngine } from '../support/engines.js';
import { NUMBERS } from '../support/plans.js';
import { counted, type Counted, numbers } from '../support/tables.js';

async function over(times: number): Promise<[Engine, Counted]> {
  const [engine, counts] = [await openEngine(), counted(numbers(1, 2), times)];
  await engine.register('numbers', counts.source);
  return [engine, counts];
}

const RESULTS: Record<string, (engine: Engine, signal?: AbortSignal) => QueryResult | Promise<QueryResult>> = {
  'a plan': (engine, signal) => engine.execute(NUMBERS, { signal }),
  'a prepared plan': async (engine, signal) => (await engine.prepare(NUMBERS)).execute({ signal }),
  'a flow': (engine, signal) => engine.execute(engine.from('numbers'), { signal }),
};

for (const [name, resultOf] of Object.entries(RESULTS)) {
  describe(`the result of ${name}`, () => {
    it('reads nothing until its rows are asked for, and gives them once', async () => {
      const [engine, counts] = await over(1);
      const result = await resultOf(engine);
      assert.deepEqual((await result.schema()).names, ['n']);
      await sleep(10);
      assert.equal(counts.opened, 0);
      const read = async (): Promise<number> => {
        let count = 0;
        for await (const batch of result) count += batch.numRows;
        return count;
      };
      assert.equal(await read(), 2);
      await assert.rejects(read());
      await assert.rejects(result.toTable());
      assert.deepEqual([counts.opened, counts.closed, (await result.schema()).names], [1, 1, ['n']]);
    });

    it('sees the tables as they were at the call', async () => {
      const [engine] = await over(1);
      const result = await resultOf(engine);
      await engine.register('numbers', numbers(9));
      const later = await resultOf(engine);
      await engine.unregister('numbers');
      assert.deepEqual([await firstColumn(result), await firstColumn(later)], [[1, 2], [9]]);
    });

    it('closes its source when the loop is left', async () => {
      const [engine, counts] = await over(Infinity);
      for await (const batch of await resultOf(engine)) if (batch.numRows > 0) break;
      assert.equal(counts.closed, 1);
    });

    it('is cancelled by its signal, and by closing the engine', async () => {
      const [engine, counts] = await over(Infinity);
      const controller = new AbortController();
      const drain = async (result: QueryResult, end: () => unknown): Promise<void> => {
        for await (const batch of result) if (batch.numRows > 0) void end();
      };
      await failure(
        drain(await resultOf(engine, controller.signal), () => controller.abort()),
        'cancelled',
      );
      assert.equal(counts.closed, 1);
      await failure(
        drain(await resultOf(engine), () => engine.close()),
        'cancelled',
      );
    });

    it("fails with its source's own error", async () => {
      const [engine, own] = [await openEngine(), new Error('the source broke')];
      const { schema, batches } = numbers(1);
      async function* breaking(): AsyncGenerator<(typeof batches)[0]> {
        yield* batches;
        throw own;
      }
      await engine.register('numbers', { schema, batches: breaking });
      await failsWith((await resultOf(engine)).toTable(), own);
    });
  });
}

it('a table that is replaced just after a call does not reach it', async () => {
  const engine = await openEngine();
  await engine.register('numbers', numbers(1));
  const [prepared, flow] = [await engine.prepare(NUMBERS), engine.from('numbers')];
  const queries = [engine.execute(NUMBERS), prepared.execute(), engine.execute(flow), flow.plan()];
  await engine.register('numbers', numbers(2));
  for (const query of queries) assert.deepEqual(await firstColumn(query), [1]);
});

it('a bad plan fails its reader, and nobody if it has none', async () => {
  const engine = await openEngine();
  for (const plan of ['{', Uint8Array.of(255), NUMBERS, engine.from('nowhere')]) {
    engine.execute(plan);
    await failure(engine.execute(plan).schema(), 'invalid_plan');
    await failure(engine.execute(plan).toTable(), 'invalid_plan');
  }
});

it('a closed engine runs nothing, and can be closed again', async () => {
  const [engine] = await over(1);
  await engine.close();
  await engine.close();
  await failure(engine.execute(NUMBERS).toTable(), 'cancelled');
  await failure(engine.from('mills').toTable(), 'cancelled');
});

describe('a flow', () => {
  it('makes a new plan for each run, over the tables of that moment', async () => {
    const engine = await openEngine();
    const flow = engine.from('numbers');
    await engine.register('numbers', numbers(1));
    const plan = flow.plan();
    await engine.register('numbers', numbers(2));
    assert.deepEqual([await firstColumn(plan), await firstColumn(flow), await firstColumn(flow)], [[1], [2], [2]]);
    const seen = [];
    for await (const batch of flow) seen.push(batch.get(0)!.n);
    assert.deepEqual(seen, [2]);
  });

  it('stops its source at a limit', async () => {
    const [engine, counts] = await over(Infinity);
    assert.deepEqual(await firstColumn(engine.from('numbers').limit(3)), [1, 2, 1]);
    assert.equal(counts.closed, 1);
  });
});

describe('a stream plan', () => {
  it('validates and prints without starting', async () => {
    const [engine, counts] = await over(1);
    const plan = engine.from('numbers').filter(field('n').gt(1)).label('the large').plan();
    const finished = plan.finished.then(() => counts.closed);
    assert.deepEqual((await plan.validate()).names, ['n']);
    assert.ok((await plan.print()).includes('the large'));
    assert.equal(counts.opened, 0);
    assert.equal(plan.start().start(), plan);
    assert.deepEqual([await firstColumn(plan), await finished, counts.opened], [[2], 1, 1]);
  });

  it('ends a loop without failing when it is stopped', async () => {
    const [engine, counts] = await over(Infinity);
    const plan = engine.from('numbers').plan();
    for await (const batch of plan) if (batch.numRows > 0) await plan.stop();
    await plan.finished;
    assert.equal(counts.closed, 1);
  });

  it('gives no table once it is stopped', async () => {
    const [engine] = await over(Infinity);
    const plan = engine.from('numbers').plan();
    await Promise.all([failure(plan.toTable(), 'cancelled'), plan.stop(), plan.finished]);
  });

  it('fails `finished` with the error of its reader, and never `stop`', async () => {
    const engine = await openEngine();
    const plan = engine.from('mills').select('nothing').plan();
    assert.equal(await failure(plan.validate(), 'invalid_plan'), await failure(plan.finished, 'invalid_plan'));
    await plan.stop();
  });

  it('waits for its reader when the sink is full', async () => {
    const [engine, counts] = await over(2000);
    const plan = engine
      .from('numbers')
      .through(declare('sink', { pauseAbove: 2048, resumeBelow: 1024 }))
      .plan();
    plan.start();
    for (let given = -1; counts.given === 0 || counts.given > given; await sleep(50)) given = counts.given;
    assert.ok(counts.given < 500, `${counts.given}`);
    assert.equal((await plan.toTable()).numRows, 4000);
  });
});

import { describe, expect, it, onTestFinished } from 'vitest';
import { createEngineOn } from '../../src/engine/engine.js';
import { abandonHeap, lockHeap, unlockHeap } from '../../src/runtime/memory/heap-lock.js';
import { settledCount } from '../support/engines.js';
import { valuesOf, watchedPlatform, watchedSource, WORKLOADS, workloadTable } from '../support/faults.js';

const { plan, expected } = WORKLOADS.aggregate;

async function setUp(watch = watchedPlatform(), platform = watch.platform) {
  const source = watchedSource(workloadTable);
  const engine = createEngineOn(platform, { threads: 2 });
  onTestFinished(() => engine.close());
  await engine.register('t', source);
  const run = (chosen = plan, signal?: AbortSignal) => engine.execute(chosen, { signal }).toTable().then(valuesOf);
  const killAll = () => Promise.all([...watch.alive].map((worker) => worker.terminate()));
  return { watch, source, engine, run, killAll };
}

describe('a worker that dies', () => {
  it('while idle, or between the tasks of a query, fails nothing', async () => {
    const { watch, source, run, killAll } = await setUp();
    let messages = 0;
    watch.onMessage = (_, { kind }) => (messages += Number(kind === 'start') - Number(kind === 'done'));
    source.onBatch = async (index) => {
      if (index !== 2) return;
      await expect.poll(() => messages).toBe(0);
      expect(await killAll()).not.toEqual([]);
    };
    expect(await run()).toEqual(expected);
    source.onBatch = undefined;
    await killAll();
    expect(await run()).toEqual(expected);
  });

  it("with the allocator's lock leaves no other spinning", async () => {
    const { watch, source, run } = await setUp();
    let opened = 0;
    watch.onMessage = (worker, { kind, memory }) => {
      if (kind !== 'open' || ++opened !== 1) return;
      expect(lockHeap(new Uint32Array(memory.buffer))).toBe(true);
      source.onBatch = (index) => index === 3 && settledCount(() => opened).then(() => worker.terminate());
    };
    await expect(run()).rejects.toThrow('a worker thread died');
    source.onBatch = undefined;
    expect(await run()).toEqual(expected);
  });

  it('before it has started, or that cannot start, fails the query that needed it', async () => {
    const watch = watchedPlatform();
    let spawn = (): ReturnType<typeof watch.platform.spawnWorker> => {
      throw new Error('no threads left');
    };
    const { run } = await setUp(watch, { ...watch.platform, spawnWorker: () => spawn() });
    await expect(run()).rejects.toMatchObject({
      code: 'execution',
      message: expect.stringContaining('no threads left'),
    });
    spawn = () => {
      const worker = watch.platform.spawnWorker();
      void worker.terminate();
      return worker;
    };
    await expect(run()).rejects.toThrow('a worker thread died');
    spawn = watch.platform.spawnWorker;
    expect(await run()).toEqual(expected);
  });
});

it('concurrent queries see neither the rows nor the cancellation of the others', async () => {
  const { watch, run } = await setUp();
  const controller = new AbortController();
  watch.onMessage = (_, { kind }) => kind === 'done' && controller.abort();
  const workloads = Object.values(WORKLOADS);
  const doomed = workloads.map((each) => run(each.plan, controller.signal).catch((error) => error.code));
  const results = await Promise.all(workloads.map((each) => run(each.plan)));
  expect(results.map(String)).toEqual(workloads.map((each) => String(each.expected)));
  expect(await Promise.all(doomed)).toEqual(workloads.map(() => 'cancelled'));
});

it('a thread gives up on a lock that is never freed, and unlocking does not revive an abandoned heap', () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const words = new Uint32Array(memory.buffer);
  for (const abandon of [() => expect(lockHeap(words, 1000)).toBe(false), () => abandonHeap(memory)]) {
    expect(lockHeap(words.fill(0))).toBe(true);
    abandon();
    unlockHeap(words);
    expect(lockHeap(words)).toBe(false);
  }
});

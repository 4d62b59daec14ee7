import { expect, it, onTestFinished } from 'vitest';
import { createEngineOn } from '../../src/engine/engine.js';
import { valuesOf, watchedPlatform, watchedSource, WORKLOADS, workloadTable } from '../support/faults.js';

it('a memory in which a worker died is not used again', async () => {
  const { plan, expected } = WORKLOADS.aggregate;
  const watch = watchedPlatform();
  const engine = createEngineOn(watch.platform, { threads: 2 });
  onTestFinished(() => engine.close());
  await engine.register('t', watchedSource(workloadTable));
  const memoriesOfRun = async (kills: boolean) => {
    const ids = new Set<number>();
    watch.onMessage = (worker, { kind, memoryId }) => {
      if (kind !== 'open') return;
      ids.add(memoryId);
      if (kills) void worker.terminate();
    };
    const rows = engine.execute(plan).toTable().then(valuesOf);
    await (kills ? expect(rows).rejects.toThrow('a worker thread died') : expect(rows).resolves.toEqual(expected));
    return [...ids];
  };
  expect([await memoriesOfRun(true), await memoriesOfRun(false), await memoriesOfRun(false)]).toEqual([[1], [2], [2]]);
});

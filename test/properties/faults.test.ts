import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createEngineOn } from '../../src/engine/engine.js';
import { MillraceError } from '../../src/index.js';
import { BATCHES, valuesOf, watchedPlatform, watchedSource, WORKLOADS, workloadTable } from '../support/faults.js';

const ERRORS = {
  source: { message: expect.stringContaining('the source broke') },
  abort: { code: 'cancelled' },
  kill: { code: 'execution', message: expect.stringContaining('a worker thread died') },
};
const settings = {
  seed: Number(process.env.MILLRACE_SEED ?? 7),
  numRuns: 18 * Number(process.env.MILLRACE_RUNS ?? 1),
  endOnFailure: true,
};
const pipes = () => process.getActiveResourcesInfo().filter((name) => name === 'MessagePort').length;

it.each([1, 2])(
  'a fault at any point fails at most its own query, at %i threads',
  { timeout: 120_000 },
  async (threads) => {
    const portsBefore = pipes();
    const watch = watchedPlatform();
    const source = watchedSource(workloadTable);
    const engine = createEngineOn(watch.platform, { threads });
    await engine.register('t', source);
    const failures = new Set<string>();
    const faults = threads > 1 ? ['source', 'abort', 'kill'] : ['source', 'abort'];
    const cases = [
      fc.constantFrom(...Object.values(WORKLOADS)),
      fc.constantFrom(...faults),
      fc.noBias(fc.nat(11)),
      fc.nat(2),
    ] as const;
    const property = fc.asyncProperty(...cases, async ({ plan, expected }, fault, point, delay) => {
      const controller = new AbortController();
      let struck: Promise<unknown> | undefined;
      const strike = (act: () => unknown) => (struck = new Promise((resolve) => setTimeout(resolve, delay)).then(act));
      let events = 0;
      source.onBatch = async (index) => {
        await new Promise(setImmediate);
        if (index !== point % BATCHES) return;
        if (fault === 'source') throw new Error('the source broke');
        if (fault === 'abort') strike(() => controller.abort());
      };
      watch.onMessage = (worker) => void (fault === 'kill' && events++ === point && strike(() => worker.terminate()));
      const outcome = await engine
        .execute(plan, { signal: controller.signal })
        .toTable()
        .then(valuesOf, (error) => error);
      expect(source.open).toBe(0);
      source.onBatch = watch.onMessage = undefined;
      await struck;
      if (Array.isArray(outcome) && fault !== 'source') expect(outcome.join()).toBe(expected.join());
      else {
        if (fault !== 'source' && !(outcome instanceof MillraceError)) throw outcome;
        expect(outcome).toMatchObject(ERRORS[fault]);
        failures.add(fault);
      }
      expect(watch.alive.size).toBeLessThanOrEqual(threads);
      expect(valuesOf(await engine.execute(plan).toTable()).join()).toBe(expected.join());
    });
    await fc.assert(property, settings).finally(() => engine.close());
    expect(failures).toEqual(new Set(faults));
    expect(watch.alive.size).toBe(0);
    expect(pipes()).toBeLessThanOrEqual(portsBefore);
  },
);

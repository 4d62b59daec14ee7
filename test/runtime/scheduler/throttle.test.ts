import { describe, expect, it } from 'vitest';
import { nursery } from '../../../src/runtime/scheduler/nursery.js';
import { type Throttle, throttle } from '../../../src/runtime/scheduler/throttle.js';
import { gate, isSettled, turn } from './support.js';

describe('throttle', () => {
  it('starts tasks in order as they fit, and an oversized one alone', async () => {
    const costs = [2, 1, 9, 0, 3];
    const gates = costs.map(gate);
    const started: number[] = [];
    const done = nursery((tasks) => {
      const limited = throttle(tasks, 3);
      costs.forEach((cost, i) => limited.spawn(() => (started.push(i), gates[i].passed), { cost }));
    });
    const counts = [];
    for (const { open } of gates) {
      counts.push(started.length);
      open();
      await turn();
    }
    await done;
    expect(counts).toEqual([2, 2, 3, 5, 5]);
    expect(started).toEqual([0, 1, 2, 3, 4]);
  });

  it('drains a long queue of synchronous tasks without recursion', async () => {
    let count = 0;
    await nursery((tasks) => {
      const limited = throttle(tasks, 1);
      limited.spawn(turn);
      for (let i = 0; i < 100_000; i++) limited.spawn(() => count++);
    });
    expect(count).toBe(100_000);
  });

  it('starts nothing between a failure and a success of the same tick', async () => {
    const [bad, good] = [gate(), gate()];
    let started = false;
    const done = nursery((tasks) => {
      const limited = throttle(tasks, 2);
      for (const task of [() => bad.passed, () => good.passed, () => (started = true)]) limited.spawn(task);
    });
    bad.fail(new Error('bad'));
    good.open();
    await expect(done).rejects.toThrow('bad');
    expect(started).toBe(false);
  });

  it('keeps an idle nursery waiting for a resume from outside', async () => {
    let limited!: Throttle;
    let ran = false;
    const done = nursery((tasks) => {
      limited = throttle(tasks, 1);
      limited.pause();
      limited.spawn(() => (ran = true));
    });
    expect([await isSettled(done), ran]).toEqual([false, false]);
    limited.resume();
    await done;
    expect(ran).toBe(true);
  });

  it('names the waiting tasks when only tasks could resume it and none is left', async () => {
    const done = nursery((tasks) => {
      const limited = throttle(tasks, 1, { resumedBy: 'tasks' });
      limited.pause();
      limited.spawn(function probe() {});
      for (let i = 0; i < 11; i++) limited.spawn(() => {}, { name: `scan ${i}` });
    });
    await expect(done).rejects.toThrow(/no progress is possible.*: probe, scan 0, .*scan 8 and 2 more$/);
  });

  it('notices a stall after a resume that lets nothing run', async () => {
    let outer!: Throttle;
    const done = nursery((tasks) => {
      const inner = throttle(tasks, 1, { resumedBy: 'tasks' });
      outer = throttle(inner, 1);
      inner.pause();
      outer.spawn(() => {}, { name: 'a' });
      outer.pause();
      outer.spawn(() => {}, { name: 'b' });
    });
    expect(await isSettled(done)).toBe(false);
    outer.resume();
    await expect(done).rejects.toThrow('these wait: a, b');
  });

  it('gives a vacancy once the queue is empty and budget is free', async () => {
    await nursery(async (tasks) => {
      const limited = throttle(tasks, 1);
      await limited.vacancy();
      const gates = [gate(), gate()];
      for (const { passed } of gates) limited.spawn(() => passed);
      const vacancy = limited.vacancy();
      gates[0].open();
      expect(await isSettled(vacancy)).toBe(false);
      gates[1].open();
      expect(await isSettled(vacancy)).toBe(true);
    });
  });

  it('rejects a wait for a vacancy on abort', async () => {
    const controller = new AbortController();
    let vacancy!: Promise<void>;
    const done = nursery(
      (tasks) => {
        const limited = throttle(tasks, 1);
        limited.pause();
        limited.spawn(() => {});
        return (vacancy = limited.vacancy());
      },
      { signal: controller.signal },
    );
    controller.abort();
    await expect(done).rejects.toMatchObject({ code: 'cancelled' });
    await expect(vacancy).rejects.toMatchObject({ code: 'cancelled' });
  });

  it('refuses bad budgets and costs, and tasks after the end', async () => {
    const limited = await nursery((tasks) => {
      for (const budget of [0, -1, NaN]) expect(() => throttle(tasks, budget)).toThrow(RangeError);
      return throttle(tasks, 1);
    });
    for (const cost of [-1, NaN, Infinity]) expect(() => limited.spawn(() => {}, { cost })).toThrow(RangeError);
    expect(() => limited.spawn(() => {})).toThrow('the nursery has ended');
    limited.pause();
    expect(() => limited.spawn(() => {})).toThrow('the nursery has ended');
  });
});

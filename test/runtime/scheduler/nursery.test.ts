import { describe, expect, it } from 'vitest';
import { type Nursery, nursery } from '../../../src/runtime/scheduler/nursery.js';
import { gate, isSettled, turn } from './support.js';

describe('nursery', () => {
  it('starts tasks synchronously and resolves with the value of its body after the last', async () => {
    const log: string[] = [];
    const last = gate();
    const done = nursery(async (tasks) => {
      tasks.spawn(async () => {
        log.push('child');
        await turn();
        tasks.spawn(() => last.passed);
      });
      log.push('body');
      return 42;
    });
    expect(log).toEqual(['child', 'body']);
    await turn();
    expect(await isSettled(done)).toBe(false);
    last.open();
    expect(await done).toBe(42);
  });

  it.each([new Error('first'), 'text', undefined])('awaits the rest and rejects with %s as it is', async (error) => {
    const slow = gate();
    let late = false;
    let signal!: AbortSignal;
    const done = nursery((tasks) => {
      tasks.spawn((given) => ((signal = given), slow.passed));
      tasks.spawn(() => {
        throw error;
      });
      tasks.spawn(() => (late = true));
    });
    expect([signal.aborted, late, await isSettled(done)]).toEqual([true, false, false]);
    slow.fail(new Error('second'));
    await expect(done).rejects.toBe(error);
  });

  it('rejects as cancelled on an outside abort, whatever the tasks throw then', async () => {
    const controller = new AbortController();
    const task = gate();
    const done = nursery(() => task.passed, { signal: controller.signal });
    controller.abort('enough');
    task.fail(new Error('interrupted'));
    await expect(done).rejects.toMatchObject({ code: 'cancelled', cause: 'enough' });
  });

  it('does not start when already cancelled', async () => {
    let started = false;
    const done = nursery(() => (started = true), { signal: AbortSignal.abort() });
    await expect(done).rejects.toMatchObject({ code: 'cancelled' });
    expect(started).toBe(false);
  });

  it('refuses tasks and clean-ups after the end', async () => {
    const tasks = await nursery((tasks): Nursery => tasks);
    expect(() => tasks.spawn(() => {})).toThrow('the nursery has ended');
    expect(() => tasks.defer(() => {})).toThrow('the nursery has ended');
  });

  it('closes resources after the tasks, children first, and goes on past a failure', async () => {
    const log: string[] = [];
    const error = new Error('close failed');
    const done = nursery((tasks) => {
      tasks.use({ [Symbol.dispose]: () => log.push('outer') });
      tasks.defer(() => Promise.reject(error));
      tasks.use({ [Symbol.asyncDispose]: () => turn().then(() => void log.push('inner')) });
      tasks.spawn((signal) => nursery((child) => child.defer(() => turn().then(() => log.push('child'))), { signal }));
    });
    await expect(done).rejects.toBe(error);
    expect(log).toEqual(['child', 'inner', 'outer']);
  });

  it("prefers a task's error to a clean-up's", async () => {
    const done = nursery((tasks) => {
      tasks.defer(() => Promise.reject(new Error('clean-up')));
      throw new Error('task');
    });
    await expect(done).rejects.toThrow('task');
  });

  it('refuses a resource that cannot be closed', async () => {
    await expect(nursery((tasks) => tasks.use({} as Disposable))).rejects.toThrow(TypeError);
  });
});

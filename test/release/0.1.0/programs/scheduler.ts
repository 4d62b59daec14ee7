import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { nursery, type Scheduler, taskGroup, throttle } from 'millrace';
import { failure } from '../support/engines.js';

it('a nursery waits for its tasks, then cleans up, latest first', async () => {
  const calls: string[] = [];
  const value = await nursery((tasks) => {
    tasks.defer(() => void calls.push('deferred'));
    const resource = { [Symbol.dispose]: () => void calls.push('disposed') };
    assert.equal(tasks.use(resource), resource);
    tasks.spawn(() => turn(), { name: 'waiting', onSuccess: () => void calls.push('done') });
    return 7;
  });
  assert.deepEqual([value, calls], [7, ['done', 'disposed', 'deferred']]);
});

it('a nursery fails with the first error, and aborts the other tasks', async () => {
  const own = new Error('first');
  const work = nursery((tasks) => {
    tasks.spawn((signal) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Error()))));
    tasks.spawn(() => Promise.reject(own));
  });
  await assert.rejects(work, (error) => error === own);
  assert.equal(
    (
      await failure(
        nursery(() => {}, { signal: AbortSignal.abort(own) }),
        'cancelled',
      )
    ).cause,
    own,
  );
});

it("a throttle keeps costs within its budget, under a group and a user's wrapper", async () => {
  let [running, most, done, doneAtFinish] = [0, 0, 0, 0];
  await nursery(async (tasks) => {
    const wrapper: Scheduler = {
      signal: tasks.signal,
      spawn: (task, options) => tasks.spawn(task, options),
      hold: (hold) => tasks.hold(hold),
    };
    const limited = throttle(wrapper, 4);
    const group = taskGroup(limited, () => void (doneAtFinish = done));
    for (let i = 0; i < 5; i++) {
      await limited.vacancy();
      const task = async (): Promise<void> => {
        most = Math.max(most, ++running);
        await turn();
        [running, done] = [running - 1, done + 1];
      };
      group.spawn(task, { cost: 2 });
    }
    group.close();
  });
  assert.deepEqual([most, doneAtFinish], [2, 5]);
});

it('a paused throttle starts nothing, and fails if no task is left to resume it', async () => {
  const calls: string[] = [];
  const paused = (resumes: boolean): Promise<void> =>
    nursery((tasks) => {
      const gate = throttle(tasks, 1, { resumedBy: 'tasks' });
      gate.pause();
      gate.spawn(() => void calls.push('task'));
      calls.push('body');
      if (resumes) gate.resume();
    });
  await paused(true);
  await failure(paused(false), 'execution');
  assert.deepEqual(calls, ['body', 'task', 'body']);
});

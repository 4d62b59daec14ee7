import { describe, expect, it } from 'vitest';
import { nursery } from '../../../src/runtime/scheduler/nursery.js';
import { taskGroup } from '../../../src/runtime/scheduler/task-group.js';
import { throttle } from '../../../src/runtime/scheduler/throttle.js';
import { turn } from './support.js';

describe('taskGroup', () => {
  it('finishes once, after it is closed and its tasks and theirs have succeeded', async () => {
    const log: string[] = [];
    await nursery((tasks) => {
      const group = taskGroup(tasks, () => turn().then(() => log.push('finish')));
      group.spawn(() => log.push('first'));
      group.spawn(() => turn().then(() => group.spawn(() => turn().then(() => log.push('added')))));
      group.close();
      group.close();
    });
    expect(log).toEqual(['first', 'added', 'finish']);
  });

  it('closes groups left open one at a time, latest first', async () => {
    const log: string[] = [];
    await nursery((tasks) => {
      const probe = taskGroup(tasks, () => log.push('probed'));
      taskGroup(tasks, () => turn().then(() => probe.spawn(() => log.push('probe'))));
    });
    expect(log).toEqual(['probe', 'probed']);
  });

  it('waits for tasks that a paused throttle above it holds, and for an inner group', async () => {
    const log: string[] = [];
    await nursery(async (tasks) => {
      const outer = taskGroup(tasks, () => log.push('outer'));
      const inner = taskGroup(outer, () => log.push('inner'));
      const limited = throttle(inner, 1);
      limited.pause();
      limited.spawn(() => log.push('task'));
      outer.close();
      inner.close();
      await turn();
      limited.resume();
    });
    expect(log).toEqual(['task', 'inner', 'outer']);
  });

  it('does not finish after a failure', async () => {
    let finished = false;
    const done = nursery((tasks) => taskGroup(tasks, () => (finished = true)).spawn(() => Promise.reject('bad')));
    await expect(done).rejects.toBe('bad');
    expect(finished).toBe(false);
  });

  it('fails the nursery when the finish callback fails', async () => {
    await expect(nursery((tasks) => taskGroup(tasks, () => Promise.reject('bad')))).rejects.toBe('bad');
  });

  it('refuses tasks once finished', async () => {
    await nursery((tasks) => {
      const group = taskGroup(tasks, () => {});
      group.close();
      expect(() => group.spawn(() => {})).toThrow('the group has finished');
    });
  });
});

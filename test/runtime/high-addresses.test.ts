import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Heap, MAX_HEAP_BYTES } from '../../src/runtime/memory/heap.js';
import { MemoryPool } from '../../src/runtime/memory/memory-pool.js';
import { testEngine } from '../support/engines.js';
import { valuesOf, watchedSource, WORKLOADS, workloadTable } from '../support/faults.js';

/** Makes each query begin with the addresses below `start()` taken. Pages that nothing touches cost nothing. */
function occupyBelow(start: () => number) {
  const { reset } = Heap.prototype;
  const spy = vi.spyOn(Heap.prototype, 'reset').mockImplementation(function (this: Heap, ...args) {
    // Each growth by this much sets off a garbage collection, so one memory grows at once and serves every query.
    this.memory.grow(Math.max(0, Math.ceil(start() / 2 ** 16) - this.memory.grow(0)));
    reset.apply(this, args);
    for (let top = 0; start() - top > 4096;) {
      const block = this.allocate(Math.floor((start() - top) / 2));
      top = block + this.capacity(block);
    }
  });
  const { take } = MemoryPool.prototype;
  let only;
  const reuse = vi.spyOn(MemoryPool.prototype, 'take').mockImplementation(function (this: MemoryPool, ...args) {
    return (only ??= take.apply(this, args));
  });
  onTestFinished(() => [spy, reuse].forEach((each) => each.mockRestore()));
}

describe.each([1, 2])('at %i threads', (threads) => {
  const setUp = async () => {
    const engine = await testEngine({ threads, memoryLimit: Infinity, spill: false });
    await engine.register('t', watchedSource(workloadTable));
    return (plan) => engine.execute(plan).toTable().then(valuesOf).then(String);
  };

  it('addresses on both sides of 2 GiB work', async () => {
    const run = await setUp();
    occupyBelow(() => 2 ** 31 - 50_000);
    for (const [name, { plan, expected }] of Object.entries(WORKLOADS))
      expect(await run(plan), name).toBe(String(expected));
  });

  it('the end of the address space gives the right rows or a limit error', async () => {
    const run = await setUp();
    let room = 0;
    occupyBelow(() => MAX_HEAP_BYTES - room);
    const outcomes = new Set();
    for (room of [600_000, 2 ** 24]) {
      for (const { plan, expected } of Object.values(WORKLOADS))
        outcomes.add(
          await run(plan).then(
            (found) => (found === String(expected) ? 'right' : 'wrong'),
            (error) => (error.code === 'limit' ? 'limit' : error),
          ),
        );
    }
    expect(outcomes).toEqual(new Set(['limit', 'right']));
  });
});

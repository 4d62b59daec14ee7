import { expect, it, onTestFinished, vi } from 'vitest';
import { MemoryPool } from '../../src/runtime/memory/memory-pool.js';

it.each([true, false])('prompts a collection for a dropped memory only if it may: %s', (prompts) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const pool = new MemoryPool(false, Infinity, prompts);
  expect(pool.offer({ ...pool.take(false), isSpoiled: true })).toBe(false);
  expect(vi.getTimerCount() > 0).toBe(prompts);
});

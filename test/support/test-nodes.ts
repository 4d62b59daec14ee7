import type { RecordBatch } from 'apache-arrow';
import { defineNode } from '../../src/index.js';

export const passThrough = defineNode('pass_through', (_, { inputs }) => ({
  schema: inputs[0],
  start: ({ push }) => ({ batch: (_input, batch) => push(batch) }),
}));

/** Keeps up to `window` batches, and lets them out in an order that the seed decides. */
export const shuffle = defineNode('shuffle', ({ seed, window }: { seed: number; window: number }, { inputs }) => ({
  schema: inputs[0],
  start({ push }) {
    const held: RecordBatch[] = [];
    let state = seed;
    const letOut = async (keep: number) => {
      while (held.length > keep) {
        state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
        await push(held.splice((state >>> 8) % held.length, 1)[0]);
      }
    };
    return { batch: (_input, batch) => letOut((held.push(batch), window)), end: () => letOut(0) };
  },
}));

/** Takes no batch until `until` resolves. */
export const holdBack = defineNode('hold_back', ({ until }: { until: Promise<unknown> }, { inputs }) => ({
  schema: inputs[0],
  start({ push, spawn, inputs: [input] }) {
    input.pause();
    spawn(async (signal) => {
      await Promise.race([until, new Promise((resolve) => signal.addEventListener('abort', resolve))]);
      input.resume();
    });
    return { batch: (_input, batch) => push(batch) };
  },
}));

export function deferred() {
  let resolve!: () => void;
  return { promise: new Promise<void>((done) => (resolve = done)), resolve };
}

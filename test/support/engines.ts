import * as arrow from 'apache-arrow';
import { onTestFinished } from 'vitest';
import { createEngine, type EngineOptions } from '../../src/index.js';

/** An engine that is closed when the test ends. */
export async function testEngine(options: EngineOptions = { threads: 1 }) {
  const engine = await createEngine(options);
  onTestFinished(() => engine.close());
  return engine;
}

/** A table with the one column `n`, which counts from `start`. */
export function numbers(count: number, start = 0) {
  return arrow.tableFromArrays({ n: Int32Array.from({ length: count }, (_, i) => start + i) });
}

/** A source that counts for ever, and records what the engine did with it. */
export function endlessNumbers(batchRows = 10_000) {
  const source = {
    schema: numbers(0).schema,
    pulled: 0,
    closed: false,
    async *batches() {
      try {
        for (;;) yield numbers(batchRows, batchRows * source.pulled++).batches[0];
      } finally {
        await new Promise((resolve) => setTimeout(resolve, 5));
        source.closed = true;
      }
    },
  };
  return source;
}

/** Resolves with a counter's value once it has stopped changing. */
export async function settledCount(count: () => number) {
  for (let before = -1, calm = 0; ; before = count()) {
    await new Promise((resolve) => setTimeout(resolve, 40));
    calm = count() === before ? calm + 1 : 0;
    if (calm === 3) return count();
  }
}

export const rowsOf = (table: arrow.Table) => table.toArray().map((row) => row.toArray());

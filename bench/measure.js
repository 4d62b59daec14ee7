import { cpus } from 'node:os';
import { performance } from 'node:perf_hooks';

export const machine = `Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`;

export async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { ms: performance.now() - start, result };
}

/**
 * Runs each contender once and then `runs` times more, in turn, so that a busy machine slows them alike.
 * A contender is given the number of the run, from 0, and returns its milliseconds. One that throws drops out.
 */
export async function inTurn(contenders, runs) {
  const running = new Map(Object.keys(contenders).map((name) => [name, []]));
  const faults = {};
  for (let run = 0; run <= runs; run++) {
    for (const [name, times] of running) {
      try {
        times.push(await contenders[name](run));
      } catch (error) {
        faults[name] = error.message;
        running.delete(name);
      }
    }
  }
  const times = [...running].map(([name, [first, ...rest]]) => [name, { first, median: median(rest) }]);
  return { times: Object.fromEntries(times), faults };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

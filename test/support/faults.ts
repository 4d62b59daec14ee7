import * as arrow from 'apache-arrow';
import type { Platform } from '../../src/engine/host/platform.js';
import { nodePlatform } from '../../src/node/node-platform.js';
import type { WorkerHandle } from '../../src/runtime/workers/remote-worker.js';
import * as p from './plans.js';

/** Node's platform, with its workers in view. `onMessage` sees each message to or from one. */
export function watchedPlatform() {
  const watch = {
    alive: new Set<WorkerHandle>(),
    onMessage: undefined as ((worker: WorkerHandle, message) => void) | undefined,
    platform: {
      ...nodePlatform,
      spawnWorker() {
        const worker = nodePlatform.spawnWorker();
        watch.alive.add(worker);
        worker.onExit(() => watch.alive.delete(worker));
        worker.listen((message) => watch.onMessage?.(worker, message));
        return {
          ...worker,
          post(message, transfer) {
            worker.post(message, transfer);
            watch.onMessage?.(worker, message);
          },
        };
      },
    } as Platform,
  };
  return watch;
}

/** A source of the batches that counts its open scans, and awaits `onBatch` before each. */
export function watchedSource({ schema, batches }: arrow.Table) {
  const source = {
    schema,
    open: 0,
    onBatch: undefined as ((index: number) => unknown) | undefined,
    async *batches() {
      source.open++;
      try {
        for (const [index, batch] of batches.entries()) {
          await source.onBatch?.(index);
          yield batch;
        }
      } finally {
        source.open--;
      }
    },
  };
  return source;
}

const BATCH_ROWS = 9000;
export const BATCHES = 4;
const KEYS = 101;
const ids = Array.from({ length: BATCHES * BATCH_ROWS }, (_, i) => i);
const keyOf = (id: number) => (id * 7919) % KEYS;
const total = (numbers: number[]) => numbers.reduce((sum, each) => sum + each, 0);

/** Each batch is large enough to go to a worker. */
export const workloadTable = new arrow.Table(
  Array.from({ length: BATCHES }, (_, batch) => {
    const id = Int32Array.from(ids.slice(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS));
    return arrow.tableFromArrays({ id, key: id.map(keyOf) }).batches[0];
  }),
);

const t = p.read('t', 'id:i32, key:i32');
const [id, key] = [p.field(0), p.field(1)];
const groups = Array.from({ length: KEYS }, (_, k) => ids.filter((i) => keyOf(i) === k));
const text = (value: p.Json) => p.fn('concat', p.str('a long common start '), p.cast(value, 'string'));
const seen = new Array(KEYS).fill(0);
const runningSum = {
  windowFunction: p.measure('sum', [id], {
    partitions: [key],
    sorts: [p.sortKey(id)],
    boundsType: 'BOUNDS_TYPE_ROWS',
    lowerBound: { unbounded: {} },
    upperBound: { currentRow: {} },
  }).measure,
};

/** Plans over the table `t`, and the values of their one column. */
export const WORKLOADS = {
  join: {
    plan: p.plan(p.emit(p.sort(p.join('INNER', t, t, p.fn('equal', key, p.field(2))), p.sortKey(id)), 3), 'x'),
    expected: ids.map((i) => keyOf(keyOf(i))),
  },
  aggregate: {
    plan: p.plan(p.emit(p.sort(p.aggregate(t, [key], p.measure('sum', [id])), p.sortKey(p.field(0))), 1), 'x'),
    expected: groups.map(total),
  },
  sort: { plan: p.plan(p.emit(p.sort(t, p.sortKey(key), p.sortKey(id)), 0), 'x'), expected: groups.flat() },
  window: {
    plan: p.plan(p.emit(p.project(t, runningSum), 2), 'x'),
    expected: ids.map((i) => (seen[keyOf(i)] += i)),
  },
  strings: {
    plan: p.plan(
      p.emit(
        p.project(
          p.sort(p.aggregate(t, [text(key)], p.measure('count')), p.sortKey(p.field(0))),
          p.fn('reverse', p.field(0)),
        ),
        2,
      ),
      'x',
    ),
    expected: groups
      .map((_, k) => `a long common start ${k}`)
      .sort()
      .map((line) => [...line].reverse().join('')),
  },
  lists: {
    plan: p.plan(
      p.emit(
        p.sort(
          p.aggregate(t, [key], p.measure('string_agg', [p.cast(id, 'string'), p.str(',')])),
          p.sortKey(p.field(0)),
        ),
        1,
      ),
      'x',
    ),
    expected: groups.map((group) => group.join()),
  },
};

export const valuesOf = (table: arrow.Table) =>
  Array.from(table.getChildAt(0)!, (value) => (typeof value === 'bigint' ? Number(value) : value));

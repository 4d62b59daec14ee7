import * as arrow from 'apache-arrow';
import { afterEach, expect, it, vi } from 'vitest';
import { type BatchSource, streamTable } from '../../../src/io/arrow/stream-table.js';
import type { Split } from '../../../src/ir/table.js';

const [batch] = arrow.tableFromArrays({ n: Int32Array.of(1, 2) }).batches;
const never = () => new Promise<never>(() => undefined);
afterEach(() => vi.useRealTimers());

function scanOf(batches: BatchSource['batches']) {
  const controller = new AbortController();
  const table = streamTable('t', { schema: batch.schema, batches });
  return { controller, table, scan: table.scan([0], controller.signal) as AsyncGenerator<Split> };
}

function watched(next: () => Promise<IteratorResult<arrow.RecordBatch>>, close = () => Promise.resolve()) {
  const iterator = { next: vi.fn(next), return: vi.fn(() => close().then(() => ({ done: true as const, value: 0 }))) };
  return { iterator, ...scanOf(() => ({ [Symbol.asyncIterator]: () => iterator })) };
}

const endless = () => Promise.resolve({ value: batch });

it('starts afresh for each scan', async () => {
  const { table, controller } = scanOf(() => [batch, batch.slice(0, 0), batch].values());
  for (let run = 0; run < 2; run++) {
    const splits = [];
    for await (const split of table.scan([0], controller.signal)) splits.push(split);
    expect(splits).toMatchObject([{ chunk: { rowCount: 2 } }, { chunk: { rowCount: 2 } }]);
  }
});

it('pulls on demand, and has closed the source when the scan ends', async () => {
  let closed = false;
  const slowly = () => new Promise<void>((resolve) => setTimeout(resolve)).then(() => void (closed = true));
  const { iterator, scan } = watched(endless, slowly);
  await scan.next();
  await scan.return(undefined);
  expect([iterator.next.mock.calls.length, closed]).toEqual([1, true]);
});

it("passes the source's error through, even if closing fails too", async () => {
  const failure = new RangeError('mine');
  const { iterator, scan } = watched(
    () => Promise.reject(failure),
    () => Promise.reject(new Error('closing')),
  );
  await expect(scan.next()).rejects.toBe(failure);
  expect(iterator.return).toHaveBeenCalledOnce();
});

it('closes the source after a bad batch', async () => {
  const { iterator, scan } = watched(() => Promise.resolve({ value: { n: 1 } as never }));
  await expect(scan.next()).rejects.toThrow('not an Arrow RecordBatch');
  expect(iterator.return).toHaveBeenCalledOnce();
});

it('closes the source on abort while the scan is paused', async () => {
  const { iterator, scan, controller } = watched(endless);
  await scan.next();
  controller.abort();
  await vi.waitFor(() => expect(iterator.return).toHaveBeenCalled());
  await expect(scan.next()).rejects.toMatchObject({ code: 'cancelled' });
  expect(iterator.return).toHaveBeenCalledOnce();
});

it('gives up on a stuck source a second after the abort', async () => {
  vi.useFakeTimers();
  const { iterator, scan, controller } = watched(never, never);
  let outcome: unknown;
  scan.next().catch((error: unknown) => (outcome = error));
  controller.abort();
  await vi.advanceTimersByTimeAsync(999);
  expect([iterator.return.mock.calls.length, outcome]).toEqual([1, undefined]);
  await vi.advanceTimersByTimeAsync(1);
  expect(outcome).toMatchObject({ code: 'cancelled' });
});

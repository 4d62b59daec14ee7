import { getEventListeners } from 'node:events';
import { describe, expect, it, vi } from 'vitest';
import { endlessNumbers, numbers, rowsOf, settledCount, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const read = (table = 't') => p.read(table, 'n:i32');
const all = p.plan(read(), 'n');
const count = (input) => p.plan(p.aggregate(input, [], p.measure('count')), 'count');

describe.each([1, 2])('an engine with %i threads', (threads) => {
  it('keeps the order of a large table through a filter', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', numbers(300_000));
    const odd = p.filter(read(), p.fn('equal', p.fn('modulus', p.field(0), p.i32(2)), p.i32(1)));
    const column = (await engine.execute(p.plan(odd, 'n')).toTable()).getChild('n').toArray();
    expect(column.length).toBe(150_000);
    expect(column.findIndex((n, i) => n !== 2 * i + 1)).toBe(-1);
  });

  it('runs a query on the table that was registered when it was executed', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', numbers(2));
    const first = engine.execute(all);
    await engine.register('t', numbers(1, 7));
    expect(rowsOf(await first.toTable())).toEqual([[0], [1]]);
    expect(rowsOf(await engine.execute(all).toTable())).toEqual([[7]]);
  });

  it('reads a loaded source once, and a registered one for each query', async () => {
    const engine = await testEngine({ threads });
    let scans = 0;
    const source = { schema: numbers(0).schema, batches: () => (scans++, numbers(3).batches) };
    await engine.load('t', source);
    await engine.register('u', source);
    for (const table of ['t', 't', 'u', 'u'])
      expect(rowsOf(await engine.execute(count(read(table))).toTable())).toEqual([[3n]]);
    expect(scans).toBe(3);
  });

  it('stops pulling for a stalled reader, and closes the source when the reader leaves', async () => {
    const engine = await testEngine({ threads });
    const source = endlessNumbers();
    await engine.register('t', source);
    for await (const batch of engine.execute(all)) {
      expect(batch.getChild('n').get(0)).toBe(0);
      expect(await settledCount(() => source.pulled)).toBeLessThan(40);
      break;
    }
    expect(source.closed).toBe(true);
  });

  it('closes the source of a satisfied limit', async () => {
    const engine = await testEngine({ threads });
    const source = endlessNumbers();
    await engine.register('t', source);
    const table = await engine.execute(p.plan(p.fetch(read(), 2, 25_000), 'n')).toTable();
    expect([rowsOf(table), source.closed]).toEqual([[[25_000], [25_001]], true]);
  });

  it('cancels a cross product that would not end, and goes on working', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', numbers(100_000));
    const endless = count(p.cross(p.cross(read(), read()), read()));
    await expect(engine.execute(endless, { signal: AbortSignal.timeout(100) }).toTable()).rejects.toMatchObject({
      code: 'cancelled',
    });
    expect(rowsOf(await engine.execute(count(read())).toTable())).toEqual([[100_000n]]);
  });

  it('cancels running queries when it is closed, and refuses new ones', async () => {
    const engine = await testEngine({ threads });
    const source = endlessNumbers();
    await engine.register('t', source);
    const outcome = engine
      .execute(count(read()))
      .toTable()
      .catch((error) => error);
    await expect.poll(() => source.pulled).toBeGreaterThan(3);
    await engine.close();
    expect([(await outcome).code, source.closed]).toEqual(['cancelled', true]);
    await expect(engine.execute(all).toTable()).rejects.toThrow('the engine is closed');
  });

  it("gives back a source's own error", async () => {
    const engine = await testEngine({ threads });
    const failure = new Error('the feed broke');
    async function* batches() {
      yield* numbers(50_000).batches;
      throw failure;
    }
    await engine.register('t', { schema: numbers(0).schema, batches });
    await expect(engine.execute(count(read())).toTable()).rejects.toBe(failure);
  });

  it('selects the top k of far more rows than its memory holds, even when each row is the best so far', async () => {
    const engine = await testEngine({ threads, memoryLimit: 8 * 2 ** 20, spill: false });
    await engine.register('t', endlessNumbers(50_000));
    const top = p.fetch(p.sort(p.fetch(read(), 2_000_000), p.sortKey(p.field(0), 'DESC_NULLS_LAST')), 2);
    expect(rowsOf(await engine.execute(p.plan(top, 'n')).toTable())).toEqual([[1_999_999], [1_999_998]]);
  });

  it('runs many queries under one signal with no warning, and leaves no listener on it', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', numbers(100));
    const { signal } = new AbortController();
    const warn = vi.spyOn(process, 'emitWarning');
    const wide = p.plan(p.set('UNION_ALL', ...Array(12).fill(read())), 'n');
    await Promise.all(Array.from({ length: 12 }, () => engine.execute(wide, { signal }).toTable()));
    expect([warn.mock.calls, getEventListeners(signal, 'abort')]).toEqual([[], []]);
    warn.mockRestore();
  });

  it('reports its progress up to the rows of all its tables', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', numbers(100_000));
    const seen = [];
    const twice = p.plan(p.set('UNION_ALL', read(), read()), 'n');
    await engine.execute(twice, { onProgress: (progress) => seen.push(progress) }).toTable();
    expect(seen[0].rows).toBeLessThan(100_000);
    expect(seen.at(-1)).toEqual({ rows: 200_000, totalRows: 200_000 });
  });

  it('fails with `limit` where state outgrows the memory limit and may not spill', async () => {
    const engine = await testEngine({ threads, memoryLimit: 2 ** 20, spill: false });
    await engine.register('t', numbers(500_000));
    const sorted = p.plan(p.sort(read(), p.sortKey(p.field(0))), 'n');
    await expect(engine.execute(sorted).toTable()).rejects.toMatchObject({ code: 'limit' });
  });
});

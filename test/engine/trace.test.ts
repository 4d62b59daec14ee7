import { describe, expect, it } from 'vitest';
import { field } from '../../src/index.js';
import { endlessNumbers, numbers, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const t = p.read('t', 'n:i32');
const sorted = p.plan(p.sort(t, p.sortKey(p.field(0), 'DESC_NULLS_LAST')), 'n');
const PIPELINES = [
  'pipeline 1: scan t -> order_by 1',
  'pipeline 1: finish order_by 1',
  'pipeline 2: order_by 1 -> result',
];
const COMPILING = ['optimize', 'prepare tables', 'optimize by cost', 'generate code'];

async function setUp(threads = 1, rows = 100) {
  const engine = await testEngine({ threads });
  await engine.register('t', numbers(rows));
  const traces = [];
  const spans = () => (expect(traces).toHaveLength(1), traces[0].traceEvents.filter(({ ph }) => ph === 'X'));
  const names = () => [...new Set(spans().map(({ name }) => name))];
  return { engine, traces, spans, names, onTrace: (trace) => void traces.push(trace) };
}

describe('a trace', () => {
  it.each([1, 2])('has a track for each of %i threads, on which nothing overlaps', async (threads) => {
    const { engine, traces, spans, names, onTrace } = await setUp(threads, 600_000);
    const result = await engine.execute(sorted, { onTrace }).toTable();
    expect([result.numRows, result.get(0).n]).toEqual([600_000, 599_999]);
    expect(names()).toEqual(['bind', ...COMPILING, 'compile WebAssembly', ...PIPELINES]);
    expect(JSON.parse(JSON.stringify(traces[0]))).toEqual(traces[0]);
    const tracks = traces[0].traceEvents.filter(({ name }) => name === 'thread_name');
    expect(tracks.map(({ args }) => args.name)).toEqual(
      threads === 1 ? ['engine'] : ['engine', 'worker 1', 'worker 2'],
    );
    for (const track of tracks) {
      let end = 0;
      for (const { ts, dur } of spans().filter(({ tid }) => tid === track.tid)) {
        expect(ts >= end && dur >= 0).toBe(true);
        end = ts + dur;
      }
      expect(end).toBeGreaterThan(0);
    }
  });

  it('belongs to one run of a prepared plan, which does not compile again', async () => {
    const { engine, names, onTrace } = await setUp();
    const prepared = await engine.prepare(sorted);
    await Promise.all([prepared.execute().toTable(), prepared.execute({ onTrace }).toTable()]);
    expect(names()).toEqual(['bind', 'compile WebAssembly', ...PIPELINES]);
  });

  it('comes from a declaration', async () => {
    const { engine, names, onTrace } = await setUp();
    await engine.from('t').orderBy('n').toTable({ onTrace });
    expect(names()).toEqual(['bind', ...COMPILING, 'compile WebAssembly', ...PIPELINES]);
  });

  it('comes when the reader stops early', async () => {
    const { engine, names, onTrace } = await setUp();
    await engine.register('t', endlessNumbers());
    for await (const batch of engine.execute(p.plan(t, 'n'), { onTrace })) if (batch.numRows > 0) break;
    expect(names()).toContain('pipeline 1: scan t -> result');
  });

  it.each([
    ['binding', () => p.plan(p.read('absent', 'n:i32'), 'n'), 'invalid_plan', /^bind$/],
    ['a task', () => p.plan(p.project(t, p.fn('divide', p.i32(1), p.field(0))), 'n', 'x'), 'execution', /^pipeline 1/],
    ['a declaration', (e) => e.from('t').filter(field('n').div(0).gt(1)).declaration, 'execution', /^pipeline 1/],
  ])("comes when %s fails, and the callback's failure does not hide that", async (_, plan, code, last) => {
    const { engine, names, onTrace } = await setUp();
    const failing = (trace) => (onTrace(trace), expect.unreachable());
    await expect(engine.execute(plan(engine), { onTrace: failing }).toTable()).rejects.toMatchObject({ code });
    expect(names().at(-1)).toMatch(last);
  });

  it("fails the run with the callback's own error", async () => {
    const [{ engine }, error] = [await setUp(), new Error('no room')];
    await expect(engine.execute(sorted, { onTrace: () => Promise.reject(error) }).toTable()).rejects.toBe(error);
  });
});

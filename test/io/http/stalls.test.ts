import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { type Engine, type FileSystem, memoryFiles } from '../../../src/index.js';
import {
  engineWith,
  failureOf,
  FILES,
  FORMATS,
  type Format,
  planOf,
  rangeOf,
  read,
  serve,
  stored,
  STRONG,
} from './support.js';

const PLAN = planOf({ namedTable: { names: ['t'] } });

interface Stall {
  readonly url: string;
  readonly begun: Promise<void>;
  /** Settles when the server sees the stalled connection close. */
  readonly released: Promise<unknown>;
}

/** A server that stalls at one request, by its number or its first byte: in the body, if it is to have much of one. */
async function stalling(format: Format, stalls: (count: number, start: number) => boolean): Promise<Stall> {
  let begin!: (closing: { closed: Promise<unknown> }) => void;
  const stall = new Promise<{ closed: Promise<unknown> }>((resolve) => (begin = resolve));
  const { origin, requests } = await serve((request, response) => {
    const [start, end] = rangeOf(request)!;
    if (!stalls(requests.length, start)) return stored(FILES[format], STRONG)(request, response);
    const range = `bytes ${start}-${end - 1}/${FILES[format].length}`;
    const [status, headers] = format === 'parquet' ? [200, STRONG] : [206, { ...STRONG, 'content-range': range }];
    if (end - start > 1) response.writeHead(status, headers).write('x');
    return begin({ closed: once(response, 'close') });
  });
  return {
    url: `${origin}/t.${format}`,
    begun: stall.then(() => undefined),
    released: stall.then(({ closed }) => closed),
  };
}

type Run = (engine: Engine, signal: AbortSignal, url: string) => Promise<unknown>;

const RUNS: Record<string, Run> = {
  execute: (engine, signal) => engine.execute(PLAN, { signal }).toTable(),
  'a flow': (engine, signal) => engine.from('t').toTable({ signal }),
  prepare: async (engine, signal) => (await engine.prepare(PLAN, { signal })).execute({ signal }).toTable(),
  load: (engine, signal, url) => engine.load('u', url, { signal }),
};

describe('a stalled request', () => {
  const cases = [
    ...FORMATS.map((format) => [format, 'execute']),
    ...Object.keys(RUNS)
      .slice(1)
      .map((run) => ['parquet', run]),
  ];

  it.each(cases as [Format, string][])(
    'for %s ends with the signal or close, at any step of %s',
    async (format, run) => {
      let step = 1;
      for (; ; step++) {
        const { url, begun, released } = await stalling(format, (count) => count === step);
        const [engine, controller] = [await engineWith(), new AbortController()];
        await engine.register('t', url);
        const running = RUNS[run](engine, controller.signal, url);
        if (await Promise.race([running.then(() => true), begun])) break;
        const failing = failureOf(running);
        if ((step + run.length) % 2) controller.abort();
        else await engine.close();
        expect((await failing).code).toBe('cancelled');
        await released;
      }
      expect(step).toBeGreaterThan(4);
    },
  );

  it.each([1, 5])('number %i ends with the time limit', async (step) => {
    const { url } = await stalling('csv', (count) => count >= step);
    await expect(read(url, { limits: { milliseconds: 150 } })).rejects.toMatchObject({ code: 'limit' });
  });

  it.each([1, 3])('number %i ends with the idle time', async (step) => {
    const { url } = await stalling('csv', (count) => count >= step);
    await expect(read(url, { http: { idleMilliseconds: 150 } })).rejects.toThrow('has sent nothing for 0.15 s');
  });

  it.each(['plan', 'flow'])('ends when the iteration of a %s is left, also while it waits', async (kind) => {
    for (const stalls of [(): boolean => true, (count: number, start: number): boolean => count > 4 && start > 100]) {
      const { url, begun, released } = await stalling('parquet', stalls);
      const engine = await engineWith();
      await engine.register('t', url);
      const iterator = (kind === 'plan' ? engine.execute(PLAN) : engine.from('t'))[Symbol.asyncIterator]();
      const waiting = iterator.next().then(() => iterator.next());
      await begun;
      await iterator.return!();
      expect((await waiting).done).toBe(true);
      await released;
    }
  });
});

it.each(['kindOf', 'open', 'slice', 'close'])(
  "a user's file system that ignores the signal is left in %s",
  async (stuck) => {
    const inner = memoryFiles({ 'mem://t.parquet': FILES.parquet });
    const controller = new AbortController();
    const step = <T>(name: string, work: () => Promise<T>): Promise<T> =>
      name === stuck ? new Promise(() => controller.abort()) : work();
    const mem: FileSystem = {
      list: inner.list,
      kindOf: (path) => step('kindOf', () => inner.kindOf(path)),
      async open(path) {
        const file = await step('open', () => inner.open(path));
        return {
          byteLength: file.byteLength,
          slice: (start, end) => step('slice', () => file.slice(start, end)),
          close: () => step('close', () => file.close()),
        };
      },
    };
    const engine = await engineWith({ fileSystems: { mem } });
    await engine.register('t', 'mem://t.parquet');
    expect((await failureOf(RUNS.execute(engine, controller.signal, ''))).code).toBe('cancelled');
    await engine.close();
  },
);

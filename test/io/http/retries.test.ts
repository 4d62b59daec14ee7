import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { statusFailure, withRetries } from '../../../src/io/http/retry.js';
import { FILES, type Handler, NUMBERS, rangeOf, read, serve, stored, STRONG } from './support.js';

const good = stored(FILES.csv, STRONG);
const FAULTS: Record<string, Handler> = {
  429: (_, response) => response.writeHead(429).end(),
  502: (_, response) => response.writeHead(502).end('<html>'),
  'a reset': ({ socket }) => socket.resetAndDestroy(),
  'a reset in the middle of a body': ({ socket }, response) => {
    const { length } = FILES.csv;
    response.writeHead(206, {
      ...STRONG,
      'content-length': length,
      'content-range': `bytes 0-${length - 1}/${length}`,
    });
    response.write('n\n1\n', () => setImmediate(() => socket.resetAndDestroy()));
  },
};

describe('a request', () => {
  it.each(Object.keys(FAULTS))('is repeated after %s', async (name) => {
    let faults = 0;
    const { origin } = await serve((request, response) =>
      (rangeOf(request)![1] > 1 && faults++ === 0 ? FAULTS[name] : good)(request, response),
    );
    expect(await read(`${origin}/t.csv`)).toEqual(NUMBERS);
  });

  it.each([
    [503, 2, 'the server answers 503 Service Unavailable, after 2 attempts'],
    [403, 1, 'the server answers 403 Forbidden'],
  ])('that keeps getting %i is made %i times', async (status, count, reason) => {
    const { origin, requests } = await serve((_, response) => response.writeHead(status).end());
    await expect(read(`${origin}/t.csv`, { http: { retries: 1 } })).rejects.toThrow(reason);
    expect(requests.length).toBe(count);
  });
});

describe('the pauses', () => {
  const DATE = 'Wed, 21 Oct 2015 07:28:00 GMT';

  /** On a clock of its own, with the random part at `random`. */
  async function outcome(
    headers: Record<string, string>,
    random: number,
    signal?: () => AbortSignal,
  ): Promise<[number[], string]> {
    vi.useFakeTimers({ now: 0 });
    const spy = vi.spyOn(Math, 'random').mockReturnValue(random);
    onTestFinished(() => (vi.useRealTimers(), spy.mockRestore()));
    const times: number[] = [];
    const failing = withRetries('http://h/f', 3, signal?.(), async () => {
      times.push(Date.now());
      throw statusFailure(new Response(null, { status: 429, headers }));
    }).catch((error: Error) => error.message);
    await vi.runAllTimersAsync();
    return [times, await failing];
  }

  it.each([
    [{}, 0, [0, 100, 300, 700]],
    [{}, 1, [0, 200, 600, 1400]],
    [{ 'retry-after': 'soon' }, 0, [0, 100, 300, 700]],
    [{ 'retry-after': '2' }, 0, [0, 2100, 4300, 6700]],
    [{ 'retry-after': '30' }, 1, [0, 30_000, 60_000, 90_000]],
    [{ 'retry-after': DATE.replace(':00', ':02'), date: DATE }, 0, [0, 2100, 4300, 6700]],
  ])('follow %o and the random number %i', async (headers, random, times) => {
    expect((await outcome(headers, random))[0]).toEqual(times);
  });

  it('are not begun if the server asks for more than the longest', async () => {
    const message = 'cannot read http://h/f: the server answers 429, and asks for a wait of 3600 s';
    expect(await outcome({ 'retry-after': '3600' }, 0)).toEqual([[0], message]);
  });

  it('end with the signal', async () => {
    const controller = new AbortController();
    const signal = (): AbortSignal => (setTimeout(() => controller.abort(), 1000), controller.signal);
    expect([await outcome({ 'retry-after': '20' }, 0, signal), Date.now()]).toEqual([[[0], 'cancelled'], 1000]);
  });
});

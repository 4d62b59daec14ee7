import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { type EngineOptions, type FileSystem, memoryFiles, MillraceError } from '../../../src/index.js';
import { isWithinUrls } from '../../../src/io/http/url-scope.js';
import { rows } from '../dataset/support.js';
import {
  engineWith,
  failureOf,
  FILES,
  FORMATS,
  type Handler,
  NUMBERS,
  planOf,
  read,
  ROWS,
  serve,
  stored,
} from './support.js';

/** Redirects `?to=URL`, and otherwise serves the CSV file. */
const redirecting: Handler = (request, response) => {
  const location = new URL(request.url!, 'http://localhost').searchParams.get('to');
  return location ? response.writeHead(302, { location }).end() : stored(FILES.csv)(request, response);
};
const via = (from: string, to: string): string => `${from}?to=${encodeURIComponent(to)}`;

describe('allow.network', () => {
  const within = (url: string, root = 'https://host.test/public'): boolean => isWithinUrls(new URL(url), [root]);

  it.each([
    ...['../x', '..%2Fx', '%2e%2e/x', '%2E.%2fx', '..%5Cx', '..\\x', '..%252Fx', '%252e%252e/x', '%25%32%65.%2Fx'],
    ...[
      '..;/x',
      '..;a=b/x',
      '..%3B/x',
      '..%20/x',
      '..%00/x',
      'a/..%2F..%2Fx',
      '%c0%ae%c0%ae/x',
      '%u002e%u002e/x',
      '．．/x',
    ],
    `%${'25'.repeat(20)}2e./x`,
  ])('refuses %s below a folder', (path) => expect(within(`https://host.test/public/${path}`)).toBe(false));

  it.each([
    ...[
      'https://host.test/public-too/f',
      'https://host.test/PUBLIC/f',
      'https://host.test/public%2F../f',
      'https://host.test/',
    ],
    ...['http://host.test/public/f', 'https://host.test:444/public/f', 'https://host.test@other.test/public/f'],
    ...[
      'https://host.test.other.test/public/f',
      'https://host.test/f?/public/',
      'https://other.test\\@host.test/public/f',
    ],
  ])('refuses %s', (url) => expect(within(url)).toBe(false));

  it.each(['a%20b.csv', 'k=a%2Fb/f', '100%25.csv', '50%.csv', 'a..b/..c', 'gr%C3%BCn;v=1', '%E9', 'f?next=../..', ''])(
    'takes the name %s',
    (path) => expect(within(`HTTPS://user:pw@HOST.test:443/%70ublic/${path}`)).toBe(true),
  );

  it('takes any path of an origin, and just one URL for a root with a query', () => {
    expect(within('https://host.test/a/..%2Fb', 'https://host.test')).toBe(true);
    const root = 'https://host.test/get?id=1';
    expect([root, 'https://host.test/get?id=2'].map((url) => within(url, root))).toEqual([true, false]);
  });

  it('holds at each hop of a redirect', async () => {
    const [a, b] = [await serve(redirecting), await serve(redirecting)];
    const [first, second] = [a, b].map(({ origin }) => `${origin}/public/t.csv`);
    const allow = { network: [`${a.origin}/public`, `${b.origin}/public/`] };
    const scan = async (url: string) => (await engineWith({ allow })).scan(url).toTable();
    expect((await scan(via(first, second))).numRows).toBe(ROWS);
    for (const to of [
      '/private/t.csv',
      '/public/..%2Fprivate/t.csv',
      via(second, '/private/t.csv'),
      via('/private', first),
    ]) {
      await expect(scan(via(first, to))).rejects.toThrow('allow.network does not cover');
    }
    await expect(scan(via(first, 'data:text/csv,n'))).rejects.toThrow('no HTTP URL');
    expect([...a.requests, ...b.requests].filter(({ url }) => !url!.startsWith('/public/t.csv'))).toEqual([]);
  });

  it('lets a registered URL be sent within its origin, and to allowed places', async () => {
    const [a, b] = [await serve(redirecting), await serve(redirecting)];
    expect(await read(via(`${a.origin}/t.csv`, '/any/t.csv'))).toEqual(NUMBERS);
    const away = via(`${a.origin}/t.csv`, b.origin);
    await expect(read(away)).rejects.toThrow(`it redirects to another origin, ${b.origin}`);
    expect(b.requests).toEqual([]);
    expect(await read(away, { allow: { network: [b.origin] } })).toEqual(NUMBERS);
  });
});

describe('headers and credentials', () => {
  it('go to their own origin alone', async () => {
    const [a, b] = [await serve(redirecting), await serve(redirecting)];
    const headers = { [`${a.origin}/`]: { 'X-Key': 'of a' }, [b.origin]: { 'X-Other': 'of b' } };
    const url = via(a.origin.replace('//', '//me:p%40ss wörd@'), via('/moved', b.origin));
    await read(url, { allow: { network: [b.origin] }, http: { headers } });
    const seen = [a, b].map(({ requests }) => [
      ...new Set(requests.map(({ headers }) => [headers.authorization, headers['x-key'], headers['x-other']].join())),
    ]);
    expect(seen).toEqual([[`Basic ${Buffer.from('me:p@ss wörd').toString('base64')},of a,`], [',,of b']]);
  });

  it.each([
    [{ headers: { 'host.test': {} } }, 'must be an origin'],
    [{ headers: { 'https://host.test/folder?SECRET': {} } }, 'must be an origin'],
    [{ headers: { 'https://host.test': { 'Authorization: SECRET': '' } } }, 'a name that is not valid'],
    [{ headers: { 'https://host.test': { Authorization: 'SECRET\r\nX: y' } } }, 'Authorization as one line'],
    [{ headers: { 'https://host.test': { Authorization: undefined } } }, 'Authorization as one line'],
    [{ headers: { 'https://host.test': { Range: 'SECRET' } } }, 'cannot set Range'],
    [{ headers: { 'https://host.test': new Headers() } }, 'must be a plain object'],
    [{ retries: -1 }, 'a whole number from 0'],
    [{ idleMilliseconds: 0 }, 'a number above 0'],
    [{ header: {} }, 'not header'],
  ])('are refused as %j', async (http, reason) => {
    const { message } = await failureOf(engineWith({ http } as EngineOptions));
    expect([message.includes(reason), message.includes('SECRET')]).toEqual([true, false]);
  });
});

describe("a URL's secrets", () => {
  const signed = (url: string): string =>
    `${url.replace('//', '//SECRET:SECRET@')}?sig=SECRET /k=SECRET/x.arrow#SECRET`;
  const shown = (value: unknown): string => inspect(value, { depth: null, showHidden: true, maxStringLength: null });
  const FAULTS: Record<string, Handler> = {
    missing: (_, response) => response.writeHead(404).end(),
    refused: ({ url }, response) => response.writeHead(403, url).end(url),
    reset: ({ socket }) => socket.destroy(),
    'not HTTP': ({ socket, url }) => socket.end(url!),
    'sent away': (_, response) => response.writeHead(302, { location: '/private?sig=SECRET' }).end(),
    'sent nowhere': (_, response) => response.writeHead(302, { location: 'http://[?sig=SECRET' }).end(),
    damaged: stored(Buffer.from('n\n1\n"2')),
  };

  it.each(Object.keys(FAULTS))('are in no part of the error for a file that is %s', async (fault) => {
    const { origin } = await serve(FAULTS[fault]);
    const engine = await engineWith({ allow: { network: [`${origin}/public`] }, http: { retries: 0 } });
    for (const format of FORMATS) {
      const text = shown(await failureOf(engine.scan(signed(`${origin}/public/t.${format}`)).toTable()));
      expect(text).toContain(`${origin}/public/t.${format}`);
      expect(text).not.toContain('SECRET');
    }
  });

  it('are not in the error for a URL that is refused or invalid', async () => {
    for (const url of [signed('http://127.0.0.1/t'), signed('odd://host/t'), 'http://me:SE/CR?ET@127.0.0.1/t']) {
      expect(shown(await failureOf((await engineWith()).scan(url).toTable()))).not.toMatch(/SE\/?CR/);
    }
    expect(shown(await failureOf(read('http://me:SE/CRET@127.0.0.1/t')))).not.toContain('CRET');
  });

  it('reach the server, but no explanation, trace or file name', async () => {
    const { origin, requests } = await serve(stored(FILES.parquet));
    const [engine, url] = [await engineWith({ allow: { network: [origin] } }), signed(`${origin}/t.parquet`)];
    const flow = engine.scan(url, { fragmentColumns: true });
    const texts: unknown[] = [await flow.select('__filename').limit(1).toTable().then(String)];
    for (const plan of [flow, planOf({ localFiles: { items: [{ uriFile: url }] } })]) {
      for (const format of ['text', 'json'] as const) texts.push(await engine.explain(plan, { format }));
      await engine.execute(plan, { onTrace: (trace) => texts.push(trace) }).toTable();
    }
    texts.push(await engine.scan(`${origin}/t.parquet?sig=SECRET`).plan().print());
    for (const text of texts.map(shown)) expect(text).toContain(`${origin}/t.parquet`);
    expect(shown([texts, await engine.explain(flow, { format: 'svg' })])).not.toContain('SECRET');
    expect(requests.every((request) => request.url!.startsWith('/t.parquet?sig=SECRET'))).toBe(true);
  });

  it('still tell two files apart', async () => {
    const { origin } = await serve((request, response) => response.end(`n\n${request.url!.at(-1)}\n`));
    const [engine, urls] = [
      await engineWith({ allow: { network: [origin] } }),
      [1, 2].map((id) => `${origin}/get?id=${id}`),
    ];
    expect((await rows(engine.scan(urls))).flat().map(Number)).toEqual([1, 2]);
    const baseSchema = { names: ['n'], struct: { types: [{ i64: {} }] } };
    const inputs = urls.map((uriFile) => ({ read: { baseSchema, localFiles: { items: [{ uriFile }] } } }));
    const plan = { relations: [{ root: { input: { set: { op: 'SET_OP_UNION_ALL', inputs } }, names: ['n'] } }] };
    expect((await engine.toSubstrait(plan, { format: 'json' })).match(/id=\d/g)).toEqual(['id=1', 'id=2']);
  });

  it("are given to a user's file system, and taken from its errors", async () => {
    const mem = memoryFiles({ 'mem://d/ab.csv': 'n\n1\n' });
    const own: FileSystem = {
      ...mem,
      kindOf: (path) => Promise.reject(new MillraceError('io', `${path.length}: no ${path}.`, { place: path })),
    };
    const options = { fileSystems: { mem, own } };
    await expect(read('own://a:b@c/d?e=f', options)).rejects.toThrow('17: no own://c/d. (at own://c/d)');
    expect(await read('mem://d/a?.csv', options)).toEqual([1]);
  });
});

it('a URL that leads nowhere is no empty glob', async () => {
  const { origin } = await serve((_, response) => response.writeHead(404).end());
  const engine = await engineWith({ allow: { network: [origin] } });
  for (const name of ['t.csv?v=1', '*.csv']) {
    const plan = planOf({ localFiles: { items: [{ uriPathGlob: `${origin}/${name}` }] } });
    await expect(engine.execute(plan).toTable()).rejects.toThrow(/no such file|no file matches/);
  }
});

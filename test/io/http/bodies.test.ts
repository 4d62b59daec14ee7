import { brotliCompressSync, constants, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { httpFiles } from '../../../src/io/http-files.js';
import { FILES, filesFrom, FORMATS, type Handler, NUMBERS, rangeOf, read, serve, stored, STRONG } from './support.js';

const ONCE = { http: { retries: 0 } };
const GZIP = { 'content-encoding': 'gzip' };
const CODINGS: [string, (bytes: Uint8Array) => Buffer][] = [
  ['gzip', gzipSync],
  ['br', (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })],
  ['deflate', deflateSync],
  ['Deflate', deflateRawSync],
  ['deflate, gzip', (bytes) => gzipSync(deflateSync(bytes))],
];

const SERVERS: Record<string, (body: Uint8Array) => Handler> = {
  'sends it compressed and whole, with no length': (body) => (_, response) =>
    response.writeHead(200, GZIP).end(gzipSync(body)),
  'compresses each long range, and weakens its tag': (body) => (request, response) => {
    const [start, end] = rangeOf(request) ?? [0, body.length];
    if (end - start < 100) return stored(body, STRONG)(request, response);
    const range = request.headers.range && { 'content-range': `bytes ${start}-${end - 1}/${body.length}` };
    response.writeHead(range ? 206 : 200, { ...GZIP, ...range, etag: 'W/"1"' });
    return response.end(gzipSync(body.subarray(start, end)));
  },
  'names a coding that is none': (body) => stored(body, { 'content-encoding': 'UTF-8' }),
  'gives at most 5,000 bytes of a range': (body) => stored(body, STRONG, 5000),
  'honours only every third range': (body) => {
    let count = 0;
    return (request, response) =>
      count++ % 3 === 0 ? stored(body, STRONG)(request, response) : response.writeHead(200, STRONG).end(body);
  },
  'does not know the length of the whole': (body) => (request, response) =>
    rangeOf(request) ? response.writeHead(206, { 'content-range': 'bytes 0-0/*' }).end('x') : response.end(body),
  'sends a range as if it were the whole': (body) => (request, response) =>
    response.end(body.subarray(...(rangeOf(request) ?? []))),
};

describe.each(FORMATS)('%s over HTTP', (format) => {
  const body = FILES[format];

  it.each(CODINGS)('is read whole when stored with Content-Encoding: %s', async (coding, encode) => {
    const { origin } = await serve(stored(encode(body), { 'content-encoding': coding }));
    expect(await read(`${origin}/t.${format}`)).toEqual(NUMBERS);
  });

  it.each(Object.keys(SERVERS))('is read from a server that %s', async (name) => {
    const { origin } = await serve(SERVERS[name](body));
    expect(await read(`${origin}/t.${format}`, ONCE)).toEqual(NUMBERS);
  });

  it.each([{}, { etag: 'W/"1"' }, STRONG])(
    'is never a mixture of two versions, given the headers %o',
    async (headers) => {
      const changed = (await filesFrom(20_000))[format];
      const outcomes = new Set<string>();
      for (let [change, asked] = [0, 1]; change < asked; change++) {
        const { origin, requests } = await serve((request, response) => {
          const next = stored(changed, headers === STRONG ? { etag: '"2"' } : headers);
          (requests.length > change ? next : stored(body, headers))(request, response);
        });
        const describe = (all: number[]): string => `${all.length} rows, ${all.filter((n) => n < 20_000).length} old`;
        outcomes.add(await read(`${origin}/t.${format}`).then(describe, (error: { code: string }) => error.code));
        asked = requests.length;
      }
      expect([...outcomes].filter((outcome) => outcome !== '6000 rows, 6000 old')).toEqual(['6000 rows, 0 old', 'io']);
    },
  );
});

describe('a body', () => {
  const half = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, bytes.length >> 1);

  it.each([{}, GZIP])('named t.csv.gz is read, given the headers %o', async (headers) => {
    const { origin } = await serve(stored(gzipSync(FILES.csv), headers));
    expect(await read(`${origin}/t.csv.gz?v=1`)).toEqual(NUMBERS);
  });

  it.each(CODINGS)('whose %s data is cut short is an error', async (coding, encode) => {
    const { origin } = await serve(stored(half(encode(FILES.csv)), { 'content-encoding': coding }));
    await expect(read(`${origin}/t.csv`, ONCE)).rejects.toThrow('cannot be decoded: unexpected end of file');
  });

  it.each([
    {},
    { connection: 'close' },
    { 'content-length': 99_999 },
    { 'content-length': 99_999, connection: 'close' },
  ])('that breaks off is an error, given the headers %o', async (headers) => {
    const { origin } = await serve((request, response) =>
      response.writeHead(200, headers).write(half(FILES.csv), () => request.socket.end()),
    );
    await expect(read(`${origin}/t.csv`, ONCE)).rejects.toThrow('the download broke off');
  });

  it('whose end nothing marks must come the same twice', async () => {
    const { origin, requests } = await serve(({ socket }) => {
      socket.write('HTTP/1.0 200 OK\r\nETag: "1"\r\n\r\n');
      socket.end(requests.length === 2 ? half(FILES.csv) : FILES.csv);
    });
    await expect(read(`${origin}/t.csv`)).rejects.toThrow('changed');
    expect(await read(`${origin}/t.csv`)).toEqual(NUMBERS);
  });

  it.each([
    ['bytes 0-3/9', 'abcd', 'other bytes than were asked for'],
    ['bytes 5-7/9', 'fgh', 'other bytes than were asked for'],
    ['bytes 4-7/9', 'ef', 'other bytes than were asked for: 2 and not 4'],
    ['bytes 4-7/9', 'abcdefghi', 'other bytes than were asked for: 9 and not 4'],
    ['bytes 4-7/8', 'efgh', 'it changed'],
    ['lines 4-7', 'efgh', 'does not say which bytes'],
  ])('with Content-Range: %s and the bytes %s is refused for bytes 4 to 7', async (range, bytes, reason) => {
    const { origin, requests } = await serve((_, response) =>
      response.writeHead(206, { ...STRONG, 'content-range': requests.length > 1 ? range : 'bytes 0-0/9' }).end(bytes),
    );
    const file = await httpFiles({ retries: 0 }).open(origin);
    await expect(file.slice(4, 8)).rejects.toThrow(reason);
  });

  it('of text that changes between two blocks, but not at its end, is an error', async () => {
    const body = Buffer.alloc(100_000, 'a');
    const file = await httpFiles().open((await serve(stored(body))).origin);
    await file.slice(0, 100);
    body.fill('b', 50, 150);
    await file.slice(100, 200);
    await expect(file.close()).rejects.toThrow('it changed while it was being read');
  });

  it.each(['hides', 'refuses'])('is read whole where a browser %s the coding of a range', async (manner) => {
    const real = fetch;
    onTestFinished(() => void vi.unstubAllGlobals());
    vi.stubGlobal('fetch', async (...args: Parameters<typeof fetch>) => {
      const { body, status, headers } = await real(...args);
      if (manner === 'refuses' && status === 206) throw new TypeError('Failed to fetch');
      const shown = [...headers].filter(([name]) => name !== 'content-encoding');
      return Object.defineProperty(new Response(body, { status, headers: shown }), 'type', { value: 'cors' });
    });
    const file = await httpFiles().open((await serve(stored(gzipSync(FILES.csv), GZIP))).origin);
    expect(Buffer.from(await file.slice(0, file.byteLength)).equals(FILES.csv)).toBe(true);
  });

  it('with a strong tag is asked for once for each row group', async () => {
    const { origin, requests } = await serve(stored(FILES.parquet, STRONG));
    await read(`${origin}/t.parquet`);
    expect(
      requests
        .map(rangeOf)
        .slice(-3)
        .map((range) => range![0] > 0),
    ).toEqual([true, true, true]);
  });
});

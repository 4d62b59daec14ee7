import { once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { createEngine, type Engine, type EngineOptions, type MillraceError } from '../../../src/index.js';
import { arrow, parquet } from '../dataset/support.js';

export type Handler = (request: IncomingMessage, response: ServerResponse) => unknown;

/** A server of the test's own, on the loopback interface. */
export async function serve(handler: Handler): Promise<{ origin: string; requests: IncomingMessage[] }> {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => (requests.push(request), void handler(request, response)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

/** The first byte asked for and the one after the last, or nothing for the whole. */
export function rangeOf(request: IncomingMessage): [number, number] | undefined {
  const [first, last] = request.headers.range?.match(/\d+/g)?.map(Number) ?? [];
  return first === undefined ? undefined : [first, last + 1];
}

/** Serves stored bytes as an object store does, whatever their encoding. */
export function stored(body: Uint8Array, headers: OutgoingHttpHeaders = {}, most = Infinity): Handler {
  return (request, response) => {
    const range = rangeOf(request);
    if (!range) return response.writeHead(200, { ...headers, 'content-length': body.length }).end(body);
    const part = body.subarray(range[0], Math.min(range[1], range[0] + most));
    const place = `bytes ${range[0]}-${range[0] + part.length - 1}/${body.length}`;
    return response.writeHead(206, { ...headers, 'content-length': part.length, 'content-range': place }).end(part);
  };
}

export const ROWS = 6000;
export const STRONG = { etag: '"1"' };

/** `ROWS` numbers from `first`, in three groups. */
export async function filesFrom(first: number): Promise<Record<Format, Uint8Array>> {
  const groups = [0, 1, 2].map((group) =>
    Array.from({ length: ROWS / 3 }, (_, i) => [BigInt(first + group * (ROWS / 3) + i)]),
  );
  return {
    csv: Buffer.from(`n\n${groups.flat().join('\n')}\n`),
    parquet: await parquet({ n: 'i64' }, ...groups),
    arrow: await arrow({ n: 'i64' }, ...groups),
  };
}

export const FORMATS = ['csv', 'parquet', 'arrow'] as const;
export type Format = (typeof FORMATS)[number];
export const FILES = await filesFrom(10_000);
export const NUMBERS = Array.from({ length: ROWS }, (_, i) => 10_000 + i);

export async function engineWith(options: EngineOptions = {}): Promise<Engine> {
  const engine = await createEngine({ threads: 1, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

/** The first column of a registered file. */
export async function read(url: string, options?: EngineOptions): Promise<number[]> {
  const engine = await engineWith(options);
  await engine.register('t', url);
  return Array.from((await engine.from('t').toTable()).getChildAt(0)!, Number);
}

export function failureOf(work: Promise<unknown>): Promise<MillraceError> {
  return work.then(
    () => Promise.reject(new Error('it did not fail')),
    (error: MillraceError) => error,
  );
}

/** A plan that gives the column `n` of a table or of local files. */
export function planOf(source: object): object {
  const baseSchema = { names: ['n'], struct: { types: [{ i64: { nullability: 'NULLABILITY_NULLABLE' } }] } };
  return { relations: [{ root: { input: { read: { baseSchema, ...source } }, names: ['n'] } }] };
}

import { once } from 'node:events';
import { cp, readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MillraceError } from '../ir/errors.js';
import type { PlaygroundCommand } from './parse-command.js';
import type { Streams } from './streams.js';
import { systemError } from './system-error.js';

// By way of the parent folder, so that it also holds when this module is part of a bundle in dist/chunks.
const PAGE = fileURLToPath(new URL('../playground', import.meta.url));

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 7410;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

const HEADERS = {
  // These two isolate the page, which lets its threads share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  // The page states the same policy, but a worker takes its own from here.
  'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

export async function playground(command: PlaygroundCommand, { stdout }: Streams, signal: AbortSignal): Promise<void> {
  if (command.output !== undefined) return copyPage(command.output);
  const files = await readPage();
  const server = createServer((request, response) => respond(files, request, response));
  const port = await listen(server, command.port);
  stdout.write(`http://${LOOPBACK}:${port}/\n`);
  if (!signal.aborted) await once(signal, 'abort');
  server.close();
  server.closeAllConnections();
}

/** Only these files are ever served, so no request names a path on disk. */
async function readPage(): Promise<Map<string, Uint8Array>> {
  try {
    const names = await readdir(PAGE);
    return new Map(
      await Promise.all(names.map(async (name) => [`/${name}`, await readFile(join(PAGE, name))] as const)),
    );
  } catch (error) {
    throw systemError("read the playground's files", error);
  }
}

async function copyPage(folder: string): Promise<void> {
  const present = await readdir(folder).catch(() => []);
  if (present.length > 0) throw new MillraceError('io', `cannot write the playground into ${folder}: it is not empty`);
  await cp(PAGE, folder, { recursive: true }).catch((error: unknown) => {
    throw systemError(`write the playground into ${folder}`, error);
  });
}

async function listen(server: Server, port: number | undefined): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    throw systemError(`listen on port ${port}`, error);
  }
}

function respond(
  files: ReadonlyMap<string, Uint8Array>,
  { method, url = '' }: IncomingMessage,
  response: ServerResponse,
): void {
  const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
  const file = files.get(path);
  if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  else if (!file) response.writeHead(404).end();
  else
    response
      .writeHead(200, { ...HEADERS, 'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream' })
      .end(file);
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Serves the same bytes at every path, on loopback, and gives the origin. It does not keep the process alive. */
export async function serve(bytes: Uint8Array): Promise<string> {
  const server = createServer(({ headers }, response) => {
    const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(headers.range ?? '') ?? [];
    const start = first ? Number(first) : last ? Math.max(0, bytes.length - Number(last)) : 0;
    const end = Math.min(first && last ? Number(last) + 1 : Infinity, bytes.length);
    const range = headers.range ? { 'Content-Range': `bytes ${start}-${end - 1}/${bytes.length}` } : {};
    response.writeHead(headers.range ? 206 : 200, { ...range, 'Content-Length': end - start, Connection: 'close' });
    response.end(bytes.subarray(start, end));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

export const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.mjs': 'text/javascript' };

/**
 * Serves `folders` on loopback, each under its key, with `headers` on every answer. `/moved/PATH` redirects to `/PATH`.
 * It notes what it sends in `sent`, by path.
 */
export async function serve(folders, headers, { missing = [] } = {}) {
  const sent = new Map();
  const answer = async ({ url, headers: { range } }) => {
    const { pathname } = new URL(url, 'http://localhost');
    const [, folder, ...rest] = pathname.split('/');
    if (folder === 'moved') return [302, { Location: `/${rest.join('/')}` }];
    if (!Object.hasOwn(folders, folder) || missing.includes(pathname)) return [404];
    const bytes = await readFile(join(folders[folder], ...rest));
    sent.set(pathname, bytes);
    const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(range)?.map(Number) ?? [];
    if (first === undefined)
      return [200, { 'Content-Type': TYPES[extname(pathname)] ?? 'application/octet-stream' }, bytes];
    return [206, { 'Content-Range': `bytes ${first}-${last}/${bytes.length}` }, bytes.subarray(first, last + 1)];
  };
  const server = createServer(async (request, response) => {
    const [status, own, body] = await answer(request).catch(() => [404]);
    response.writeHead(status, { ...headers, ...own }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, sent, close };
}

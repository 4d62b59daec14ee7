import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { withFile } from '../../src/io/file-system.js';
import { guardFiles } from '../../src/io/guard-files.js';
import { httpFiles } from '../../src/io/http-files.js';
import { memoryFiles } from '../../src/io/memory-files.js';
import { routeFiles } from '../../src/io/route-files.js';
import { localFiles } from '../../src/node/local-files.js';
import { scratchFolder } from '../cli/scratch-folder.js';

const text = (files, path, start = 0, end = undefined) =>
  withFile(files, path, async (file) => new TextDecoder().decode(await file.slice(start, end ?? file.byteLength)));

/** A server of this test's own, on the loopback interface. */
async function serve(handler) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    handler(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

function ranges(content) {
  return (request, response) => {
    const body = content();
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    if (first >= body.length) return response.writeHead(416).end();
    response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${body.length}`, etag: `"${body}"` });
    response.end(body.slice(first, last + 1));
  };
}

describe.each([
  ['local files', () => ({ files: localFiles, root: scratchFolder() })],
  ['files in memory', () => ({ files: memoryFiles(), root: 'mem://' })],
])('%s', (_, make) => {
  it('are created, renamed and removed by the same rules', async () => {
    const { files, root } = make();
    const [folder, draft, final] = ['a', 'a/draft', 'a/final'].map((name) => `${root}/${name}`);
    await expect(files.create(draft)).rejects.toMatchObject({ code: 'io' });
    expect([await files.makeFolder(folder), await files.makeFolder(folder)]).toEqual([true, false]);
    const file = await files.create(draft);
    for (const part of ['ab', 'cd']) await file.write(new TextEncoder().encode(part));
    await file.close();
    await file.close();
    await expect(files.create(draft)).rejects.toThrow('it exists already');
    await files.rename(draft, final);
    expect([await files.list(folder), await text(files, final, 1)]).toEqual([[{ name: 'final', kind: 'file' }], 'bcd']);
    await expect(text(files, final, 1, 9)).rejects.toThrow('it ends before byte 9');
    await expect(files.remove(folder)).rejects.toThrow('the folder is not empty');
    for (const path of [final, final, folder]) await files.remove(path);
    expect(await files.kindOf(folder)).toBeUndefined();
  });
});

describe('files over HTTP', () => {
  it('are read by ranges, and a change in the middle is an error', async () => {
    let content = 'abcdef';
    const { origin } = await serve(ranges(() => content));
    expect(await text(httpFiles(), `${origin}/f`, 2, 5)).toBe('cde');
    const file = await httpFiles().open(`${origin}/f`);
    content = 'ABCDEF';
    await expect(file.slice(0, 2)).rejects.toThrow('it changed while it was being read');
    content = '';
    expect(await text(httpFiles(), `${origin}/f`)).toBe('');
  });

  it('come whole from a server that ignores Range', async () => {
    const { origin, requests } = await serve((_, response) => response.end('abcdef'));
    const file = await httpFiles().open(`${origin}/f`);
    expect([file.byteLength, [...(await file.slice(4, 6))], requests.length]).toEqual([6, [101, 102], 1]);
  });

  it('fail by name when missing, refused, cut short or sent elsewhere', async () => {
    const other = await serve((_, response) => response.end('secret'));
    const { origin } = await serve((request, response) => {
      if (request.url === '/moved') return response.writeHead(302, { location: '/short' }).end();
      if (request.url === '/away') return response.writeHead(302, { location: other.origin }).end();
      if (request.url === '/short') return response.writeHead(206, { 'content-range': 'bytes 0-0/9' }).end('a');
      response.writeHead(Number(request.url.slice(1))).end();
    });
    const files = httpFiles();
    expect(await files.kindOf(`${origin}/404`)).toBeUndefined();
    await expect(files.open(`${origin}/403`)).rejects.toThrow(`cannot read ${origin}/403: the server answers 403`);
    await expect(text(files, `${origin}/moved`)).rejects.toThrow('other bytes than were asked for');
    await expect(files.open(`${origin}/away`)).rejects.toThrow('it redirects to another origin');
    expect(other.requests).toEqual([]);
  });
});

describe("a plan's paths", () => {
  const routed = routeFiles(
    localFiles,
    new Map([
      ['http', httpFiles()],
      ['mem', memoryFiles({ 'a/f': 'x', 'b/f': 'y' })],
    ]),
  );
  const refused = /a plan is not allowed/;

  function layOut() {
    const root = scratchFolder();
    for (const folder of ['open', 'open-too']) {
      mkdirSync(join(root, folder));
      writeFileSync(join(root, folder, 'f'), folder);
    }
    symlinkSync(join(root, 'open-too'), join(root, 'open', 'link'));
    symlinkSync(join(root, 'open'), join(root, 'open-too', 'back'));
    return root;
  }

  it('reach nothing by default, and make no request', async () => {
    const { origin, requests } = await serve(ranges(() => 'x'));
    const files = guardFiles(routed, {});
    for (const path of [`${layOut()}/open/f`, `${origin}/f`, 'mem://a/f']) {
      await expect(files.open(path)).rejects.toThrow(refused);
      await expect(files.kindOf(path)).rejects.toThrow(refused);
    }
    expect(requests).toEqual([]);
  });

  it('stay within an allowed folder, whatever links and steps they take', async () => {
    const root = layOut();
    const files = guardFiles(routed, { read: [`${root}/open`, 'mem://a'] });
    expect([await text(files, `${root}/open-too/back/f`), await text(files, 'mem://a/f')]).toEqual(['open', 'x']);
    for (const path of ['open-too/f', 'open/../open-too/f', 'open/link/f', 'open/link/../absent']) {
      await expect(files.open(`${root}/${path}`)).rejects.toThrow(refused);
    }
    await expect(files.open('mem://a/../b/f')).rejects.toThrow(refused);
    await expect(files.create(`${root}/open/new`)).rejects.toThrow(refused);
  });

  it('are written only where that is allowed, which does not allow reading', async () => {
    const root = layOut();
    const files = guardFiles(routed, { write: [`${root}/open`, `${root}/new`] });
    await expect(files.open(`${root}/open/f`)).rejects.toThrow(refused);
    await expect(files.create(`${root}/open/link/new`)).rejects.toThrow(refused);
    await expect(files.rename(`${root}/open/f`, `${root}/open-too/f`)).rejects.toThrow(refused);
    await expect(files.remove(`${root}/open-too/back`)).rejects.toThrow(refused);
    await files.remove(`${root}/open/link`);
    expect(await text(localFiles, `${root}/open-too/f`)).toBe('open-too');
    expect(await files.makeFolder(`${root}/new`)).toBe(true);
    await files.remove(`${root}/new`);
  });

  it('reach the allowed part of an origin', async () => {
    const { origin, requests } = await serve(ranges(() => 'x'));
    const files = guardFiles(routed, { network: [`${origin}/data`] });
    expect(await text(files, `${origin}/data/f`)).toBe('x');
    await expect(files.open(`${origin}/data/%2e%2e/f`)).rejects.toThrow(refused);
    expect(new Set(requests)).toEqual(new Set(['/data/f']));
  });
});

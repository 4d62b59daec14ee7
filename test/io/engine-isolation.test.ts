import { describe, expect, it } from 'vitest';
import { readFileSync } from 'node:fs';
import { type Engine, type Flow, memoryFiles } from '../../src/index.js';
import { testEngine } from '../support/engines.js';
import { counted, rows } from './dataset/support.js';
import { serve, stored, STRONG } from './http/support.js';
import { workbench } from './parquet/support.js';

const { write } = await workbench();

/** Files for different secrets differ only in their dictionary page: the footers are the same, byte for byte. */
async function parquetWith(secret: string) {
  const query = `SELECT ['a', '${secret}', 'z'][i % 3 + 1] AS s FROM range(300) AS t(i)`;
  return new Uint8Array(readFileSync(await write(`${secret}.parquet`, query, 'COMPRESSION uncompressed')));
}

const SECRETS = ['mine', 'ours'];
const FILES = await Promise.all(SECRETS.map(parquetWith));
const EXPECTED = SECRETS.map((secret) => [['a'], [secret], ['z']]);

/** Grouping uses the dictionary entries that are kept with a parsed footer. */
async function distinctValues(engine: Engine, source = engine.from('t')) {
  return (await rows(source.groupBy('s').aggregate())).sort();
}

it('rests on files whose footers are the same', () => {
  const footer = (bytes: Uint8Array) => bytes.subarray(-8 - Buffer.from(bytes).readUint32LE(bytes.length - 8));
  expect(footer(FILES[0])).toEqual(footer(FILES[1]));
});

describe('two engines each read their own data', () => {
  it('from different file systems under one scheme', async () => {
    for (const [i, bytes] of FILES.entries()) {
      const engine = await testEngine({ threads: 1, fileSystems: { mem: memoryFiles({ 'one.parquet': bytes }) } });
      await engine.register('t', 'mem://one.parquet');
      expect(await distinctValues(engine)).toEqual(EXPECTED[i]);
    }
  });

  it.each([
    ['streams', (bytes: Uint8Array) => new Blob([bytes]).stream()],
    ['Blobs', (bytes: Uint8Array) => new File([bytes], 'one.parquet')],
  ])('from %s of one name', async (_, sourceOf) => {
    for (const [i, bytes] of FILES.entries()) {
      const engine = await testEngine();
      await engine.register('t', { bytes: sourceOf(bytes) });
      expect(await distinctValues(engine)).toEqual(EXPECTED[i]);
    }
  });

  it.each([
    ['in ranges', (bytes: Uint8Array) => stored(bytes, STRONG)],
    [
      'whole',
      (bytes: Uint8Array): ReturnType<typeof stored> =>
        (_, response) =>
          response.writeHead(200, { ...STRONG, 'content-length': bytes.length }).end(bytes),
    ],
  ])('from one URL that is served %s, by their credentials', async (_, handlerOf) => {
    const { origin } = await serve((request, response) => {
      const bytes = FILES[Number(request.headers.authorization)];
      return bytes ? handlerOf(bytes)(request, response) : response.writeHead(403).end();
    });
    const readAs = async (authorization: string) => {
      const engine = await testEngine({ threads: 1, http: { headers: { [origin]: { authorization } } } });
      await engine.register('t', `${origin}/one.parquet`);
      return distinctValues(engine);
    };
    expect([await readAs('0'), await readAs('1')]).toEqual(EXPECTED);
    await expect(readAs('nobody')).rejects.toThrow('403');
  });
});

it('tells apart URLs that differ only in their query, which is left out of their names', async () => {
  const { origin } = await serve((request, response) =>
    stored(FILES[Number(request.url!.at(-1))], STRONG)(request, response),
  );
  const engine = await testEngine();
  for (const i of FILES.keys()) {
    await engine.register('t', `${origin}/one.parquet?key=${i}`);
    expect(await distinctValues(engine)).toEqual(EXPECTED[i]);
  }
});

it('uses a parsed footer again within one file system, for a registered path and for one in a plan', async () => {
  const { files, usage } = counted(memoryFiles({ 'd/one.parquet': FILES[0] }));
  const path = 'mem://d/one.parquet';
  const engine = await testEngine({ threads: 1, fileSystems: { mem: files }, allow: { read: ['mem://d'] } });
  await engine.register('t', path);
  const readsOf = async (source?: Flow) => {
    const before = usage.reads;
    expect(await distinctValues(engine, source)).toEqual(EXPECTED[0]);
    return usage.reads - before;
  };
  const first = await readsOf();
  const second = await readsOf();
  expect(second).toBeLessThan(first);
  expect(await readsOf(engine.scan(path))).toBe(second);
});

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { FOLDERS, MODES, openPage } from './harness.js';

const MOST_GZIPPED_BYTES = 400_000;

if (existsSync(FOLDERS.corpus)) {
  for (const mode of MODES) it(`the corpus ${mode.name}`, (t) => testCorpus(t, mode));
} else {
  it('the corpus and the size of the bundle', { skip: !process.env.CI && 'skipped: they need ../shared' }, () => {
    throw new Error('../shared is missing, and CI needs it');
  });
}

async function testCorpus(t, mode) {
  const { difference } = await import(pathToFileURL(join(FOLDERS.corpus, 'compare.mjs')));
  const cases = JSON.parse(readFileSync(join(FOLDERS.corpus, 'cases.json'), 'utf8'));
  const { run, server } = await openPage(t, mode);

  const faultOf = async (entry) => {
    const expected = JSON.parse(gunzipSync(readFileSync(join(FOLDERS.corpus, entry.expected))));
    const { names, rows } = JSON.parse(await run('corpusCase', entry));
    return `${names}` === `${expected.names}` ? difference(expected, rows) : `columns ${names}`;
  };
  const check = async (chosen) => {
    const faults = [];
    for (const entry of chosen) {
      const fault = await faultOf(entry).catch((error) => error.message);
      if (fault) faults.push(`${entry.id}: ${fault}`);
    }
    assert.ok(chosen.length > 0);
    assert.deepEqual(faults, []);
  };

  const tpch = cases.filter(({ id }) => id.startsWith('tpch/'));
  await t.test(`${tpch.length} TPC-H plans give the expected rows`, () => check(tpch));

  await t.test(mode.isolated ? 'workers ran them' : 'no worker was started', async () => {
    const { workers, tasks } = await run('observed');
    assert.deepEqual([workers, tasks > 0], mode.isolated ? [2, true] : [0, false]);
  });

  await t.test('all the code that they fetched is within 400 KB gzipped', (t) => {
    const scripts = [...server.sent].filter(([path]) => path.startsWith('/bundle/'));
    const sizeOf = (files) => files.reduce((sum, [, bytes]) => sum + gzipSync(bytes).length, 0);
    const [all, worker] = [sizeOf(scripts), sizeOf(scripts.filter(([path]) => path.startsWith('/bundle/worker')))];
    t.diagnostic(`${all} bytes in ${scripts.length} files: ${all - worker} for the page and ${worker} for the worker`);
    const built = readdirSync(FOLDERS.bundle, { recursive: true }).filter((path) => path.endsWith('.js'));
    t.diagnostic(`${sizeOf(built.map((path) => [path, readFileSync(join(FOLDERS.bundle, path))]))} bytes were built`);
    assert.ok(all > worker && all <= MOST_GZIPPED_BYTES);
  });

  const others = cases.filter((entry) => !tpch.includes(entry));
  await t.test(`${others.length} other plans give the expected rows`, () => check(others));

  await t.test('nothing went against the policy', async () => assert.deepEqual((await run('observed')).violations, []));
}

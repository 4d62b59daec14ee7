import { DuckDBInstance } from '@duckdb/node-api';
import assert from 'node:assert/strict';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { FOLDERS, MODES, openPage } from './harness.js';

const CODECS = ['snappy', 'zstd', 'gzip', 'brotli', 'lz4'];

mkdirSync(FOLDERS.data);
const duckdb = await (await DuckDBInstance.create()).connect();
const copy = (name, options = '') => duckdb.run(`COPY t TO '${join(FOLDERS.data, name)}' ${options}`);
// Enough rows for the engine to use its workers.
await duckdb.run(`CREATE TABLE t AS SELECT i AS id, ['wheat', 'rye'][1 + i % 2] AS kind, 'moulu à la meule ' || i AS note
  FROM range(300000) AS numbers (i)`);
for (const codec of CODECS) await copy(`${codec}.parquet`, `(COMPRESSION ${codec}, ROW_GROUP_SIZE 50000)`);
await copy('delta.parquet', '(PARQUET_VERSION v2, ROW_GROUP_SIZE 50000)');
await copy('t.csv');
await copy('t.csv.gz');
await copy('t.txt', "(FORMAT csv, DELIMITER '~')");

async function summaryOf(note) {
  const reader = await duckdb.runAndReadAll(`SELECT kind, sum(id), max(${note}) FROM t GROUP BY kind ORDER BY kind`);
  return reader.getRows().map((row) => row.map(String));
}

const SUMMARY = await summaryOf('note');

/** A Substrait plan that aggregates the ids of `t`. */
function planOfIds(name, ...enums) {
  const id = { value: { selection: { directReference: { structField: {} }, rootReference: {} } } };
  const baseSchema = { names: ['id'], struct: { types: [{ i64: { nullability: 'NULLABILITY_NULLABLE' } }] } };
  const input = { read: { baseSchema, namedTable: { names: ['t'] } } };
  const measures = [{ measure: { functionReference: 1, arguments: [...enums, id] } }];
  return {
    extensions: [{ extensionFunction: { functionAnchor: 1, name } }],
    relations: [{ root: { input: { aggregate: { input, measures } }, names: ['x'] } }],
  };
}

function assertFailure({ code, message }, expectedCode, pattern) {
  assert.equal(code, expectedCode, message);
  assert.match(message, pattern);
}

for (const mode of MODES) {
  const { isolated } = mode;

  describe(`a page ${mode.name}`, () => {
    it('may not evaluate text, nor may its workers', async (t) => {
      const { run } = await openPage(t, mode);
      assertFailure(await run('evaluateText'), 'EvalError', /unsafe-eval/);
      assertFailure((await run('inOwnWorker', 'evaluateText')).result, 'EvalError', /unsafe-eval/);
      const seen = await run('observed');
      assert.deepEqual([seen.isolated, seen.violations], [isolated, ['eval']]);
    });

    it('reads a Parquet File by slices, on the workers if it has any', async (t) => {
      const { run } = await openPage(t, mode);
      assert.deepEqual(await run('readFile', 'snappy.parquet'), SUMMARY);
      const { workers, blobTasks, largestRead } = await run('observed');
      assert.deepEqual([workers, blobTasks], isolated ? [2, 6] : [0, 0]);
      assert.ok(largestRead > 0 && largestRead < statSync(join(FOLDERS.data, 'snappy.parquet')).size / 6);
    });

    it('reads every codec and format', async (t) => {
      const { run } = await openPage(t, mode);
      for (const name of [...CODECS.map((codec) => `${codec}.parquet`), 't.csv', 't.csv.gz']) {
        assert.deepEqual(await run('readFile', name), SUMMARY, name);
      }
      for (const name of ['snappy.parquet', 't.csv']) assert.deepEqual(await run('readBlob', name), SUMMARY, name);
      for (const layout of ['file', 'stream']) assert.deepEqual(await run('readArrow', layout), SUMMARY, layout);
      assert.deepEqual(await run('readBlob', 't.txt', { format: 'csv', csv: { delimiter: '~' } }), SUMMARY);
      assert.deepEqual(await run('readFile', 'snappy.parquet', 'load'), SUMMARY);
      assert.deepEqual((await run('observed')).violations, []);
    });

    it('reads a URL, and says why it cannot read a path', async (t) => {
      const { run, server } = await openPage(t, mode);
      assert.deepEqual(await run('readPath', `${server.origin}/data/snappy.parquet`), SUMMARY);
      assertFailure(await run('failToRead', 'data/t.csv'), 'io', /data\/t.csv: a browser has no local files.*a Blob/);
      assertFailure(await run('failToRead', `${server.origin}/moved/data/t.csv`), 'io', /it redirects/);
    });

    it('computes with text, and fetches RE2 only for a regular expression', async (t) => {
      const { run, server } = await openPage(t, mode);
      const copiesOfRe2 = () =>
        [...server.sent.values()].filter((bytes) => bytes.includes('RE2JSSyntaxException')).length;
      assert.deepEqual(await run('callOnNotes', 'upper'), await summaryOf('upper(note)'));
      assert.equal(await run('resultAsBlob'), 'moulu à la meule 0moulu à la meule 1');
      assert.equal(copiesOfRe2(), 0);
      const replaced = await summaryOf("regexp_replace(note, 'à l.', 'sur')");
      assert.deepEqual(await run('callOnNotes', 'regexp_replace', 'à l.', 'sur'), replaced);
      assert.equal(copiesOfRe2(), isolated ? 2 : 1);
    });

    it('fetches the rarer aggregates only for a plan that calls one', async (t) => {
      const { run, server } = await openPage(t, mode);
      const hasRare = () => [...server.sent.values()].some((bytes) => bytes.includes('is not a sketch'));
      assert.deepEqual(await run('runPlan', planOfIds('max')), [['299999']]);
      assert.ok(!hasRare());
      const [[deviation]] = await run('runPlan', planOfIds('std_dev', { enum: 'POPULATION' }));
      assert.equal(Math.round(deviation), 86603);
      assert.ok(hasRare());
    });

    it('fetches the function library only for a plan that needs it', async (t) => {
      const { run, server } = await openPage(t, mode);
      const hasLibrary = () => [...server.sent.values()].some((bytes) => bytes.includes('The cotangent'));
      const signed = (plan) => ({ ...plan, version: { minorNumber: 85, producer: 'datafusion' } });
      assert.deepEqual(await run('runPlan', signed(planOfIds('max'))), [['299999']]);
      assert.ok(!hasLibrary());
      assert.deepEqual(await run('runPlan', signed(planOfIds('bit_or'))), [[String(2 ** 19 - 1)]]);
      assert.ok(hasLibrary());
    });

    it("calls the library's JavaScript, on the workers if it has any", async (t) => {
      const { run } = await openPage(t, mode);
      assert.deepEqual(await run('callOnNotes', 'strip_accents'), await summaryOf('strip_accents(note)'));
    });

    it('reads the delta encodings, which load on demand', async (t) => {
      assert.deepEqual(await (await openPage(t, mode)).run('readFile', 'delta.parquet'), SUMMARY);
    });

    it('writes files, exports and explains within the policy', async (t) => {
      const { run } = await openPage(t, mode);
      for (const format of ['parquet', 'arrow', 'csv']) assert.deepEqual(await run('writeAndRead', format), SUMMARY);
      const { rows, svg } = await run('exportAndExplain');
      assert.deepEqual(rows, SUMMARY);
      assert.match(svg, /<svg/);
      assert.deepEqual((await run('observed')).violations, []);
    });

    it('paints during a long query, and can cancel it', { timeout: 60_000 }, async (t) => {
      const { code, message, next } = await (await openPage(t, mode)).run('cancelAfterPainting');
      assert.equal(code, 'cancelled', message);
      assert.deepEqual(next, SUMMARY);
    });

    it('has a limit error in place of spilling', async (t) => {
      assertFailure(await (await openPage(t, mode)).run('outgrowMemory'), 'limit', /more working memory/);
    });

    it('runs the engine inside a worker of its own', async (t) => {
      const { result, error, seen } = await (await openPage(t, mode)).run('inOwnWorker', 'readFile', 'snappy.parquet');
      assert.deepEqual(result, SUMMARY, error);
      assert.equal(seen.tasks > 0, isolated);
    });

    it('refuses a wrong number of threads', async (t) => {
      const { run } = await openPage(t, mode);
      for (const threads of [0, 2.5]) assertFailure(await run('start', { threads }), 'RangeError', /threads/);
    });
  });
}

describe('a page', () => {
  it('reads text from shared memory', async (t) => {
    const { run } = await openPage(t, { isolated: true });
    assert.deepEqual(await run('readSharedBytes'), [['épeautre de printemps', '1', 'née au moulin à eau']]);
  });

  it('whose worker cannot be loaded is told so', async (t) => {
    const absent = await openPage(t, { isolated: true, missing: ['/bundle/worker.js'] });
    assertFailure(await absent.run('failToReadFile', 'snappy.parquet'), 'execution', /script could not be loaded/);
    const forbidden = await openPage(t, { isolated: true, policy: "worker-src 'none'" });
    assertFailure(await forbidden.run('failToReadFile', 'snappy.parquet'), 'execution', /content security policy/i);
  });

  it('whose policy forbids WebAssembly is told so', async (t) => {
    const { run } = await openPage(t, { isolated: false, policy: "default-src 'self'" });
    assertFailure(await run('start'), 'unsupported', /wasm-unsafe-eval/);
  });
});

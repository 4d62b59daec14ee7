// Repartitions TPC-H lineitem into 1,000 folders with at most 50 open files, beside DuckDB.
// Usage: npm run bench:repartition -- [--scale 1] [--rows N] [--threads N]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { tpchData } from './tpch-data.js';

const PARTITIONS = 1000;
const MAX_OPEN_FILES = 50;
const MEMORY_TARGET = 1e9;

const { values: options } = parseArgs({
  options: {
    scale: { type: 'string', default: '1' },
    rows: { type: 'string' },
    threads: { type: 'string', default: String(availableParallelism()) },
    // Set for a child process, so that the peak memory is one writer's alone.
    writer: { type: 'string' },
    output: { type: 'string' },
  },
});
const lineitem = join(tpchData(options.scale), 'lineitem.parquet');
const quoted = (text) => `'${text.replaceAll("'", "''")}'`;
const limit = options.rows ? `limit ${Number(options.rows)}` : '';
// Part keys are spread evenly, so every batch has rows for every partition.
const input = `select *, l_partkey % ${PARTITIONS} as bucket from ${quoted(lineitem)} ${limit}`;

const WRITERS = {
  async Millrace(baseDir) {
    const { call, createEngine, field } = await import('../dist/index.js');
    const engine = await createEngine({ threads: Number(options.threads), allow: { write: [baseDir] } });
    await engine.register('lineitem', lineitem);
    const all = engine.from('lineitem').withColumns({ bucket: call('modulus', field('l_partkey'), PARTITIONS) });
    const rows = options.rows ? all.limit(Number(options.rows)) : all;
    await rows.write({ baseDir, partitioning: ['bucket'], maxOpenFiles: MAX_OPEN_FILES });
    await engine.close();
  },
  DuckDB: (baseDir) =>
    duckRows(`set partitioned_write_max_open_files = ${MAX_OPEN_FILES};
      copy (${input}) to ${quoted(baseDir)} (format parquet, partition_by (bucket))`),
};

if (options.writer) {
  const start = performance.now();
  await WRITERS[options.writer](options.output);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, peak: process.resourceUsage().maxRSS * 1024 }));
} else {
  await compare();
}

async function compare() {
  // Measured before this process loads DuckDB: a child's peak counts from its parent's size.
  const folder = mkdtempSync(join(tmpdir(), 'millrace-repartition-'));
  try {
    const results = Object.keys(WRITERS).map((writer) => ({ writer, ...measure(writer, join(folder, writer)) }));
    const expected = await digest(`(${input})`);
    const table = {};
    for (const { writer, seconds, peak } of results) {
      const baseDir = join(folder, writer);
      const files = readdirSync(baseDir, { recursive: true }).filter((path) => path.endsWith('.parquet'));
      const found = await digest(`read_parquet(${quoted(`${baseDir}/*/*.parquet`)}, hive_partitioning = true)`);
      const isComplete = found.join() === expected.join();
      table[writer] = {
        seconds: Number(seconds.toFixed(1)),
        'peak MB': Math.round(peak / 1e6),
        partitions: readdirSync(baseDir).length,
        files: files.length,
        'MB written': Math.round(files.reduce((sum, path) => sum + statSync(join(baseDir, path)).size, 0) / 1e6),
        rows: Number(found[0]),
        'same rows': isComplete,
      };
      if (writer === 'Millrace' && (!isComplete || peak >= MEMORY_TARGET)) process.exitCode = 1;
    }
    console.table(table);
    if (process.exitCode) console.error('Millrace must keep every row and stay under 1 GB.');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function measure(writer, output) {
  const args = [fileURLToPath(import.meta.url), ...process.argv.slice(2), '--writer', writer, '--output', output];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

/** The number of rows, and a sum of hashes of all their values. */
async function digest(source) {
  const columns = (await duckRows(`describe ${input}`)).map(([name]) => `${name}::varchar`);
  return (await duckRows(`select count(*), sum(hash(${columns})) from ${source}`))[0];
}

async function duckRows(sql) {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', { threads: options.threads });
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRows();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

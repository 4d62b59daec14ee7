import { DuckDBInstance } from '@duckdb/node-api';
import { createEngine } from 'millrace';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { difference, referenceAnswer } from './answers.js';
import { readOptions } from './options.js';
import { tpchData } from './tpch-data.js';
import { loadCorpus } from './tpch-queries.js';

const options = readOptions(process.argv.slice(2));
const { queries, rowsOf } = await loadCorpus(options.queries);
const engine = await createEngine({ threads: options.threads });
const duckdb = await (await DuckDBInstance.create(':memory:', { threads: String(options.threads) })).connect();
await addTables(options.data ?? tpchData(options.scale));

const [[duckdbVersion]] = (await duckdb.runAndReadAll('SELECT version()')).getRows();
console.log(
  `TPC-H, ${options.data ?? `scale factor ${options.scale}`}, ${options.mode}, ${options.threads} threads each`,
);
console.log(`Node ${process.version}, DuckDB ${duckdbVersion}, ${cpus().length} x ${cpus()[0]?.model}`);
console.log(`Milliseconds: the first run, then the median of ${options.runs} more. The ratio is of the medians.\n`);
printRow('query', 'Millrace first', 'DuckDB first', 'Millrace', 'DuckDB', 'ratio');

const ratios = [];
for (const query of queries) {
  try {
    const [ours, theirs] = await measure(query);
    const medians = [ours, theirs].map((times) => median(times.slice(1)));
    ratios.push(medians[0] / medians[1]);
    printRow(query.name, ...[ours[0], theirs[0], ...medians].map((ms) => ms.toFixed(1)), ratios.at(-1).toFixed(2));
  } catch (error) {
    console.log(`${query.name.padEnd(5)} FAILED: ${error.message}`);
  }
}
await engine.close();

if (ratios.length < queries.length) {
  console.log(`\n${queries.length - ratios.length} of ${queries.length} queries failed, so there is no mean.`);
  process.exitCode = 1;
} else {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `\nAll ${ratios.length} answers agree. Geometric mean of Millrace's time over DuckDB's: ${mean.toFixed(2)}`,
  );
}

async function addTables(folder) {
  const loaded = options.mode === 'loaded';
  for (const name of new Set(queries.flatMap(({ tables }) => tables))) {
    const path = join(folder, `${name}.parquet`);
    await (loaded ? engine.load(name, path) : engine.register(name, path));
    await duckdb.run(
      `CREATE ${loaded ? 'TABLE' : 'VIEW'} ${name} AS FROM read_parquet('${path.replaceAll("'", "''")}')`,
    );
  }
}

/** Both engines' times, taken in turn so that a busy machine slows them alike. Every answer is checked. */
async function measure({ plan, sql }) {
  const [ours, theirs, tables] = [[], [], []];
  for (let run = 0; run <= options.runs; run++) {
    tables.push(await timed(ours, () => engine.execute(plan).toTable()));
    await timed(theirs, () => duckdb.run(sql));
  }
  const reference = await referenceAnswer(duckdb, sql);
  for (const table of tables) {
    const fault = difference(reference, rowsOf(table));
    if (fault) throw new Error(`the answers differ: ${fault}`);
  }
  return [ours, theirs];
}

async function timed(times, action) {
  const start = performance.now();
  const result = await action();
  times.push(performance.now() - start);
  return result;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function printRow(name, ...cells) {
  console.log(name.padEnd(5) + cells.map((cell) => cell.padStart(16)).join(''));
}

import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import { pathToFileURL } from 'node:url';
import { openDuckDB, quoted } from '../../bench/duckdb.js';
import { difference, referenceAnswer } from './answers.js';
import { workload } from './workloads.js';

const THREADS = 2;
const TIME_LIMIT_MS = 30_000;
const { MILLRACE_DIST } = process.env;
const BUILD = MILLRACE_DIST
  ? pathToFileURL(resolve(MILLRACE_DIST, 'index.js'))
  : new URL('../../dist/index.js', import.meta.url);

/**
 * Runs a producer's plans, each `{ name, bytes }` or `{ name, refused }`, and compares their rows with DuckDB's.
 * The producer and the workload are given by name, or as objects that have one.
 */
export async function checkPlans(producer, workloadOrName, plans) {
  const { name: workloadName, tables, queries } = await workload(workloadOrName.name ?? workloadOrName);
  const lists = {
    wrongAtSource: listed('wrong-at-source', producer.name ?? producer, workloadName),
    knownFaults: listed('known-faults', producer.name ?? producer, workloadName),
  };
  const { createEngine } = await import(BUILD);
  const engine = await createEngine({ threads: THREADS });
  const duckdb = await openDuckDB(THREADS);
  const refused = plans.filter((plan) => !plan.bytes);
  const written = plans.filter((plan) => plan.bytes);
  const report = {
    written: written.length,
    right: 0,
    empty: 0,
    wrongAtSource: 0,
    knownFaults: 0,
    refused,
    slow: [],
    failures: [],
  };
  try {
    for (const [table, path] of Object.entries(tables)) {
      await engine.register(table, path);
      await duckdb.run(`CREATE VIEW ${table} AS FROM read_parquet(${quoted(path)})`);
    }
    for (const { name, bytes } of written) {
      const { sql } = queries.find((query) => query.name === name);
      const { fault, table, ms, duckdbMs } = await checkPlan(engine, duckdb, bytes, sql);
      const list = Object.keys(lists).find((key) => lists[key].has(name));
      const amend = lists[list]?.get(name);
      const remainingFault =
        fault && amend && (table ? difference(await referenceAnswer(duckdb, amend(sql)), table) : fault);
      if (remainingFault) report.failures.push(`${name}, as amended: ${remainingFault}`);
      else if (fault && list) report[list]++;
      else if (fault) report.failures.push(`${name}: ${fault}`);
      else {
        report.right++;
        if (table.numRows === 0) report.empty++;
        // Whether an amendment changes the rows depends on the data.
        if (list && !amend) report.failures.push(`${name}: is listed as wrong, but gives the right rows`);
      }
      if (ms > 10 * duckdbMs + 1000) report.slow.push({ name, ms, duckdbMs });
    }
  } finally {
    duckdb.closeSync();
    await engine.close();
  }
  return report;
}

async function checkPlan(engine, duckdb, bytes, sql) {
  const reference = await referenceAnswer(duckdb, sql);
  const [, duckdbMs] = await timed(() => duckdb.runAndReadAll(sql));
  const signal = globalThis.AbortSignal.timeout(TIME_LIMIT_MS);
  try {
    const [table, ms] = await timed(() => engine.execute(bytes, { signal }).toTable());
    return { fault: difference(reference, table), table, ms, duckdbMs };
  } catch (error) {
    return { fault: signal.aborted ? `takes over ${TIME_LIMIT_MS} ms` : error.message };
  }
}

async function timed(action) {
  const start = performance.now();
  return [await action(), Math.round(performance.now() - start)];
}

/**
 * The queries of a workload on a producer's list, whose lines hold a workload, a query and the evidence. A pattern and
 * its replacement may follow. They amend the SQL to say what the plan says, and the plan must then give those rows.
 */
function listed(folder, producer, workloadName) {
  const file = new URL(`${folder}/${producer.toLowerCase()}.tsv`, import.meta.url);
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  const entries = lines
    .map((line) => line.split('\t'))
    .filter(([name, , evidence]) => name === workloadName && evidence);
  return new Map(
    entries.map(([, query, , pattern, replacement]) => [
      query,
      pattern && ((sql) => sql.replace(new RegExp(pattern, 'gi'), replacement)),
    ]),
  );
}

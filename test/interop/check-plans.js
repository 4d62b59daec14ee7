import { existsSync, readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { difference, duckdbOver, referenceAnswer } from './answers.js';
import { millrace } from './build.js';

const THREADS = 2;
const TIME_LIMIT_MS = 30_000;

/** Runs a producer's plans, each `{ name, bytes }` or `{ name, refused }`, and compares their rows with DuckDB's. */
export async function checkPlans(producer, { name: workloadName, tables, queries }, plans) {
  const wrongAtSource = listed(producer.name, workloadName);
  // A producer may say in DuckDB's SQL what a query means to it.
  const { asMeant = (sql) => sql, truncatesQuotients: isTruncated } = producer;
  const engine = await millrace.createEngine({ threads: THREADS });
  const duckdb = await duckdbOver(tables, THREADS);
  const refused = plans.filter((plan) => !plan.bytes);
  const written = plans.filter((plan) => plan.bytes);
  const report = {
    written: written.length,
    right: 0,
    empty: 0,
    wrongAtSource: 0,
    refused,
    times: [],
    failures: [],
  };
  try {
    for (const [table, path] of Object.entries(tables)) await engine.register(table, path);
    for (const { name, bytes } of written) {
      const { sql } = queries.find((query) => query.name === name);
      const { fault, table, ms, duckdbMs } = await checkPlan(engine, duckdb, bytes, asMeant(sql), isTruncated);
      const [isListed, amend] = [wrongAtSource.has(name), wrongAtSource.get(name)];
      const remainingFault =
        fault &&
        amend &&
        (table ? difference(await referenceAnswer(duckdb, asMeant(amend(sql))), table, { isTruncated }) : fault);
      if (remainingFault) report.failures.push(`${name}, as amended: ${remainingFault}`);
      else if (fault && isListed) report.wrongAtSource++;
      else if (fault) report.failures.push(`${name}: ${fault}`);
      else {
        report.right++;
        if (table.numRows === 0) report.empty++;
        // Whether an amendment changes the rows depends on the data.
        if (isListed && !amend) report.failures.push(`${name}: is listed as wrong, but gives the right rows`);
      }
      if (table) report.times.push({ name, ms, duckdbMs });
    }
  } finally {
    duckdb.closeSync();
    await engine.close();
  }
  return report;
}

async function checkPlan(engine, duckdb, bytes, sql, isTruncated) {
  const reference = await referenceAnswer(duckdb, sql);
  const [, duckdbMs] = await timed(() => duckdb.runAndReadAll(sql));
  const signal = globalThis.AbortSignal.timeout(TIME_LIMIT_MS);
  try {
    const [table, ms] = await timed(() => engine.execute(bytes, { signal }).toTable());
    return { fault: difference(reference, table, { isTruncated }), table, ms, duckdbMs };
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
export function listed(producer, workloadName) {
  const file = new URL(`wrong-at-source/${producer.toLowerCase()}.tsv`, import.meta.url);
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

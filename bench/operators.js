import { createEngine } from 'millrace';
import { setImmediate } from 'node:timers/promises';
import { openDuckDB } from './duckdb.js';
import { count, readFlags, someOf } from './flags.js';
import { inTurn, machine, timed } from './measure.js';
import { operatorCases } from './operators/cases.js';
import { fileOf } from './operators/data.js';
import { digestOfSql } from './operators/digest.js';
import { arquero, duckdb, millrace } from './operators/engines.js';
import { Report } from './report.js';

const USAGE = `Usage: npm run bench:operators -- [options]

Times single operators on loaded tables, and compares the answers with DuckDB's. The data is generated once, under .cache/

  --only REGEX   The cases whose names match, such as "join|sort" (all)
  --rows N       Rows in each table (10000000, or 1000000 with Arquero)
  --runs N       Timed runs after the first (3)
  --threads N    Threads for each engine (2). Arquero has one
  --peers LIST   Of duckdb and arquero, or all (duckdb). Arquero is installed under .cache/ on first use`;

const options = readFlags(USAGE, { only: '', rows: undefined, runs: '3', threads: '2', peers: 'duckdb' }, (flags) => {
  const peers = someOf('--peers', flags.peers, ['duckdb', 'arquero']);
  const rows = count('--rows', flags.rows ?? (peers.includes('arquero') ? 1e6 : 1e7), 1e8);
  const cases = operatorCases(rows).filter(({ name }) => new RegExp(flags.only, 'i').test(name));
  if (cases.length === 0) throw new Error(`--only "${flags.only}" matches no case`);
  return { peers, rows, cases, runs: count('--runs', flags.runs), threads: count('--threads', flags.threads) };
});

const engine = await createEngine({ threads: options.threads });
const connection = await openDuckDB(options.threads);
const [ours, reference] = [millrace(engine), await duckdb(connection)];
const peers = await Promise.all(options.peers.map((name) => (name === 'duckdb' ? reference : arquero(engine))));
const loaded = new Map();

console.log(`Operators on ${options.rows.toLocaleString('en')} loaded rows, ${options.threads} threads each`);
console.log([machine, ...peers.map(({ name, about }) => `${name} ${about}`)].join('; '));
const namesOf = (list) => list.map(({ name }) => name);
const report = new Report(namesOf(peers), namesOf(options.cases), options.runs);
for (const query of options.cases) {
  await load(query.tables);
  // DuckDB's earlier results are freed only with their handles.
  globalThis.gc?.();
  await setImmediate();
  const expected = await expectedDigest(query);
  const contenders = [ours, ...peers].map((one) => [one.name, (run) => timeOnce(one, query, run, expected)]);
  report.add({ name: query.name, ...(await inTurn(Object.fromEntries(contenders), options.runs)) });
}
await engine.close();
report.finish();

async function load(tables) {
  for (const [name, table] of Object.entries(tables)) {
    if (loaded.get(name) === table.name) continue;
    const path = await fileOf(connection, table);
    for (const one of new Set([ours, reference, ...peers])) await one.load(name, path);
    loaded.set(name, table.name);
  }
}

async function expectedDigest({ sql, sortedBy }) {
  await connection.run(`CREATE TABLE answer AS ${sql}`);
  const digest = await digestOfSql(connection, 'answer', sortedBy);
  await connection.run('DROP TABLE answer');
  return digest;
}

/** The answer of the last run is checked, since it follows the most reuse. */
async function timeOnce(one, query, run, expected) {
  const { ms, result } = await timed(() => one.run(query));
  if (one.digest && run === options.runs) {
    const found = one.digest(result, query.sortedBy);
    if (found !== expected) throw new Error(`the answer's rows, hash and order are ${found}, expected ${expected}`);
  }
  return ms;
}

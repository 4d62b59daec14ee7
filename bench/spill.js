// Runs TPC-H scale factor 1 from Parquet under memory limits: a sort of all of lineitem, and the 22 plans.
// Usage: npm run bench:spill -- [sort] [tpch]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { difference, referenceAnswer } from './answers.js';
import { timed } from './measure.js';
import { tpchData } from './tpch-data.js';

const MB = 2 ** 20;
const SORT = { limit: '128MB', target: 384 * MB };
const TPCH = { limit: 256 * MB, target: 3 };
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

const folder = tpchData(1);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : ['sort', 'tpch'];
// The sort comes first, since a child's peak counts from its parent's size.
if (wanted.includes('sort')) await sortLineitem();
if (wanted.includes('tpch')) await runTpch();

async function sortLineitem() {
  const names = [
    ...'orderkey partkey suppkey linenumber quantity extendedprice discount tax returnflag linestatus'.split(' '),
    ...'shipdate commitdate receiptdate shipinstruct shipmode comment'.split(' '),
  ].map((name) => `l_${name}`);
  const expr = { selection: { directReference: { structField: { field: names.length - 1 } }, rootReference: {} } };
  const read = { namedTable: { names: ['lineitem'] }, baseSchema: { names } };
  const sort = { input: { read }, sorts: [{ expr, direction: 'SORT_DIRECTION_ASC_NULLS_LAST' }] };
  const input = JSON.stringify({ relations: [{ root: { names, input: { sort } } }] });
  const scratch = mkdtempSync(join(tmpdir(), 'millrace-spill-'));
  const [source, output] = [join(folder, 'lineitem.parquet'), join(scratch, 'sorted.parquet')];
  const command = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
  const flags = ['--table', `lineitem=${source}`, '--threads', '2', '--memory-limit', SORT.limit, '--output', output];
  try {
    const { ms, result } = await timed(() =>
      execFileSync(process.execPath, ['--import', REPORT_PEAK, command, 'run', '-', ...flags], { input }),
    );
    const peak = 1024 * Number(result);
    const { openDuckDB, quoted } = await import('./duckdb.js');
    const rows = (path) => `read_parquet(${quoted(path)}, file_row_number = true)`;
    const digest = (path, position) =>
      `SELECT count(*), sum(hash(p, ${names})) FROM (SELECT *, ${position} AS p FROM ${rows(path)})`;
    const stablySorted = digest(source, 'row_number() OVER (ORDER BY l_comment, file_row_number) - 1');
    const both = await (
      await openDuckDB(2)
    ).runAndReadAll(`${stablySorted} UNION ${digest(output, 'file_row_number')}`);
    const isRight = both.getRows().length === 1;
    console.log(`Sorting lineitem under ${SORT.limit}: ${isRight ? 'right' : 'WRONG'}, ${(ms / 1000).toFixed(1)} s`);
    console.log(`The process peaks at ${Math.round(peak / MB)} MB; the aim is under ${SORT.target / MB}.`);
    if (!isRight) process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function runTpch() {
  const [{ createEngine }, { openDuckDB, quoted }, { loadCorpus }] = await Promise.all([
    import('millrace'),
    import('./duckdb.js'),
    import('./tpch-queries.js'),
  ]);
  const { queries, rowsOf } = await loadCorpus(Array.from({ length: 22 }, (_, i) => i + 1));
  const engines = [await createEngine({ threads: 2 }), await createEngine({ threads: 2, memoryLimit: TPCH.limit })];
  const connection = await openDuckDB(2);
  for (const name of new Set(queries.flatMap(({ tables }) => tables))) {
    const path = join(folder, `${name}.parquet`);
    for (const engine of engines) await engine.register(name, path);
    await connection.run(`CREATE VIEW ${name} AS FROM read_parquet(${quoted(path)})`);
  }
  const totals = [0, 0];
  for (const { name, plan, sql } of queries) {
    const reference = await referenceAnswer(connection, sql);
    await engines[0].execute(plan).toTable();
    for (const [i, engine] of engines.entries()) {
      const { ms, result } = await timed(() => engine.execute(plan).toTable());
      const fault = difference(reference, rowsOf(result));
      if (fault) throw new Error(`${name}: the answers differ: ${fault}`);
      totals[i] += ms;
    }
  }
  for (const engine of engines) await engine.close();
  const ratio = (totals[1] / totals[0]).toFixed(2);
  console.log(
    `All 22 plans are right under ${TPCH.limit / MB} MB, in ${ratio} of their unlimited time; the aim is at most ${TPCH.target}.`,
  );
}

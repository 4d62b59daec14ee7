import { positive, readFlags, someOf } from './flags.js';
import { geometricMean, machine } from './measure.js';
import { TPCH_FLAGS, tpchOptions } from './options.js';
import { OURS } from './report.js';
import { openContest } from './tpch-contest.js';
import { tpchData } from './tpch-data.js';
import { loadCorpus } from './tpch-queries.js';

const USAGE = `Usage: npm run bench:scaling -- [options]

Measures how the time of the TPC-H plans changes with threads and with data, beside native DuckDB.

  --only LIST    Of threads and data (all)
  --threads N    The threads to compare with 1, and to compare the data on (2)
  --scale N      The scale factor to compare the threads on (1)
  --small N      The smaller scale factor (0.3)
  --large N      The larger scale factor (3)
  --runs N       Timed runs after the first (3)
  --queries LIST Such as 1,6,18 (all 22)
  --mode MODE    loaded (the default) or parquet`;

const ENGINES = [OURS, 'DuckDB'];
const defaults = { ...TPCH_FLAGS, runs: '3', only: 'all', scale: '1', small: '0.3', large: '3' };
const options = readFlags(USAGE, defaults, (flags) => ({
  ...tpchOptions(flags),
  ...Object.fromEntries(['scale', 'small', 'large'].map((name) => [name, positive(`--${name}`, flags[name])])),
  only: someOf('--only', flags.only, ['threads', 'data']),
}));
const { threads, scale, small, large } = options;
const corpus = await loadCorpus(options.queries);

console.log(`TPC-H, ${options.mode}, median milliseconds of ${options.runs} runs after the first; ${machine}`);
if (options.only.includes('threads')) {
  console.log(`\nTime on 1 thread over time on ${threads}, at scale factor ${scale}. Higher is better.`);
  await compare({ scale, threads: 1 }, { scale, threads });
}
if (options.only.includes('data')) {
  console.log(`\nTime at scale factor ${large} over time at ${small}, on ${threads} threads. Lower is better.`);
  await compare({ scale: large, threads }, { scale: small, threads });
}

/** Both settings stay open, so that each query is measured in one just after the other. */
async function compare(...settings) {
  const contests = [];
  for (const { scale, threads } of settings) {
    contests.push(await openContest(corpus, { ...options, folder: tpchData(scale), threads, peers: ['duckdb'] }));
  }
  printRow('', ENGINES);
  const rows = [];
  for (const query of corpus.queries) {
    const results = [];
    for (const contest of contests) results.push(await contest.measure(query));
    const faults = results.flatMap(({ faults }) => Object.entries(faults));
    for (const [engine, fault] of faults) console.log(`${query.name} ${engine} FAILED: ${fault}`);
    if (faults.length > 0) continue;
    const pairs = ENGINES.map((engine) => results.map(({ times }) => times[engine].median));
    rows.push(pairs.map(([slow, fast]) => slow / fast));
    const cell = ([slow, fast]) => `${slow.toFixed(1)} / ${fast.toFixed(1)} = ${(slow / fast).toFixed(2).padStart(5)}`;
    printRow(query.name, pairs.map(cell));
  }
  for (const contest of contests) await contest.close();
  if (rows.length < corpus.queries.length) {
    console.log('Some queries failed, so there is no mean.');
    process.exitCode = 1;
  } else {
    const means = ENGINES.map((_, i) => geometricMean(rows.map((row) => row[i])).toFixed(2));
    printRow('geometric mean', means);
  }
}

function printRow(name, cells) {
  console.log(name.padEnd(14) + cells.map((cell) => cell.padStart(28)).join(''));
}

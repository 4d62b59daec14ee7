import { count, positive, readFlags, someOf } from './flags.js';
import { PEERS } from './peers/index.js';

const USAGE = `Usage: npm run bench -- [options]

Times the Isthmus TPC-H plans beside other engines on the same queries, and compares the answers.
Millrace's time runs from the plan's bytes to the finished Arrow table. Needs ../shared, and Python for the data.

  --scale N      TPC-H scale factor (1). The data is generated once, under .cache/
  --data DIR     Use the Parquet files in DIR instead
  --runs N       Timed runs after the first (5)
  --threads N    Threads for each engine (2)
  --queries LIST Such as 1,6,18 (all 22)
  --mode MODE    loaded: tables are in memory beforehand (the default); parquet: each run reads the files
  --peers LIST   Of ${Object.keys(PEERS).join(', ')}, or all (duckdb). Installed under .cache/ on first use
  --json FILE    Also write the results to FILE, for bench/chart.js`;

const QUERY_COUNT = 22;

/** The flags that every TPC-H benchmark has, with their defaults. */
export const TPCH_FLAGS = {
  runs: '5',
  threads: '2',
  queries: Array.from({ length: QUERY_COUNT }, (_, i) => i + 1).join(),
  mode: 'loaded',
};

export function tpchOptions({ runs, threads, queries, mode }) {
  if (!['loaded', 'parquet'].includes(mode)) throw new Error('--mode is loaded or parquet');
  return {
    mode,
    runs: count('--runs', runs),
    threads: count('--threads', threads),
    queries: queries.split(',').map((number) => count('--queries', number, QUERY_COUNT)),
  };
}

export function readOptions() {
  return readFlags(
    USAGE,
    { ...TPCH_FLAGS, scale: '1', peers: 'duckdb', data: undefined, json: undefined },
    (flags) => ({
      ...tpchOptions(flags),
      scale: positive('--scale', flags.scale),
      peers: someOf('--peers', flags.peers, Object.keys(PEERS)),
      data: flags.data,
      json: flags.json,
    }),
  );
}

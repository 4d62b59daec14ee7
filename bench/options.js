import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench -- [options]

Times the Isthmus TPC-H plans beside native DuckDB on the same SQL, and compares the answers.
Millrace's time runs from the plan's bytes to the finished Arrow table. Needs ../shared, and Python for the data.

  --scale N      TPC-H scale factor (1). The data is generated once, under .cache/
  --data DIR     Use the Parquet files in DIR instead
  --runs N       Timed runs after the first (5)
  --threads N    Threads for each engine (2)
  --queries LIST Such as 1,6,18 (all 22)
  --mode MODE    loaded: tables are in memory beforehand (the default); parquet: each run reads the files`;

const QUERY_COUNT = 22;

export function readOptions(args) {
  try {
    return parse(args);
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function parse(args) {
  const text = (value) => ({ type: 'string', default: value });
  const { values } = parseArgs({
    args,
    options: {
      scale: text('1'),
      data: { type: 'string' },
      runs: text('5'),
      threads: text('2'),
      queries: text(Array.from({ length: QUERY_COUNT }, (_, i) => i + 1).join()),
      mode: text('loaded'),
      help: { type: 'boolean' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  if (!['loaded', 'parquet'].includes(values.mode)) throw new Error('--mode is loaded or parquet');
  if (!(Number(values.scale) > 0)) throw new Error('--scale must be above 0');
  return {
    scale: Number(values.scale),
    data: values.data,
    mode: values.mode,
    runs: count('--runs', values.runs),
    threads: count('--threads', values.threads),
    queries: values.queries.split(',').map((number) => count('--queries', number, QUERY_COUNT)),
  };
}

function count(flag, text, most = Infinity) {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 1 || value > most) throw new Error(`${flag} cannot be "${text}"`);
  return value;
}

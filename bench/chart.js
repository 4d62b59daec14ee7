// Usage: node bench/chart.js loaded.json parquet.json > docs/performance.svg
// The files come from `npm run bench -- --json FILE`.
import { readFileSync } from 'node:fs';
import { drawChart } from './draw-chart.js';

try {
  const paths = process.argv.slice(2);
  if (paths.length === 0) throw new Error('Usage: node bench/chart.js RESULTS.json... > chart.svg');
  console.log(drawChart(paths.map((path) => JSON.parse(readFileSync(path, 'utf8')))));
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
}

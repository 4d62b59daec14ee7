import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { checkPlans } from './check-plans.js';
import { workload } from './workloads.js';

const HEADINGS = ['Producer', 'Version', 'Workload', 'Plans written', 'Plans right', 'Wrong at the source', 'Slowest'];

const { values: flags } = parseArgs({ options: { only: { type: 'string' }, workload: { type: 'string' } } });
const rows = [];
let [steps, failureCount] = [0, 0];

for (const producer of await modulesIn('producers')) {
  for (const name of producer.workloads.filter((name) => name === (flags.workload ?? name))) {
    await step(`${producer.name} ${name}`, () => runProducer(producer, name));
  }
}
for (const check of flags.workload ? [] : await modulesIn('checks')) {
  await step(check.name, async () => {
    const { passed, failures, notes = [] } = await check.run();
    return { summary: [`${passed} passed`, ...notes].join('\n  '), failures };
  });
}

if (rows.length > 0) console.log(`\n${markdownTable([HEADINGS, ...rows])}`);
if (steps === 0) console.error('No producer or check matches the flags.');
if (failureCount > 0) console.error(`\nFailures: ${failureCount}`);
process.exitCode = steps === 0 || failureCount > 0 ? 1 : 0;

async function modulesIn(folder) {
  const url = new URL(`${folder}/`, import.meta.url);
  const files = existsSync(url) ? readdirSync(url).filter((file) => file.endsWith('.js')) : [];
  const chosen = files.filter((file) => !flags.only || basename(file, '.js') === flags.only.toLowerCase());
  const modules = await Promise.all(chosen.sort().map((file) => import(new URL(file, url))));
  return modules.map((module) => module.default ?? module);
}

/** A step that throws is a failure, and the other steps still run. */
async function step(title, action) {
  const { summary, failures } = await action().catch((error) => ({ summary: 'stopped', failures: [error.stack] }));
  console.log(`${title}: ${summary}`);
  for (const failure of failures) console.log(`  FAIL ${failure}`);
  steps++;
  failureCount += failures.length;
}

async function runProducer(producer, name) {
  const data = await workload(name);
  const report = await checkPlans(producer, data, await producer.plans(data));
  const { written, right, empty, wrongAtSource, refused, failures } = report;
  rows.push([
    producer.name,
    producer.version,
    name,
    `${written} of ${data.queries.length}`,
    right,
    wrongAtSource,
    slowest(report.times),
  ]);
  const refusals = refused.map((plan) => `\n  not written ${plan.name}: ${plan.refused.split('\n')[0].slice(0, 160)}`);
  return {
    summary: `${right} of ${written} right, ${empty} of them with no rows${refusals.join('')}`,
    failures: written === 0 ? ['no plan was written'] : failures,
  };
}

/** The plan that comes nearest to 10 times DuckDB's time plus a second. It is reported, and fails no run. */
function slowest(times) {
  const share = ({ ms, duckdbMs }) => ms / (10 * duckdbMs + 1000);
  const [worst] = times.toSorted((a, b) => share(b) - share(a));
  return worst
    ? `${worst.name}: ${worst.ms} ms, DuckDB ${worst.duckdbMs}, ${share(worst).toFixed(2)} of the bound`
    : '';
}

function markdownTable(table) {
  const widths = table[0].map((_, i) => Math.max(...table.map((row) => String(row[i]).length)));
  const lines = table.toSpliced(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return lines.map((row) => `| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`).join('\n');
}

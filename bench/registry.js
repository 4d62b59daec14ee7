import { writeFileSync } from 'node:fs';
import { count, readFlags } from './flags.js';
import { geometricMean, inTurn, machine } from './measure.js';
import { allCases } from './registry/cases.js';
import { openContest } from './registry/contest.js';

const USAGE = `Usage: npm run bench:registry -- [options]

Times every overload of every function, cast and aggregate beside DuckDB's equivalent, and prints the worst first. Both
have the data loaded and the query prepared. Text comes in ASCII and in other scripts, and each case with and without nulls.

  --only PATTERN  Only the cases whose line matches this regular expression
  --rows N        Rows of each table (2000000)
  --threads N     Threads of each engine (2)
  --runs N        Timed runs after the first (3)
  --clock CLOCK   wall, or cpu for the process's time, which a busy machine disturbs less (wall)
  --json FILE     Also writes the results`;

const defaults = { only: '', rows: '2000000', threads: '2', runs: '3', clock: 'wall', json: '' };
const { only, rows, threads, runs, clock, json } = readFlags(USAGE, defaults, (flags) => ({
  ...flags,
  only: new RegExp(flags.only),
  ...Object.fromEntries(['rows', 'threads', 'runs'].map((name) => [name, count(`--${name}`, flags[name])])),
}));

const now = () =>
  clock === 'cpu' ? Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1000 : performance.now();
const cases = (await allCases()).filter(({ title }) => only.test(title));
const contest = await openContest({ rows, threads });
const results = [];
// Cases that read the same columns come together, so that each table is made once.
for (const each of cases.toSorted((a, b) => a.table.localeCompare(b.table))) results.push(await measure(each));
await contest.close();

console.log(`${machine}. ${rows} rows, ${threads} threads, nanoseconds of ${clock} time for each row.\n`);
console.log(' ratio    ours  DuckDB');
const cell = (value, digits) => (value?.toFixed(digits) ?? '').padStart(8);
for (const { title, ratio, ours, theirs, remark } of results.toSorted(
  (a, b) => (b.ratio ?? Infinity) - (a.ratio ?? Infinity),
)) {
  console.log(`${cell(ratio, 2).slice(2)}${cell(ours, 1)}${cell(theirs, 1)}  ${title}${remark ? `  (${remark})` : ''}`);
}
const compared = results.filter(({ ratio }) => ratio !== undefined);
const byOverload = groupsOf(compared);
const means = [...byOverload].map(([id, all]) => [id, geometricMean(all.map(({ ratio }) => ratio))]);
const slow = means.filter(([, ratio]) => ratio > 3).map(([id, ratio]) => `${id} ${ratio.toFixed(1)}`);
console.log(
  `\n${means.length} overloads in ${compared.length} cases. Geometric mean of the overloads: ${geometricMean(means.map(([, ratio]) => ratio)).toFixed(2)}`,
);
console.log(`Above 3: ${slow.join(', ') || 'none'}. Cases without a ratio: ${results.length - compared.length}.`);
if (json) writeFileSync(json, `${JSON.stringify({ machine, rows, threads, clock, results }, null, 2)}\n`);
if (results.some(({ ours }) => ours === undefined)) process.exitCode = 1;

async function measure(each) {
  const sides = await contest.prepare(each);
  const answers = {};
  const contenders = Object.entries(sides).map(([side, run]) => [
    side,
    async () => {
      const start = now();
      answers[side] = await run();
      return ((now() - start) * 1e6) / rows;
    },
  ]);
  const { times, faults } = await inTurn(Object.fromEntries(contenders), runs);
  const [ours, theirs] = [times.ours?.median, times.theirs?.median];
  const fault = faults.ours ? `FAILS: ${faults.ours}` : faults.theirs && `no peer: ${faults.theirs}`;
  const remark = fault?.split('\n')[0].slice(0, 110) ?? (each.inexact ? undefined : differenceOf(answers));
  return { id: each.id, title: each.title, ours, theirs, ratio: ours && theirs && ours / theirs, remark };
}

function differenceOf({ ours, theirs }) {
  const isAlike = ours === theirs || Math.abs(ours - theirs) <= 1e-6 * Math.abs(theirs);
  return ours === undefined || isAlike ? undefined : `answers differ: ${ours} and ${theirs}`.slice(0, 110);
}

function groupsOf(all) {
  const groups = new Map();
  for (const each of all) groups.set(each.id, [...(groups.get(each.id) ?? []), each]);
  return groups;
}

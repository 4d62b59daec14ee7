import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { machine } from './measure.js';
import { readOptions } from './options.js';
import { Report } from './report.js';
import { openContest } from './tpch-contest.js';
import { tpchData } from './tpch-data.js';
import { loadCorpus } from './tpch-queries.js';

const options = readOptions();
const { mode, threads, runs } = options;
const corpus = await loadCorpus(options.queries);
const contest = await openContest(corpus, { ...options, folder: options.data ?? tpchData(options.scale) });
const data = options.data ?? `scale factor ${options.scale}`;
const peers = Object.fromEntries(contest.peers.map(({ name, about }) => [name, about]));

console.log(`TPC-H, ${data}, ${mode}, threads: ${threads}; ${machine}`);
for (const [name, about] of Object.entries(peers)) console.log(`${name} ${about}`);
const names = corpus.queries.map(({ name }) => name);
const report = new Report(Object.keys(peers), names, runs);
for (const query of corpus.queries) report.add(await contest.measure(query));
await contest.close();
report.finish();

if (options.json) {
  const record = { data, mode, threads, runs, machine, peers, results: report.results };
  mkdirSync(dirname(options.json), { recursive: true });
  writeFileSync(options.json, `${JSON.stringify(record, null, 2)}\n`);
}

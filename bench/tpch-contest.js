import { createEngine } from 'millrace';
import { join } from 'node:path';
import { difference, peerReferenceAnswer, referenceAnswer } from './answers.js';
import { openDuckDB, quoted } from './duckdb.js';
import { inTurn, timed } from './measure.js';
import { PEERS } from './peers/index.js';
import { OURS } from './report.js';

/** Gives Millrace and the named peers the tables in `folder`, ready to be timed on the corpus's queries. */
export async function openContest({ queries, rowsOf }, { folder, mode, threads, runs, peers: names }) {
  const files = Object.fromEntries(
    queries.flatMap(({ tables }) => tables).map((name) => [name, join(folder, `${name}.parquet`)]),
  );
  const engine = await createEngine({ threads });
  const connection = await openDuckDB(threads);
  const loaded = mode === 'loaded';
  for (const [name, path] of Object.entries(files)) {
    await (loaded ? engine.load(name, path) : engine.register(name, path));
    await connection.run(`CREATE ${loaded ? 'TABLE' : 'VIEW'} ${name} AS FROM read_parquet(${quoted(path)})`);
  }
  const ours = { name: OURS, run: ({ plan }) => timed(() => engine.execute(plan).toTable()) };
  const peers = [];
  for (const name of names) peers.push(await PEERS[name]({ files, mode, threads, engine, connection }));

  /** The times and faults of each engine. Every answer is checked, after the last run. */
  async function measure(query) {
    const answers = [];
    const contender = (one) => async () => {
      const { ms, result } = await one.run(query);
      if (result) answers.push([one.name, result]);
      return ms;
    };
    const entered = [ours, ...peers].filter((one) => one.accepts?.(query) ?? true);
    const { times, faults } = await inTurn(Object.fromEntries(entered.map((one) => [one.name, contender(one)])), runs);
    const references = new Map();
    for (const [name, table] of answers) {
      const answerOf = name === OURS ? referenceAnswer : peerReferenceAnswer;
      if (!references.has(answerOf)) references.set(answerOf, await answerOf(connection, query.sql));
      const fault = difference(references.get(answerOf), rowsOf(table));
      if (fault) faults[name] ??= `the answers differ: ${fault}`;
    }
    return { name: query.name, times, faults };
  }

  async function close() {
    for (const peer of peers) peer.close?.();
    // The database outlives its connection until it is collected.
    for (const name of loaded ? Object.keys(files) : []) await connection.run(`DROP TABLE ${name}`);
    connection.closeSync();
    await engine.close();
  }

  return { peers, measure, close };
}

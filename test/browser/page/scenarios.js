// What the tests do inside a page or a worker. Each gives plain data, for the test to judge.
import { arrow, call, createEngine, field, memoryFiles, MillraceError } from '../bundle/millrace.js';
import { PlainWorker, seen } from './watch.js';

const download = async (path) => (await fetch(path)).blob();
const fileOf = async (name) => new File([await download(`/data/${name}`)], name);
const rowsOf = (table) => table.toArray().map((row) => row.toArray().map(String));

const failureOf = (promise) =>
  promise.then(
    () => ({ code: 'none' }),
    (error) => ({ code: error instanceof MillraceError ? error.code : error.name, message: error.message }),
  );

async function withEngine(options, use) {
  const engine = await createEngine({ threads: 2, ...options });
  try {
    return await use(engine);
  } finally {
    await engine.close();
  }
}

const summary = (flow) =>
  flow
    .groupBy('kind')
    .aggregate({ function: 'sum', target: 'id', name: 'ids' }, { function: 'max', target: 'note', name: 'last' })
    .orderBy('kind');

async function summarize(engine, input, how = 'register') {
  await engine[how]('t', input);
  return rowsOf(await summary(engine.from('t')).toTable());
}

export const observed = () => ({ ...seen, isolated: crossOriginIsolated });

export const evaluateText = () => failureOf((async () => new Function('return 1')())());

export const start = (options) => failureOf(withEngine(options, () => undefined));

let corpusEngine;
const corpusBlobs = new Map();

export async function corpusCase({ plan, tables }) {
  const compare = await import('../corpus/compare.mjs');
  corpusEngine ??= await createEngine({ threads: 2 });
  for (const [name, path] of Object.entries(tables)) {
    if (!corpusBlobs.has(path)) corpusBlobs.set(path, await download(`/corpus/${path}`));
    await corpusEngine.register(name, corpusBlobs.get(path));
  }
  const source = new Uint8Array(await (await fetch(`/corpus/${plan}`)).arrayBuffer());
  const table = await corpusEngine.execute(source, { signal: AbortSignal.timeout(30_000) }).toTable();
  // As text, since the debugger's protocol is slow with many small values.
  return JSON.stringify({ names: table.schema.fields.map(({ name }) => name), rows: compare.rowsOf(table) });
}

export const readFile = (name, how) => withEngine({}, async (engine) => summarize(engine, await fileOf(name), how));

export const readBlob = (name, options) =>
  withEngine({}, async (engine) => {
    const bytes = await download(`/data/${name}`);
    return summarize(engine, options ? { bytes, ...options } : bytes);
  });

export const readArrow = (layout) =>
  withEngine({}, async (engine) => {
    await engine.register('source', await fileOf('snappy.parquet'));
    return summarize(engine, new Blob([arrow.tableToIPC(await engine.from('source').toTable(), layout)]));
  });

export const readPath = (path) => withEngine({}, (engine) => summarize(engine, path));

export const failToRead = (path) => failureOf(readPath(path));

export const failToReadFile = (name) => failureOf(readFile(name));

/** A CSV stream in the memory that threads share. */
export const readSharedBytes = () =>
  withEngine({}, async (engine) => {
    const text = new TextEncoder().encode('id,kind,note\n1,épeautre de printemps,née au moulin à eau\n');
    const shared = new Uint8Array(new SharedArrayBuffer(text.length));
    shared.set(text);
    return summarize(engine, { bytes: streamOf(shared) });
  });

async function* streamOf(bytes) {
  yield bytes;
}

/** Calls a function that is JavaScript, with texts that lie in the query's memory. */
export const callOnNotes = (name, ...args) =>
  withEngine({}, async (engine) => {
    await engine.load('t', await fileOf('snappy.parquet'));
    const changed = engine.from('t').withColumns({ note: call(name, field('note'), ...args) });
    return rowsOf(await summary(changed).toTable());
  });

/** The rows of a Substrait plan in JSON, over the table `t`. */
export const runPlan = (plan) =>
  withEngine({}, async (engine) => {
    await engine.register('t', await fileOf('snappy.parquet'));
    return rowsOf(await engine.execute(plan).toTable());
  });

export const resultAsBlob = () =>
  withEngine({}, async (engine) => {
    await engine.load('t', await fileOf('snappy.parquet'));
    const table = await engine.from('t').select('note').limit(2).toTable();
    const [{ values, valueOffsets }] = table.getChild('note').data;
    return new Blob([values.subarray(valueOffsets[0], valueOffsets[2])]).text();
  });

export const writeAndRead = (format) =>
  withEngine({ fileSystems: { mem: memoryFiles() }, allow: { write: ['mem://out'] } }, async (engine) => {
    await engine.load('source', await fileOf('snappy.parquet'));
    await engine.from('source').write({ baseDir: 'mem://out', format });
    return summarize(engine, 'mem://out/*');
  });

export const exportAndExplain = () =>
  withEngine({}, async (engine) => {
    await engine.register('t', await fileOf('snappy.parquet'));
    const plan = await engine.toSubstrait(summary(engine.from('t')).declaration);
    return { rows: rowsOf(await engine.execute(plan).toTable()), svg: await engine.explain(plan, { format: 'svg' }) };
  });

/** Cancels a join of some 10^11 pairs once the page has painted ten frames during it, and then runs another query. */
export const cancelAfterPainting = () =>
  withEngine({}, async (engine) => {
    await engine.load('t', await fileOf('snappy.parquet'));
    const right = engine.from('t').select('kind', { other: 'id' });
    const pairs = engine
      .from('t')
      .join(right, { on: 'kind' })
      .filter(field('id').lt(field('other')));
    const controller = new AbortController();
    const total = pairs.aggregate({ function: 'sum', target: 'other', name: 'total' });
    const outcome = failureOf(total.toTable({ signal: controller.signal }));
    await new Promise((resolve) => setTimeout(resolve, 500));
    for (let frames = 0; frames < 10; frames++) await new Promise(requestAnimationFrame);
    controller.abort();
    return { ...(await outcome), next: rowsOf(await summary(engine.from('t')).toTable()) };
  });

export const outgrowMemory = () =>
  withEngine({ memoryLimit: 2 ** 20 }, async (engine) => {
    await engine.register('t', await fileOf('snappy.parquet'));
    return failureOf(engine.from('t').orderBy('note').toTable());
  });

export function inOwnWorker(...call) {
  const worker = new PlainWorker('own-worker.js', { type: 'module' });
  worker.postMessage(call);
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  }).finally(() => worker.terminate());
}

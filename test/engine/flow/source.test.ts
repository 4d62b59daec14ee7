import * as arrow from 'apache-arrow';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { BatchReader } from '../../../src/engine/flow/source-batch.js';
import { type Declaration, declare, field, type Source, type SourceBatch } from '../../../src/index.js';
import { fieldsFromArrow } from '../../../src/io/arrow/arrow-types.js';
import { UserFunctions } from '../../../src/kernels/user-functions.js';
import { numbers, rowsOf, testEngine } from '../../support/engines.js';

const table = numbers(2).concat(numbers(2, 2));
const { schema, batches } = table;
const bytes = arrow.tableToIPC(table);

function webStream<T>(values: readonly T[], { endless = false } = {}) {
  const state = { cancelled: false };
  const stream = new ReadableStream<T>({
    start(controller) {
      for (const value of values) controller.enqueue(value);
      if (!endless) controller.close();
    },
    async cancel() {
      await new Promise((resolve) => setTimeout(resolve, 5));
      state.cancelled = true;
    },
  });
  return Object.assign(state, { stream });
}

async function* generate() {
  yield* batches;
}

const ONE_SHOT: Record<string, () => Source | Promise<Source>> = {
  'a generator': () => ({ schema, batches: generate() }),
  'a Node stream': () => ({ schema, batches: Readable.from(batches) }),
  'a web stream with a schema': () => ({ schema, batches: webStream(batches).stream }),
  'a web stream of batches': () => webStream(batches).stream,
  'a web stream of bytes': () => webStream([bytes.slice(0, 3), bytes.slice(3, 200), bytes.slice(200)]).stream,
  'a reader': () => arrow.RecordBatchReader.from(bytes),
  'a file reader': () => arrow.RecordBatchReader.from(arrow.tableToIPC(table, 'file')),
  'an async reader': () => arrow.RecordBatchReader.from(Readable.from([bytes])),
};

it.each(Object.keys(ONE_SHOT))('reads %s, once', async (kind) => {
  const engine = await testEngine();
  const { declaration } = engine.from(await ONE_SHOT[kind]());
  await engine.check(declaration);
  expect(rowsOf(await engine.plan(declaration).toTable()).flat()).toEqual([0, 1, 2, 3]);
  await expect(engine.plan(declaration).toTable()).rejects.toThrow('a stream can be read only once');
  const again = engine.from(await ONE_SHOT[kind]()).declaration;
  await expect(engine.plan(declare('union', {}, again, again)).validate()).rejects.toThrow(/only once.*input 1/);
});

it.each<[string, Source]>([
  ['a table', table],
  ['a name', 'numbers'],
  ['an array', { schema, batches }],
  ['a function', { schema, batches: generate }],
])('reads %s twice in a plan', async (_, source) => {
  const engine = await testEngine();
  await engine.register('numbers', table);
  const { declaration } = engine.from(source);
  const plan = engine.plan(declare('union', {}, declaration, declaration));
  await engine.register('numbers', numbers(1));
  expect(rowsOf(await plan.toTable()).flat()).toEqual([0, 1, 2, 3, 0, 1, 2, 3]);
});

it('leaves a stream to the plan that started first', async () => {
  const engine = await testEngine();
  const source = declare('source', { schema, batches: webStream(batches).stream });
  const [first, second] = [engine.plan(source).start(), engine.plan(source).start()];
  await expect(second.finished).rejects.toThrow('only once');
  expect((await first.toTable()).numRows).toBe(4);
});

describe('a stream that is never scanned is closed', () => {
  const broken = declare('source', { table: 'missing' });
  const failing = declare('source', { schema, batches: [null as never] });
  it.each<[string, (source: Declaration) => Declaration, string]>([
    ['under a limit of 0', (source) => declare('fetch', { count: 0 }, source), 'ok'],
    ['when binding fails before it', (source) => declare('union', {}, broken, source), 'invalid_plan'],
    ['when another source fails first', (source) => declare('union', {}, failing, source), 'invalid_data'],
  ])('%s', async (_, build, outcome) => {
    const web = webStream(batches, { endless: true });
    const plan = (await testEngine()).plan(build(declare('source', { schema, batches: web.stream }))).start();
    expect(await plan.finished.then(() => 'ok').catch(({ code }) => code)).toBe(outcome);
    expect(web.cancelled).toBe(true);
  });

  it('on a stop before the start', async () => {
    const stream = Readable.from(batches);
    await (await testEngine()).plan(declare('source', { schema, batches: stream })).stop();
    expect(stream.destroyed).toBe(true);
  });

  it('on a stop while its schema is awaited', async () => {
    const web = webStream<Uint8Array>([], { endless: true });
    const plan = (await testEngine()).plan(declare('source', { stream: web.stream })).start();
    await new Promise((resolve) => setTimeout(resolve, 5));
    await plan.stop();
    await plan.finished;
    expect(web.cancelled).toBe(true);
  });
});

it.each<[unknown, RegExp]>([
  [{ table: 'orders' }, /unknown table: found "orders"/],
  [{ table: 3 }, /an Arrow Table or a name/],
  [{ batches }, /found { batches }, expected { table }/],
  [{ schema: {}, batches }, /an Arrow Schema/],
  [{ schema, batches: 'text' }, /wrong batches/],
  [{ stream: webStream([]).stream }, /does not begin with a schema/],
])('refuses wrong options: %#', async (options, message) => {
  await expect((await testEngine()).plan(declare('source', options as never)).validate()).rejects.toThrow(message);
});

describe('scalars and guarantees', () => {
  const sales = new arrow.Schema([
    new arrow.Field('n', new arrow.Int32()),
    new arrow.Field('year', new arrow.Int16()),
    new arrow.Field('shop', new arrow.Utf8()),
  ]);
  const n = table.getChild('n')!;
  const batch = (columns: object, rest: object = {}) =>
    ({ length: 4, columns: { n, year: 2024, shop: 'north', ...columns }, ...rest }) as SourceBatch;
  const source = (...all: SourceBatch[]) => declare('source', { schema: sales, batches: all });

  it.each([1, 2])('broadcasts scalars, on %i threads', async (threads) => {
    const all = source(batch({ year: 2023 }), batch({ shop: null }), batch({ n: 9 }, { length: 2 }));
    const filter = declare('filter', { filterExpression: field('year').eq(2024).and(field('n').gt(2)) }, all);
    expect(rowsOf(await (await testEngine({ threads })).plan(filter).toTable())).toEqual([
      [3, 2024, null],
      [9, 2024, 'north'],
      [9, 2024, 'north'],
    ]);
  });

  it('skips the batches that a scalar or a guarantee rules out', async () => {
    // The first is too long to broadcast. The second's guarantee is false, so a row of it would show if it were read.
    const huge = batch({ n: 3, year: 2023 }, { length: 2 ** 40 });
    const all = source(huge, batch({}, { guarantee: field('n').lt(0) }), batch({}));
    const filter = declare('filter', { filterExpression: field('year').eq(2024).and(field('n').gt(2)) }, all);
    expect(rowsOf(await (await testEngine()).plan(filter).toTable())).toEqual([[3, 2024, 'north']]);
  });

  it('states the guarantee by position, and skips what the filter excludes before broadcasting', () => {
    const reader = new BatchReader('sales', fieldsFromArrow(sales), new UserFunctions());
    const guarantee = field('year').gt(2000);
    const [first, second] = [0, 1].map(() => reader.split(batch({}, { guarantee }), [0], undefined)!.guarantee!);
    expect(first.fact).toMatchObject({ args: [{ id: 1 }, { value: 2000 }] });
    expect(second.fact).toBe(first.fact);
    expect([...first.bounds!].map(([at, { min }]) => [at, min])).toEqual([
      [1, 2024],
      [2, 'north'],
    ]);
    const huge = batch({ n: 1 }, { length: 2 ** 40 });
    expect(reader.split(huge, [0, 1, 2], { fields: [1], excludes: () => true })).toBeUndefined();
  });

  it.each<[SourceBatch, RegExp]>([
    [batches[0], /no such column.*column "year"/],
    [batch({ year: undefined }), /no such column.*column "year"/],
    [batch({ year: 70_000 }), /found 70000, expected i16.*column "year"/],
    [batch({ year: 1.5 }), /column "year"/],
    [batch({ year: n }), /found Int32, expected i16.*column "year"/],
    [batch({}, { length: 3 }), /found 4 rows, expected 3.*column "n"/],
    [batch({ extra: 1 }), /an extra column.*column "extra"/],
    [batch({}, { length: -1 }), /wrong length/],
    [batch({}, { guarantee: field('yaer').eq(1) }), /did you mean "year".*guarantee/],
  ])('names the column that does not match: %#', async (wrong, message) => {
    await expect((await testEngine()).plan(source(wrong)).toTable()).rejects.toThrow(message);
  });
});

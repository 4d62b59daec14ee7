import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { it } from 'node:test';
import { call, createEngine, type EngineOptions, field, type Flow, type Limits, MillraceError } from 'millrace';
import { failure, firstColumn, openEngine } from '../support/engines.js';
import { column, type Message, NUMBERS, plan, QUOTIENTS, READ_NUMBERS } from '../support/plans.js';
import { counted, numbers, range } from '../support/tables.js';

const engine = await openEngine();
await engine.register('numbers', numbers(0));

it('MillraceError can be made', () => {
  const cause = new Error('below');
  const error = new MillraceError('io', 'no luck', { place: 'here', found: 'this', expected: 'that', cause });
  assert.ok(error instanceof Error);
  assert.deepEqual(
    [error.name, error.code, error.reason, error.place, error.found, error.expected, error.cause],
    ['MillraceError', 'io', 'no luck', 'here', 'this', 'that', cause],
  );
});

it('a plan error has its place, what was found and what was expected', async () => {
  const error = await failure(
    engine.check(plan({ filter: { input: READ_NUMBERS, condition: column(0) } }, ['n'])),
    'invalid_plan',
  );
  assert.ok(error.place?.startsWith('relations[0].root.input.filter') && error.message.includes(error.place));
  assert.ok(error.found?.includes('i32') && error.expected?.includes('bool'));
  const misspelt = engine.from('mills').filter(field('rivr').isNull()).label('dry');
  const { place, found } = await failure(misspelt.toTable(), 'invalid_plan');
  assert.ok(place?.includes('dry') && found?.includes('rivr'));
});

it('each kind of failure has its code', async () => {
  await failure(engine.execute(QUOTIENTS).toTable(), 'execution');
  await failure(
    engine
      .from('deliveries')
      .select(field('tonnes').mul(2 ** 30))
      .toTable(),
    'execution',
  );
  const extension = { extensionLeaf: { detail: { '@type': 'type.googleapis.com/example.Unknown' } } };
  await failure(engine.check(plan(extension, ['n'])), 'unsupported');
  await failure(engine.load('damaged', { bytes: new Blob(['PAR1 and no more']), format: 'parquet' }), 'invalid_data');
  await failure(engine.load('absent', 'absent.parquet'), 'io');
});

it('a wrong engine option is a RangeError', async () => {
  const wrong: EngineOptions[] = [{ threads: 0 }, { threads: 1.5 }, { memoryLimit: -1 }, { limits: { depth: 0 } }];
  for (const options of wrong) await assert.rejects(createEngine(options), RangeError);
});

const groupings: Message[] = [{ expressionReferences: [0] }, {}];
const ROLLUP = plan({ aggregate: { input: READ_NUMBERS, groupingExpressions: [column(0)], groupings } }, ['n', 'set']);

for (const limits of [{ planBytes: 100 }, { depth: 1 }, { nodes: 3 }, { groupingSets: 1 }] as Partial<Limits>[]) {
  const [name] = Object.keys(limits);
  it(`the limit ${name} holds for its own engine`, async () => {
    const limited = await openEngine({ limits });
    const text = JSON.stringify(ROLLUP);
    await limited.register('numbers', numbers(1));
    for (const work of [
      () => limited.check(text),
      () => limited.prepare(text),
      () => limited.execute(text).toTable(),
    ]) {
      assert.ok((await failure(work(), 'limit')).message.includes(name));
    }
    assert.equal((await engine.execute(text).toTable()).numRows, 2);
  });
}

it('the limit valueLength holds, and the engine goes on', async () => {
  const limited = await openEngine({ limits: { valueLength: 10 } });
  const repeated = (times: number): Flow =>
    limited
      .from('mills')
      .limit(1)
      .select(call('repeat', field('name'), times));
  await failure(repeated(3).toTable(), 'limit');
  assert.deepEqual(await firstColumn(repeated(2)), ['HeronHeron']);
});

it('the limit milliseconds ends a plan, a flow and a load', async () => {
  const limited = await openEngine({ limits: { milliseconds: 50 } });
  const { source } = counted(numbers(1), Infinity);
  await limited.register('numbers', source);
  await failure(limited.execute(NUMBERS).toTable(), 'limit');
  await failure(limited.from('numbers').toTable(), 'limit');
  await failure(limited.load('all', source), 'limit');
});

it('a sort beyond memoryLimit spills to spillFolder, unless that is turned off', async () => {
  const sorted = async (options: EngineOptions): Promise<Flow> =>
    (await openEngine({ memoryLimit: 16 * 2 ** 20, ...options })).from(range(0, 3e6)).orderBy(field('n').desc());
  mkdirSync('spill');
  const table = await (await sorted({ spillFolder: 'spill' })).toTable();
  assert.deepEqual([table.numRows, table.get(0)!.n, table.get(3e6 - 1)!.n], [3e6, 3e6 - 1, 0]);
  await failure((await sorted({ spill: false })).toTable(), 'limit');
  await failure((await sorted({ spillFolder: 'errors.absent/folder' })).toTable(), 'io');
});

import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { call, createEngine, declare, field, parameter } from '../../src/index.js';
import { scratchFolder } from '../cli/scratch-folder.js';
import { serve } from '../io/http/support.js';
import { endlessNumbers, numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { ddl, forest, write } from '../support/statements.js';
import { passThrough } from '../support/test-nodes.js';

const n = field('n');
const column = async (result) => rowsOf(await result.toTable()).flat();
const names = (connection) => connection.tables().map(({ name }) => name);
const ZONE = p.plan(
  p.project(p.virtual('', []), { executionContextVariable: { currentTimezone: p.type('string').string } }),
  'zone',
);
const REPEAT = p.plan(
  p.emit(
    p.project(p.read('t', 'n:i32'), p.fn('repeat', p.str('x'), p.fn('add', p.cast(p.field(0), 'i64'), p.i64(20)))),
    1,
  ),
  'x',
);
const plus = (amount: number) => ({ name: 'shift', args: ['i32'], returns: 'i32', apply: (x: number) => x + amount });

async function setUp(options = {}) {
  const engine = await testEngine({ threads: 1, ...options });
  await engine.register('t', numbers(3));
  return engine;
}

describe('two connections', () => {
  it.each([1, 2])('run at once on %i threads, each with its own limits, zone and tables', async (threads) => {
    const engine = await setUp({ threads });
    await engine.register('big', numbers(100_000));
    const a = await engine.connect({ timeZone: 'Asia/Tokyo', limits: { valueLength: 10 } });
    const b = await engine.connect({ timeZone: 'America/Lima' });
    await Promise.all([
      a.createTable('mine', a.from('big').filter(n.lt(60_000))),
      b.createTable('mine', b.from('big').filter(n.gt(59_999))),
    ]);
    await Promise.all([a.createView('of_a', a.from('mine')), b.register('of_b', numbers(1))]);
    const outcomes = (connection) =>
      Promise.all([
        column(connection.execute(ZONE)),
        column(connection.from('mine').aggregate({ function: 'min', target: 'n' }, { function: 'max', target: 'n' })),
        connection
          .execute(REPEAT)
          .toTable()
          .then(
            ({ numRows }) => numRows,
            ({ code }) => code,
          ),
      ]);
    for (const [ofA, ofB] of await Promise.all([1, 2, 3].map(() => Promise.all([outcomes(a), outcomes(b)])))) {
      expect(ofA).toEqual([['Asia/Tokyo'], [0, 59_999], 'limit']);
      expect(ofB).toEqual([['America/Lima'], [60_000, 99_999], 3]);
    }
    expect([engine, a, b].map(names)).toEqual([
      ['t', 'big'],
      ['t', 'big', 'mine', 'of_a'],
      ['t', 'big', 'mine', 'of_b'],
    ]);
    await expect(b.from('of_a').toTable()).rejects.toThrow(
      'unknown table: found "of_a", expected one of t, big, mine, of_b',
    );
    await expect(engine.from('mine').toTable()).rejects.toThrow('unknown table');
    expect(await column(engine.execute(ZONE))).toEqual(['UTC']);
  });

  it("have their own functions and nodes, over the engine's", async () => {
    const engine = await setUp();
    const [a, b] = [await engine.connect(), await engine.connect()];
    const shifted = (connection) =>
      connection
        .from('t')
        .limit(1)
        .select({ n: call('shift', n) });
    engine.registerFunction(plus(1));
    const [prepared, early] = [await a.prepare(shifted(a)), a.execute(shifted(a))];
    a.registerFunction(plus(100));
    a.registerNode(passThrough);
    expect(await Promise.all([...[engine, a, b].map(shifted), prepared.execute(), early].map(column))).toEqual([
      [1],
      [100],
      [1],
      [100],
      [1],
    ]);
    const through = (connection) => connection.from('t').through({ node: 'pass_through' });
    expect(await column(through(a))).toEqual([0, 1, 2]);
    await expect(through(b).toTable()).rejects.toThrow('unknown node');
  });
});

describe('a connection', () => {
  it("sees the engine's tables as they come and go, and may hide one", async () => {
    const engine = await setUp();
    const connection = await engine.connect();
    await engine.register('late', numbers(1));
    await connection.register('t', numbers(1, 7));
    expect(await column(connection.from('t').union('late').orderBy('n'))).toEqual([0, 7]);
    expect(await column(engine.from('t'))).toEqual([0, 1, 2]);
    expect([await connection.unregister('t'), await connection.unregister('t')]).toEqual([true, false]);
    expect(await column(connection.from('t'))).toEqual([0, 1, 2]);
  });

  it("cannot change the engine's tables", async () => {
    const engine = await setUp();
    const connection = await engine.connect();
    for (const change of [
      () => connection.insert('T', connection.from('t')),
      () => connection.createTable('t', connection.from('t'), { replace: true }),
      () => connection.execute(forest(write('DELETE', 't', 'n:i32', p.read('t', 'n:i32')))).toTable(),
      () => connection.execute(forest(ddl('DROP', 'TABLE', 't'))).toTable(),
    ]) {
      await expect(change()).rejects.toThrow('"t" is shared with this connection, which cannot change it');
    }
    expect(await column(connection.from('t'))).toEqual([0, 1, 2]);
  });

  it("reads the engine's view over the engine's tables and functions, in its own zone", async () => {
    const engine = await setUp();
    engine.registerFunction(plus(1));
    await engine.createView('v', engine.from('t').select({ n: call('shift', n) }));
    await engine.createView('zone', ZONE);
    const connection = await engine.connect({ timeZone: 'Asia/Tokyo' });
    await connection.register('t', numbers(1));
    connection.registerFunction(plus(100));
    expect(await column(connection.from('v'))).toEqual([1, 2, 3]);
    expect(await column(connection.from('zone'))).toEqual(['Asia/Tokyo']);
  });

  it('inherits what it leaves out, and cannot raise a limit', async () => {
    const engine = await setUp({ timeZone: 'Europe/Oslo', limits: { valueLength: 10 } });
    const connection = await (await engine.connect({ limits: { valueLength: 1000 } })).connect();
    expect(await column(connection.execute(ZONE))).toEqual(['Europe/Oslo']);
    await expect(connection.execute(REPEAT).toTable()).rejects.toThrow('limits.valueLength is 10');
  });

  it.each([
    [{ threads: 4 }, 'a connection has no option threads'],
    [{ timeZone: 'Mars/Olympus' }, 'timeZone must be an IANA name'],
    [{ limits: { nodes: 0 } }, 'limits.nodes must be a number above 0'],
    [{ allow: { read: 'data' } }, 'allow.read must be an array'],
  ])('refuses the options %j', async (options, message) => {
    await expect((await setUp()).connect(options as never)).rejects.toThrow(message);
  });

  it('reaches only the files that both it and the engine allow', async () => {
    const root = scratchFolder();
    for (const folder of ['in/a', 'in/b', 'out']) {
      mkdirSync(join(root, folder), { recursive: true });
      writeFileSync(join(root, folder, 't.csv'), 'n\n1\n');
    }
    const engine = await setUp({ allow: { read: [join(root, 'in')], write: [join(root, 'written')] } });
    const reach = async (options) => {
      const connection = await engine.connect(options);
      const tries = ['in/a', 'in/b', 'out'].map((folder) => connection.scan(join(root, folder, 't.csv')).toTable());
      tries.push(
        connection.from('t').write({ baseDir: join(root, 'written'), existingDataBehavior: 'delete_matching' }),
      );
      return Promise.all(
        tries.map((each) =>
          each.then(
            () => true,
            ({ message }) => !/not allowed/.test(message) && message,
          ),
        ),
      );
    };
    expect(await reach({})).toEqual([true, true, false, true]);
    expect(await reach({ allow: { read: [join(root, 'in/a')] } })).toEqual([true, false, false, false]);
    expect(await reach({ allow: { read: [root], write: [root] } })).toEqual([true, true, false, true]);
    expect(await reach({ allow: {} })).toEqual([false, false, false, false]);
  });

  it('follows no redirect out of its own share of the network', async () => {
    const { origin, requests } = await serve(({ url }, response) =>
      url === '/a/moved.csv' ? response.writeHead(302, { location: '/b/t.csv' }).end() : response.end('n\n1\n'),
    );
    const engine = await setUp({ allow: { network: [origin] } });
    const connection = await engine.connect({ allow: { network: [`${origin}/a/`] } });
    expect((await connection.scan(`${origin}/a/t.csv`).toTable()).numRows).toBe(1);
    for (const path of ['/b/t.csv', '/a/moved.csv'])
      await expect(connection.scan(origin + path).toTable()).rejects.toMatchObject({ code: 'io' });
    expect(requests.map(({ url }) => url)).not.toContain('/b/t.csv');
    expect((await engine.scan(`${origin}/a/moved.csv`).toTable()).numRows).toBe(1);
  });
});

describe('closing', () => {
  async function running(connection) {
    const source = endlessNumbers();
    await connection.register('endless', source);
    const { finished } = connection.from('endless').plan().start();
    await expect.poll(() => source.pulled, { timeout: 20_000 }).toBeGreaterThan(0);
    return { source, finished };
  }

  it('ends the queries of that connection alone', async () => {
    const engine = await setUp();
    const [a, b] = [await engine.connect(), await engine.connect()];
    const [ofA, ofB] = await Promise.all([a, b].map(running));
    await a.close();
    expect([ofA.source.closed, ofB.source.closed]).toEqual([true, false]);
    await expect(ofA.finished).rejects.toThrow('the connection is closed');
    await expect(a.from('t').toTable()).rejects.toThrow('the connection is closed');
    expect(await column(b.from('t'))).toEqual([0, 1, 2]);

    await engine.close();
    expect(ofB.source.closed).toBe(true);
    await expect(ofB.finished).rejects.toThrow('the engine is closed');
    await expect(b.register('u', numbers(1))).rejects.toThrow('the engine is closed');
    await expect(engine.connect()).rejects.toThrow('the engine is closed');
  });

  it('is what `await using` does', async () => {
    let left;
    {
      await using engine = await createEngine({ threads: 1 });
      {
        await using connection = await engine.connect();
        left = [engine, connection];
      }
      await expect(left[1].connect()).rejects.toThrow('the connection is closed');
      await engine.register('t', numbers(1));
    }
    await expect(left[0].connect()).rejects.toThrow('the engine is closed');
  });
});

describe('a prepared flow', () => {
  it('gives its parameters to the input of a custom node', async () => {
    const engine = await setUp();
    const prepared = await engine.prepare(
      engine
        .from('t')
        .filter(n.lt(parameter(0, 'i32')))
        .through(passThrough()),
    );
    expect(await Promise.all([1, 2].map((limit) => column(prepared.execute({ parameters: [limit] }))))).toEqual([
      [0],
      [0, 1],
    ]);
  });

  it('writes at each run', async () => {
    const baseDir = scratchFolder();
    const engine = await setUp({ allow: { write: [baseDir] } });
    const sink = declare('write', { baseDir, partitioning: ['key'], existingDataBehavior: 'delete_matching' });
    const prepared = await engine.prepare(
      engine
        .from('t')
        .select('n', { key: parameter(0, 'string') })
        .through(sink),
    );
    expect(readdirSync(baseDir)).toEqual([]);
    for (const key of ['a', 'b']) await prepared.plan({ parameters: [key] }).start().finished;
    expect(readdirSync(baseDir)).toEqual(['key=a', 'key=b']);
  });

  it('reads a stream in its first run, and then says that it is used up', async () => {
    const engine = await setUp();
    const { schema, batches } = numbers(2);
    const prepared = await engine.prepare(engine.from({ schema, batches: batches.values() }));
    expect(await column(prepared.execute())).toEqual([0, 1]);
    await expect(prepared.execute().toTable()).rejects.toThrow('a stream can be read only once');
  });
});

it('keeps no stream or sink in a view or a table', async () => {
  const engine = await setUp();
  const { schema, batches } = numbers(2);
  await expect(engine.createView('v', engine.from({ schema, batches: batches.values() }))).rejects.toThrow(
    'reads a stream',
  );
  const consuming = engine.from('t').through(declare('consuming_sink', { consume: () => undefined }));
  await expect(engine.createTable('u', consuming)).rejects.toThrow('calls a consumer');
  await engine.createTable('u', engine.from({ schema, batches: batches.values() }));
  expect(await column(engine.from('u'))).toEqual([0, 1]);
});

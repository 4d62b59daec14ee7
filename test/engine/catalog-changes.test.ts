import { describe, expect, it } from 'vitest';
import { endlessNumbers, numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { ddl, forest, ref, update, write } from '../support/statements.js';

const { field, fn, i32, str } = p;
const T = 'k:i32, s:string?';
const MODIFIED = { output: 'OUTPUT_MODE_MODIFIED_RECORDS' };
const t = p.read('t', T);
const rows = (...given: [number, string][]) => p.virtual(T, ...given.map(([k, s]) => [i32(k), str(s)]));
const keyIs = (k: number) => fn('equal', field(0), i32(k));
const countOf = (rel: p.Json) => p.aggregate(rel, [], p.measure('count'));

async function setUp(threads = 1) {
  const engine = await testEngine({ threads });
  const run = async (...trees: p.Json[]) =>
    rowsOf(await engine.execute(forest(...trees)).toTable()).map((row) => row.map(String).join());
  await run(write('CTAS', 't', T, rows([1, 'a'], [2, 'b'], [2, 'b'])));
  return { engine, run };
}
const START = ['1,a', '2,b', '2,b'];

describe('writes', () => {
  it('inserts, and outputs the new records or none', async () => {
    const { engine, run } = await setUp();
    expect(await run(write('INSERT', 't', T, rows([3, 'c']), MODIFIED))).toEqual(['3,c']);
    expect(await run(countOf(write('INSERT', 'T', T, t, MODIFIED)))).toEqual(['4']);
    expect(
      (await engine.execute(p.plan(write('INSERT', 't', 'k:i32', p.virtual('k:i32', [i32(9)])))).toTable()).numRows,
    ).toBe(0);
    expect(await run(t)).toEqual([...START, '3,c', ...START, '3,c', '9,null']);
  });

  it('deletes one equal row for each input row', async () => {
    const { run } = await setUp();
    expect(await run(write('DELETE', 't', T, rows([2, 'b'], [7, 'z']), MODIFIED))).toEqual(['2,b']);
    expect(await run(t)).toEqual(['1,a', '2,b']);
    await run(write('DELETE', 't', T, t));
    expect(await run(t)).toEqual([]);
  });

  it('updates the rows that the input read', async () => {
    const { run } = await setUp();
    const first = p.emit(p.project(p.fetch(p.filter(t, keyIs(2)), 1), i32(5)), 2, 1);
    expect(await run(write('UPDATE', 't', T, first, MODIFIED))).toEqual(['5,b']);
    expect(await run(t)).toEqual(['1,a', '5,b', '2,b']);
    await expect(run(write('UPDATE', 't', T, rows([1, 'x'])))).rejects.toMatchObject({ code: 'unsupported' });
    const twice = p.emit(p.cross(t, rows([1, 'x'], [1, 'y'])), 0, 3);
    await expect(run(write('UPDATE', 't', T, twice))).rejects.toThrow('updated twice');
  });

  it.each([1, 2])('transforms only the rows that meet the condition, on %i threads', async (threads) => {
    const { engine, run } = await setUp(threads);
    await engine.register('big', numbers(150_000));
    const divided = fn('divide', i32(-150_000), field(0));
    expect(await run(update('big', 'n:i32', fn('gt', field(0), i32(149_997)), [0, divided]))).toEqual(['2']);
    expect(await run(p.fetch(p.read('big', 'n:i32'), 9, 149_997))).toEqual(['149997', '-1', '-1']);
    expect(await run(update('t', T, keyIs(1), [1, p.nullOf('string?')]))).toEqual(['1']);
    expect(await run(t)).toEqual(['1,null', '2,b', '2,b']);
  });

  it.each([
    ['APPEND', [...START, '8,h'], ['8,h']],
    ['REPLACE', ['8,h'], ['8,h']],
    ['IGNORE', START, []],
  ])('creates in the mode %s', async (mode, table, modified) => {
    const { run } = await setUp();
    const create = (how: string) =>
      write('CTAS', 't', T, rows([8, 'h']), { createMode: `CREATE_MODE_${how}_IF_EXISTS`, ...MODIFIED });
    await expect(run(create('ERROR'))).rejects.toThrow('"t" already exists');
    expect(await run(create(mode))).toEqual(modified);
    expect(await run(t)).toEqual(table);
  });

  it('writes once however often the write is referred to', async () => {
    const { run } = await setUp();
    const insert = write('INSERT', 't', T, rows([3, 'c']), MODIFIED);
    expect(await run(insert, p.set('UNION_ALL', ref(0), ref(0)))).toEqual(['3,c', '3,c']);
    expect(await run(t)).toEqual([...START, '3,c']);
  });

  it('runs a prepared write with new parameters', async () => {
    const { engine, run } = await setUp();
    const key = { dynamicParameter: { type: p.type('i32'), parameterReference: 0 } };
    const insert = await engine.prepare(forest(write('INSERT', 't', T, p.virtual(T, [key, str('p')]))));
    for (const k of [6, 7]) await insert.execute({ parameters: [k] }).toTable();
    expect(await run(t)).toEqual([...START, '6,p', '7,p']);
  });
});

describe('all or nothing', () => {
  const insert = write('INSERT', 't', T, rows([0, 'z']), MODIFIED);

  it('changes nothing when any part of the plan fails', async () => {
    const { run } = await setUp();
    await expect(run(p.project(insert, fn('divide', i32(1), field(0))))).rejects.toMatchObject({ code: 'execution' });
    const nulls = write('INSERT', 't', 'k:i32?', p.virtual('k:i32?', [p.nullOf('i32?')]));
    await expect(run(nulls)).rejects.toThrow('a null for column "k"');
    await expect(run(p.cross(insert, insert))).rejects.toThrow('a second change');
    await expect(run(p.filter(t, p.exists(insert)))).rejects.toMatchObject({ code: 'unsupported' });
    expect(await run(t)).toEqual(START);
  });

  it('changes nothing when cancelled, and lets the next write in', async () => {
    const { engine, run } = await setUp();
    const source = endlessNumbers();
    await engine.register('endless', source);
    const controller = new AbortController();
    const input = p.filter(p.read('endless', 'n:i32'), fn('lt', field(0), i32(5)));
    const endless = engine
      .execute(forest(write('INSERT', 't', 'k:i32', input)), { signal: controller.signal })
      .toTable();
    await expect.poll(() => source.pulled).toBeGreaterThan(1);
    const next = run(insert);
    controller.abort();
    await expect(endless).rejects.toMatchObject({ code: 'cancelled' });
    await next;
    expect(await run(t)).toEqual([...START, '0,z']);
  });

  it('loses no row and no update to concurrent writes, and leaves a query its snapshot', async () => {
    const { engine, run } = await setUp();
    const earlier = engine.execute(forest(t));
    const increment = update('t', T, fn('equal', field(1), str('a')), [0, fn('add', field(0), i32(1))]);
    await Promise.all([insert, increment, insert, increment, increment].map((each) => run(each)));
    expect(await run(t)).toEqual(['4,a', '2,b', '2,b', '0,z', '0,z']);
    expect((await earlier.toTable()).numRows).toBe(3);
  });

  it('checks and explains without a change', async () => {
    const { engine, run } = await setUp();
    for (const rel of [
      insert,
      ddl('DROP', 'TABLE', 't'),
      write('DELETE', 'absent', T, t),
      update('absent', T, keyIs(1)),
    ]) {
      await engine.check(forest(rel));
      expect(await engine.explain(forest(rel))).toContain('change to');
    }
    expect(await run(t)).toEqual(START);
    expect(engine.tables()).toEqual([{ name: 't', kind: 'memory' }]);
  });

  it('never copies files or a stream into memory', async () => {
    const { engine, run } = await setUp();
    await engine.register('files', 'absent.parquet');
    await engine.register('stream', endlessNumbers());
    for (const name of ['files', 'stream']) {
      const replace = write('CTAS', name, T, t, { createMode: 'CREATE_MODE_REPLACE_IF_EXISTS' });
      for (const rel of [
        write('INSERT', name, T, t),
        update(name, T, keyIs(1)),
        ddl('ALTER', 'TABLE', name, T),
        replace,
      ]) {
        await expect(run(rel)).rejects.toMatchObject({ code: 'unsupported', message: expect.stringContaining(name) });
      }
    }
    await run(ddl('DROP', 'TABLE', 'files'));
    expect([await engine.unregister('stream'), await engine.unregister('files')]).toEqual([true, false]);
  });
});

describe('DDL', () => {
  it('creates, alters and drops a table with defaults', async () => {
    const { run } = await setUp();
    const defaults = (...fields: p.Json[]) => ({ tableDefaults: { fields } });
    await expect(run(ddl('CREATE', 'TABLE', 't', T))).rejects.toThrow('already exists');
    await run(ddl('CREATE_OR_REPLACE', 'TABLE', 't', T, defaults({ null: p.type('i32?') }, { string: 'd' })));
    await run(write('INSERT', 't', 'k:i32', p.virtual('k:i32', [i32(1)])));
    await expect(run(write('INSERT', 't', 's:string', p.virtual('s:string')))).rejects.toThrow('needs a value');
    await run(ddl('ALTER', 'TABLE', 't', 'k:i64, renamed:string?'));
    const wider = 'renamed:string?, k:i64, added:i32';
    await expect(run(ddl('ALTER', 'TABLE', 't', wider))).rejects.toThrow('a null for column "added"');
    await run(ddl('ALTER', 'TABLE', 't', wider, defaults({ string: '' }, { i64: 0 }, { i32: 7 })));
    expect(await run(p.read('t', wider))).toEqual(['d,1,7']);
    await run(ddl('DROP', 'TABLE', 't'));
    await run(ddl('DROP_IF_EXIST', 'TABLE', 't'));
    await expect(run(ddl('DROP', 'TABLE', 't'))).rejects.toThrow('unknown table');
  });

  it('keeps a view up to date with its tables', async () => {
    const { engine, run } = await setUp();
    const v = p.read('v', 'text:string?');
    const define = (op: string, viewDefinition: p.Json) => ddl(op, 'VIEW', 'v', 'text:string?', { viewDefinition });
    await run(p.filter(t, keyIs(1)), define('CREATE', p.emit(p.project(ref(0)), 1)));
    await run(write('INSERT', 't', T, rows([1, 'n'])));
    expect(await run(v)).toEqual(['a', 'n']);
    expect(await run(countOf(p.cross(v, v)))).toEqual(['4']);
    expect(rowsOf(await engine.from('v').toTable())).toEqual([['a'], ['n']]);
    await expect(run(define('CREATE_OR_REPLACE', v))).rejects.toThrow('views form a cycle');
    await expect(run(write('DELETE', 'v', 'text:string?', v))).rejects.toThrow('is a view');
    await expect(run(ddl('DROP', 'TABLE', 'v'))).rejects.toThrow('is a view');
    await run(define('ALTER', p.emit(p.filter(t, keyIs(2)), 1)));
    expect(await run(v)).toEqual(['b', 'b']);
    await engine.unregister('t');
    await expect(run(v)).rejects.toThrow(/unknown table.*view "v"/);
    await run(ddl('DROP', 'VIEW', 'v'));
    expect(engine.tables()).toEqual([]);
  });
});

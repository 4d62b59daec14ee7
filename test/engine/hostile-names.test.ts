import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { call, declare, field, memoryFiles, MillraceError, type QueryResult } from '../../src/index.js';
import { writeJsonLines } from '../../src/io/output/write-json-lines.js';
import { writeTable } from '../../src/io/output/write-table.js';
import { numbers, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

async function written(result: QueryResult, write = writeJsonLines) {
  let text = '';
  for await (const piece of write({ schema: await result.schema(), batches: result })) text += piece;
  return text;
}

function tableOf(name: string, data: arrow.Data) {
  const schema = new arrow.Schema([new arrow.Field(name, data.type, true)]);
  const rows = arrow.makeData({ type: new arrow.Struct(schema.fields), length: data.length, children: [data] });
  return new arrow.Table(schema, [new arrow.RecordBatch(schema, rows)]);
}

const seven = arrow.makeData({ type: new arrow.Int32(), data: Int32Array.of(7) });
const structOf = (name: string) =>
  arrow.makeData({ type: new arrow.Struct([new arrow.Field(name, seven.type, true)]), length: 1, children: [seven] });

describe.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('the name %s', (name) => {
  const line = (value: unknown) => `{"${name}":${String(value)}}\n`;

  it('serves for a table, a column and a struct field of a plan', async () => {
    const engine = await testEngine();
    const plan = p.plan(p.read(name, `${name}:struct?<${name}:i32?>`), name, name);
    await expect(engine.execute(plan).toTable()).rejects.toBeInstanceOf(MillraceError);
    await engine.register(name, tableOf(name, structOf(name)));
    expect(engine.tables().map((table) => table.name)).toEqual([name]);
    expect(await written(engine.execute(plan))).toBe(line(`{"${name}":7}`));
  });

  it('serves for a table, a column, a key and a function of a declaration', async () => {
    const engine = await testEngine();
    await engine.register(name, tableOf(name, seven));
    engine.registerFunction({ name, args: ['i32'], returns: 'i32', apply: (n) => n + 1 });
    const flow = engine
      .from(name)
      .withColumns({ [name]: field(name).add(1) })
      .select({ [name]: call(name, field(name).cast('i32')) })
      .groupBy(name)
      .aggregate({ function: 'count', name: 'rows' })
      .orderBy(name)
      .select(name);
    const table = await flow.toTable();
    expect([table.schema.names, [...table.getChildAt(0)!]]).toEqual([[name], [9]]);
    const plan = p.plan(p.emit(p.project(p.read(name, `${name}:i32?`), p.fn(name, p.field(0))), 1), name);
    expect(await written(engine.execute({ ...plan, extensionUrns: [] }))).toBe(line(8));
  });

  it('serves for a column and a partition key of CSV', async () => {
    const mem = memoryFiles({ 'a.csv': Buffer.from(`${name}\n7\n`), [`b/${name}=8/c.csv`]: Buffer.from('n\n1\n') });
    const engine = await testEngine({ threads: 1, fileSystems: { mem } });
    await engine.register('a', { path: 'mem://a.csv' });
    await engine.register('b', { path: 'mem://b' });
    const read = (table: string) => written(engine.execute(p.plan(p.read(table, `${name}:i64?`), name)));
    expect([await read('a'), await read('b')]).toEqual([line(7), line(8)]);
  });

  const n = p.field(0);
  const t = p.read('t', 'n:i32?');
  const select = (expression: p.Json) => p.plan(p.project(t, expression), 'n', 'm');
  const add = (option: string, value: string) =>
    p.fnWith('add', [n, n], { options: [{ name: option, preference: [value] }] });
  const source = declare('source', { table: 't' });
  const node = (factory: string, options: object) => declare(factory as 'union', options as never, source);
  const aggregate = (spec: object) => node('aggregate', { aggregates: [{ function: 'sum', target: 'n', ...spec }] });

  it.each([
    ['a function', select(p.fn(name, n))],
    ['a measure', p.plan(p.aggregate(t, [], p.measure(name, [n])), 'm')],
    ['an enum argument', select(p.fn('extract', name, p.date('2020-01-01')))],
    ['the value of an option', select(add('overflow', name))],
    ['a field of a message', { ...select(n), [name]: {} }],
    ['a node', node(name, {})],
    ['an option of a node', node('fetch', { [name]: 1 })],
    ['a column', node('project', { expressions: [name] })],
    ['a type', node('project', { expressions: [field('n').cast(name)] })],
    ['a declared function', node('project', { expressions: [call(name, field('n'))] })],
    ['an aggregate', aggregate({ function: name })],
    ['an option of an aggregate', aggregate({ options: { [name]: 1 } })],
  ])('is unknown as %s', async (_, plan) => {
    const engine = await testEngine();
    await engine.register('t', numbers(2));
    const error: unknown = await engine
      .execute(plan)
      .toTable()
      .catch((error: unknown) => error);
    expect(error).toBeInstanceOf(MillraceError);
    expect((error as Error).message.toLowerCase()).toContain(name.toLowerCase());
  });

  it('is like any other unknown option of a function', async () => {
    const engine = await testEngine();
    await engine.register('t', numbers(2));
    const outcome = (option: string) =>
      written(engine.execute(select(add(option, 'ERROR')))).catch((error: Error) =>
        String(error).toLowerCase().replaceAll(option.toLowerCase(), ''),
      );
    expect(await outcome(name)).toBe(await outcome('unheard_of'));
  });
});

it('shows control characters in names and values of a table as escapes', async () => {
  const text = '\x1b[2J\x9b1m\x07\r\n\b\x7f\u202e\u2028';
  const strings = arrow.vectorFromArray([text], new arrow.Utf8()).data[0];
  const engine = await testEngine();
  for (const data of [strings, structOf(text)]) {
    const result = engine.execute(declare('source', { table: tableOf(text, data) }));
    const lines = (await written(result, writeTable)).trimEnd().split('\n');
    expect(lines).toHaveLength(4);
    expect(lines.join('')).toMatch(/^[ -~]+$/);
    for (const at of [0, 2]) expect(lines[at]).toContain('\\u001b[2J\\u009b1m\\u0007\\r\\n');
  }
});

import { expect, it } from 'vitest';
import type { ExtensionDetail } from '../../src/index.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { forest } from '../support/statements.js';

const RANGE = 'type.googleapis.com/example.Range';
const MERGE = 'type.googleapis.com/example.Merge';
const leaf = (count: number) => ({ extensionLeaf: { detail: { '@type': RANGE, count } } });
const single = (input: p.Json) => ({ extensionSingle: { detail: { '@type': MERGE }, input } });

async function setUp() {
  const engine = await testEngine();
  const details: ExtensionDetail[] = [];
  engine.registerExtension(RANGE, async (detail) => {
    details.push(detail);
    const table = numbers(Number(detail.json?.count ?? detail.value[0]));
    return { schema: table.schema, start: (context) => context.spawn(() => context.push(table.batches[0])) };
  });
  engine.registerExtension('example.Merge', (_, { inputs }) => ({
    schema: inputs[0],
    start: (context) => ({ batch: (_, batch) => context.push(batch) }),
  }));
  const run = async (rel: p.Json) => rowsOf(await engine.execute(forest(rel)).toTable()).flat();
  return { engine, details, run };
}

it('runs relations with no, one and several inputs, and asks each handler once', async () => {
  const { details, run } = await setUp();
  const inputs = [leaf(2), single(p.filter(leaf(5), p.fn('gt', p.field(0), p.i32(2))))];
  expect((await run({ extensionMulti: { detail: { '@type': MERGE }, inputs } })).sort()).toEqual([0, 1, 3, 4]);
  expect(details.map(({ json }) => json)).toEqual([{ count: 2 }, { count: 5 }]);
});

it('reads an extension table by its base schema, with a detail in bytes', async () => {
  const { details, run } = await setUp();
  const extensionTable = { detail: { typeUrl: RANGE, value: 'Aw==' } };
  expect(await run({ read: { baseSchema: p.schema('n:i64'), extensionTable } })).toEqual([0n, 1n, 2n]);
  expect(details[0].schema?.names).toEqual(['n']);
});

it('gives parameters to the inputs of a prepared plan', async () => {
  const { engine } = await setUp();
  const least = { dynamicParameter: { type: p.type('i32'), parameterReference: 0 } };
  const prepared = await engine.prepare(forest(single(p.filter(leaf(4), p.fn('gte', p.field(0), least)))));
  expect(rowsOf(await prepared.execute({ parameters: [3] }).toTable())).toEqual([[3]]);
});

it('refuses by name one without a handler, and one that reads an outer row', async () => {
  const { run } = await setUp();
  await expect(run({ extensionLeaf: { detail: { '@type': 'x/example.Other', a: [1] } } })).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('x/example.Other'),
  });
  const correlated = single(p.filter(leaf(2), p.fn('equal', p.field(0), p.outer(0))));
  await expect(run(p.filter(leaf(3), p.exists(correlated)))).rejects.toThrow(/example.Merge.*outer row/);
  expect(await run(p.filter(leaf(3), p.inSubquery([p.field(0)], single(leaf(2)))))).toEqual([0, 1]);
});

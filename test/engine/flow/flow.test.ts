import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { declare, field, sequence } from '../../../src/index.js';
import { numbers, rowsOf, testEngine } from '../../support/engines.js';

const orders = arrow.tableFromArrays({
  customer: Int32Array.of(1, 2, 1, 3, 2),
  price: Float64Array.of(10, 20, 30, 40, 1),
});
const customers = new arrow.Table({
  customer: arrow.vectorFromArray([1, 2], new arrow.Int32()),
  city: arrow.vectorFromArray(['Oslo', 'Lima'], new arrow.Utf8()),
});
const namesOf = (table: arrow.Table) => table.schema.names;
const n = field('n');

describe('a flow', () => {
  it('stands for its declaration wherever the engine takes a plan', async () => {
    const engine = await testEngine();
    await engine.register('t', numbers(4));
    const flow = engine.from('t').filter(n.gt(1));
    expect(rowsOf(await engine.execute(flow).toTable())).toEqual([[2], [3]]);
    expect(await engine.check(flow)).toEqual(await engine.check(flow.declaration));
    expect(await engine.explain(flow)).toBe(await engine.explain(flow.declaration));
    expect(await engine.toSubstrait(flow)).toEqual(await engine.toSubstrait(flow.declaration));
    expect(rowsOf(await (await engine.prepare(flow)).execute().toTable())).toEqual([[2], [3]]);
  });

  it('unnests a list in place and in order, and a null or empty one gives no row', async () => {
    const engine = await testEngine();
    const type = new arrow.List(new arrow.Field('item', new arrow.Int32(), true));
    const tags = arrow.vectorFromArray([[3, null, 1], [], null, [2]], type);
    const flow = engine.from(new arrow.Table({ tags, id: arrow.makeVector(Int32Array.of(1, 0, 0, 4)) })).unnest('tags');
    const table = await flow.filter(field('id').div(field('id')).eq(1)).toTable();
    expect(namesOf(table)).toEqual(['tags', 'id']);
    expect(rowsOf(table)).toEqual([
      [3, 1],
      [null, 1],
      [1, 1],
      [2, 4],
    ]);
    expect(await engine.explain(flow)).toContain('-> unnest ->');
    await expect(flow.unnest('id').toTable()).rejects.toThrow('found i32?, expected a list');
    await expect(engine.toSubstrait(flow)).rejects.toMatchObject({ code: 'unsupported' });
  });

  it('filters, joins, groups and sorts', async () => {
    const engine = await testEngine();
    const table = await engine
      .from(orders)
      .filter(field('price').gt(5))
      .join(customers, { on: 'customer' })
      .groupBy('city')
      .aggregate({ function: 'sum', target: 'price', name: 'total' }, { function: 'count', name: 'orders' })
      .orderBy(field('total').desc())
      .limit(5)
      .toTable();
    expect(namesOf(table)).toEqual(['city', 'total', 'orders']);
    expect(rowsOf(table)).toEqual([
      ['Oslo', 40, 2n],
      ['Lima', 20, 1n],
    ]);
  });

  it('outputs a shared key once, and separate keys twice', async () => {
    const flow = (await testEngine()).from(orders);
    expect(namesOf(await flow.join(customers, { on: ['customer'] }).toTable())).toEqual(['customer', 'price', 'city']);
    const separate = await flow.join(declare('source', { table: customers }), { leftKeys: 0, rightKeys: 0 }).toTable();
    expect(namesOf(separate)).toEqual(['customer', 'price', 'customer_right', 'city']);
    expect(() => flow.join(flow, { on: 0, leftKeys: 0 } as never)).toThrow('either on, or leftKeys and rightKeys');
  });

  it('selects, adds and replaces columns', async () => {
    const flow = (await testEngine()).from(numbers(1, 3));
    const table = await flow.withColumns({ n: n.neg(), old: n }).select('old', n.mul(2), { copy: 'n' }).toTable();
    expect([namesOf(table), rowsOf(table)]).toEqual([['old', 'n * 2', 'copy'], [[3, -6, -3]]]);
    expect(namesOf(await flow.project([n], ['m']).toTable())).toEqual(['m']);
  });

  it('is unchanged by its steps, and runs anew each time', async () => {
    const flow = (await testEngine()).from(numbers(4));
    expect(rowsOf(await flow.union(flow, numbers(1, 9)).selectK(3, n.desc()).toTable())).toEqual([[9], [3], [3]]);
    expect(rowsOf(await flow.offset(1).limit(2).toTable())).toEqual([[1], [2]]);
    expect(rowsOf(await flow.aggregate({ function: 'max', target: n }).toTable())).toEqual([[3]]);
    const batches = [];
    for await (const batch of flow) batches.push(batch);
    expect(rowsOf(new arrow.Table(batches))).toEqual([[0], [1], [2], [3]]);
  });

  it('names a labelled step in an error', async () => {
    const flow = (await testEngine()).from(orders).filter(field('prize').gt(1)).label('dear');
    await expect(flow.toTable()).rejects.toThrow(/did you mean "price".*one of customer, price.*filter "dear"/);
  });
});

describe('a declaration', () => {
  it('in a sequence is the first input of the next', () => {
    const [left, right] = [orders, customers].map((table) => declare('source', { table }));
    const join = declare('hash_join', { leftKeys: [0], rightKeys: [0] }, right);
    const [first, second] = sequence(left, join).inputs!;
    expect([first === left, second === right, join.inputs!.length]).toEqual([true, true, 1]);
  });

  it('with bad options does not run', async () => {
    const engine = await testEngine();
    const source = declare('source', { table: orders });
    const bad = [
      engine.plan(declare('fliter' as 'union', {}, source)),
      engine.plan(declare('fetch', { limit: 1 } as never, source)),
      engine.plan({ node: 'filter', options: { count: 1 } as never, inputs: [source] }),
      engine.plan(declare('select_k', { sortKeys: ['price'] } as never, source)),
      engine
        .from(orders)
        .join(source, { on: 0, joinType: 'outer' as never })
        .plan(),
      engine
        .from(orders)
        .join(source, {} as never)
        .plan(),
      engine
        .from(orders)
        .filter('price > 1' as never)
        .plan(),
    ];
    for (const plan of bad) await expect(plan.validate()).rejects.toMatchObject({ code: 'invalid_plan' });
  });
});

import { readFileSync } from 'node:fs';
import { fromBinary } from '@bufbuild/protobuf';
import { tableFromArrays } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { CATALOGUE } from '../../src/compiler/export/catalogue.js';
import { findMessages } from '../../src/compiler/substrait/find-messages.js';
import { AggregateRelSchema, FetchRelSchema } from '../../src/gen/substrait/algebra_pb.js';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { call, defineNode, field } from '../../src/index.js';
import { readCatalogue } from '../conformance/catalogue.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { describeShared } from '../support/shared.js';

const t = p.read('t', 'n:i32?');
const n = p.field(0);

describe('toSubstrait', () => {
  it('names a source by its label, and refuses one without', async () => {
    const engine = await testEngine();
    const source = { node: 'source', options: { table: numbers(3) }, inputs: [] };
    await expect(engine.toSubstrait(source)).rejects.toThrow('a source without a label');
    const json = await engine.toSubstrait({ ...source, label: 'counts' }, { format: 'json' });
    await engine.register('counts', numbers(2, 7));
    expect(rowsOf(await engine.execute(json, { strict: true }).toTable())).toEqual([[7], [8]]);
  });

  it('refuses a custom node by its name', async () => {
    const engine = await testEngine();
    const relay = defineNode('relay', (_, { inputs }) => ({
      schema: inputs[0],
      start: ({ push }) => ({ batch: (_input, batch) => push(batch) }),
    }));
    await engine.register('t', numbers(3));
    await expect(engine.toSubstrait(engine.from('t').through(relay()).declaration)).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('the custom node "relay"'),
    });
  });

  it("calls a user's function by its URN", async () => {
    const engine = await testEngine();
    const urn = 'extension:com.example:functions';
    engine.registerFunction({ name: 'twice', urn, args: ['i32'], returns: 'i32', apply: (n) => 2 * n });
    await engine.register('t', numbers(2, 4));
    const { declaration } = engine.from('t').select({ m: call('twice', field('n')) });
    const json = await engine.toSubstrait(declaration, { format: 'json' });
    expect(json).toContain(urn);
    expect(rowsOf(await engine.execute(json).toTable())).toEqual([[8], [10]]);
  });

  it('keeps the product of no rows null', async () => {
    const engine = await testEngine();
    await engine.register('t', numbers(0));
    const { declaration } = engine.from('t').aggregate({ function: 'product', target: field('n').cast('fp64') });
    expect(rowsOf(await engine.execute(await engine.toSubstrait(declaration)).toTable())).toEqual([[null]]);
  });

  it('leaves a parameter open, unless it is given a value', async () => {
    const engine = await testEngine();
    await engine.register('t', numbers(4));
    const limit = { dynamicParameter: { type: p.type('i32'), parameterReference: 1 } };
    const plan = p.plan(p.filter(t, p.fn('lt', n, limit)), 'n');
    const run = async (written: Uint8Array, options = {}) => rowsOf(await engine.execute(written, options).toTable());
    expect(await run(await engine.toSubstrait(plan), { parameters: { 1: 2 } })).toEqual([[0], [1]]);
    expect(await run(await engine.toSubstrait(plan, { parameters: { 1: 1 } }))).toEqual([[0]]);
  });

  it('repeats keys and row counts in their deleted fields, in bytes alone', async () => {
    const engine = await testEngine();
    const plan = p.plan(p.fetch(p.aggregate(t, [n]), 5, 2), 'n');
    const written = fromBinary(PlanSchema, await engine.toSubstrait(plan));
    expect(findMessages(written, FetchRelSchema)).toMatchObject([{ offset: 2n, count: 5n }]);
    const [{ groupings, groupingExpressions }] = findMessages(written, AggregateRelSchema);
    expect(groupings).toMatchObject([{ groupingExpressions, expressionReferences: [0] }]);
    const { fetch } = JSON.parse(await engine.toSubstrait(plan, { format: 'json' })).relations[0].root.input;
    expect(Object.keys(fetch)).toEqual(['input', 'offsetExpr', 'countExpr']);
    expect(fetch.input.aggregate.groupings).toEqual([{ expressionReferences: [0] }]);
  });
});

const quotient = p.fn('divide', p.i32(6), n);
const positive = p.fn('gt', n, p.i32(0));
const wide = p.cast(n, 'decimal?<38,15>');
const interval = p.lit({
  intervalCompound: { intervalYearToMonth: { months: 1 }, intervalDayToSecond: { days: 2, precision: 6 } },
});
const element = { selection: p.reference(0, { lambdaParameterReference: {} }) };
const plusN = { lambda: { parameters: { types: [p.type('i32')] }, body: p.fn('add', element, n) } };
const only = (expression: p.Json) => p.emit(p.project(t, expression), 1);

describe.each([false, true])('a plan that is written with optimize: %s', (optimize) => {
  it.each<[string, p.Json, string[]]>([
    ['a guarded argument', p.aggregate(t, [], p.measure('sum', [quotient], { filter: positive })), ['11']],
    ['a sum of no rows', p.aggregate(p.filter(t, p.bool(false)), [], p.measure('sum0', [n])), ['0']],
    [
      'a guarded join key',
      p.emit(p.join('INNER', t, t, p.fn('and', p.fn('gt', n, p.field(1)), p.fn('equal', quotient, p.field(1)))), 0),
      ['3'],
    ],
    [
      'a predicate that can fail above a join',
      p.emit(
        p.filter(
          p.join('INNER', t, t, p.fn('equal', n, p.fn('add', p.field(1), p.i32(1)))),
          p.fn('gt', quotient, p.i32(2)),
        ),
        0,
      ),
      ['1', '2'],
    ],
    [
      'an average beside a distinct count',
      p.emit(
        p.aggregate(
          t,
          [],
          p.measure('avg', [p.cast(n, 'decimal?<9,2>')]),
          p.measure('count', [n], { invocation: 'AGGREGATION_INVOCATION_DISTINCT' }),
        ),
        0,
      ),
      ['150'],
    ],
    [
      'a difference of 38-digit decimals',
      p.fetch(
        only(p.fnWith('subtract', [wide, p.decimal('0.000000000000001')], { outputType: p.type('decimal?<38,15>') })),
        1,
        1,
      ),
      ['999999999999999'],
    ],
    [
      'a quotient with 23 digits after the point',
      p.fetch(
        only(
          p.cast(
            p.fnWith('divide', [p.decimal('2.00'), p.cast(p.fn('add', n, p.i32(1)), 'decimal?<20,2>')], {
              outputType: p.type('decimal?<33,23>'),
            }),
            'string',
          ),
        ),
        1,
        2,
      ),
      ['0.66666666666666666666667'],
    ],
    ['an offset without a count', p.fetch(t, undefined, 3), ['3']],
    [
      'a compound interval',
      p.fetch(
        only(p.cast(p.fnWith('add', [p.date('2024-01-31'), interval], { outputType: p.type('date') }), 'string')),
        1,
      ),
      ['2024-03-02'],
    ],
    [
      'a lambda',
      p.fetch(only(p.fn('transform', { nested: { list: { values: [p.i32(10)] } } }, plusN)), 1, 3),
      ['[13]'],
    ],
  ])('keeps the value of %s', async (_, relation, expected) => {
    const engine = await testEngine();
    await engine.register('t', numbers(4));
    const written = await engine.toSubstrait(p.plan(relation, 'x'), { optimize });
    const rows = rowsOf(await engine.execute(written, { strict: true }).toTable());
    expect(rows.map(([value]) => String(value)).sort()).toEqual(expected);
  });

  it.each([
    ['subtract', 'i64?', [1n, 5n], -4n],
    ['subtract', 'i8?', [2n ** 63n, 2n ** 63n + 5n], -5],
    ['add', 'i64?', [1n, 5n], 6n],
    ['divide', 'i64?', [2n ** 63n + 2n, 4n], 2n ** 61n],
  ] as const)('keeps the value of %s of unsigned integers as %s', async (name, type, [a, b], expected) => {
    const engine = await testEngine();
    await engine.register('u', tableFromArrays({ a: BigUint64Array.of(a), b: BigUint64Array.of(b) }));
    const plan = JSON.parse(await engine.toSubstrait(engine.from('u').select('a', 'b'), { format: 'json' }));
    const result = p.fnWith(name, [p.field(0), p.field(1)], { outputType: p.type(type) });
    const original = p.plan(p.emit(p.project(plan.relations[0].root.input, result), 2), 'x');
    original.extensionUrns.push(...plan.extensionUrns.map((urn) => ({ ...urn, extensionUrnAnchor: 2 })));
    original.extensions.push({ extensionType: { ...plan.extensions[0].extensionType, extensionUrnReference: 2 } });
    for (const source of [original, await engine.toSubstrait(original, { optimize })])
      expect(rowsOf(await engine.execute(source).toTable())).toEqual([[expected]]);
  });
});

const idOf = (urn: string, name: string, parameters: readonly string[]) => `${urn} ${name}:${parameters.join('_')}`;
const written = CATALOGUE.map(({ urn, name, parameters }) => idOf(urn, name, parameters));

it('declares each function of our own extension in its YAML file', () => {
  const { urn, aggregate_functions } = parse(readFileSync('extensions/functions_ordering.yaml', 'utf8'));
  const declared = aggregate_functions.map(
    ({ name, impls: [{ args }] }: { name: string; impls: { args: object[] }[] }) =>
      idOf(
        urn,
        name,
        args.map((arg) => ('options' in arg ? 'req' : 'any')),
      ),
  );
  expect(written.filter((id) => !id.startsWith('extension:io.substrait:'))).toEqual(declared);
});

it('writes what the catalogue lacks under the library, and only that', async () => {
  const engine = await testEngine();
  await engine.register('t', numbers(4));
  const urnsOf = async (flow: Parameters<typeof engine.toSubstrait>[0]) => {
    const plan = fromBinary(PlanSchema, await engine.toSubstrait(flow));
    return plan.extensionUrns.map(({ urn }) => urn.split(':').at(-1));
  };
  expect(await urnsOf(engine.from('t').select({ x: call('cot', field('n')) }))).toEqual(['functions_library']);
  expect(await urnsOf(engine.from('t').select({ x: call('tan', field('n')) }))).toEqual(['functions_arithmetic']);
});

describeShared("Substrait's catalogue", () => {
  it('has each standard signature that we write', () => {
    const known = new Set(readCatalogue().map(({ urn, id }) => `${urn} ${id.replace(/any\d/g, 'any')}`));
    expect(written.filter((id) => id.startsWith('extension:io.substrait:') && !known.has(id))).toEqual([]);
  });
});

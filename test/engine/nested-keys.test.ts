import * as arrow from 'apache-arrow';
import { expect, it } from 'vitest';
import { formatExpression } from '../../src/compiler/explain/format-expression.js';
import { looseIds, newColumn } from '../../src/ir/column-ids.js';
import { columnRef, conditional, literal, TRUE } from '../../src/ir/expressions.js';
import { formatType, simpleType } from '../../src/ir/types.js';
import { call } from '../../src/kernels/calls.js';
import { higherOrderCall } from '../../src/kernels/lambda-calls.js';
import { makeList, makeStruct, structField } from '../../src/kernels/nested.js';
import { testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const { field, fn } = p;
const floats = new arrow.List(new arrow.Field('item', new arrow.Float64(), true));
const t = p.read('t', 'x:list?<fp64?>');
const listOf = (...values: number[]) => p.lit({ list: { values: values.map((fp64) => ({ fp64 })) } });

async function listsOf(rel: p.Json) {
  const engine = await testEngine();
  await engine.register('t', new arrow.Table({ x: arrow.vectorFromArray([[-0, 2], [0, 1], [0, 2], [-0]], floats) }));
  const table = await engine.execute(p.plan(rel, 'x')).toTable();
  return [...table.getChild('x')!].map((list) => [...list]);
}

// prettier-ignore
it.each([
  ['sorts', p.sort(t, p.sortKey(field(0))), [[-0], [0, 1], [-0, 2], [0, 2]]],
  ['groups', p.sort(p.aggregate(t, [field(0)]), p.sortKey(field(0))), [[-0], [0, 1], [-0, 2]]],
  ['joins', p.sort(p.emit(p.join('INNER', t, t, fn('equal', field(0), field(1))), 0), p.sortKey(fn('cardinality', field(0))), p.sortKey(p.cast(field(0), 'list?<string?>'))), [[-0], [-0, 2], [-0, 2], [0, 1], [0, 2], [0, 2]]],
  ['is found in a list', p.filter(t, p.inList(field(0), listOf(0), listOf(0, 2))), [[-0, 2], [0, 2], [-0]]],
  ['compares', p.filter(t, fn('equal', field(0), listOf(0))), [[-0]]],
])('-0 inside a key %s as 0, and keeps its sign', async (_, rel, expected) => {
  expect(await listsOf(rel)).toEqual(expected);
});

it('finds the fields of a stored struct by name', async () => {
  const engine = await testEngine();
  await engine.register('t', new arrow.Table({ s: arrow.vectorFromArray([{ a: 1, b: 2, c: 3 }]) }));
  const run = (type: string) => engine.execute(p.plan(p.read('t', `s:${type}`), 's', 'x', 'y')).toTable();
  expect((await run('struct<c:fp64,A:i32>')).get(0)!.s.toJSON()).toEqual({ x: 3, y: 1 });
  await expect(async () => run('struct<a:fp64,z:fp64>')).rejects.toThrow('no such field: found "z"');
});

it('lets a field be null where any branch does', () => {
  const [required, nullable] = [1, null].map((value) => makeStruct([literal(value, simpleType('i32'))]));
  expect(formatType(structField(conditional([{ when: TRUE, then: nullable }], required), 0).type)).toBe('i32?');
});

it('prints a lambda with what it captures', () => {
  const [x, n] = ['x', 'n'].map((name) => newColumn(name, simpleType('i32')));
  const lambda = { parameters: [x], body: call('add', [columnRef(x), columnRef(n)]) };
  expect(formatExpression(higherOrderCall(looseIds, 'transform', makeList([columnRef(n)]), lambda))).toBe(
    'transform(make_list(n), (x) -> x + n)',
  );
});

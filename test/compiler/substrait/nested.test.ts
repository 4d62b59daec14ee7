import { describe, expect, it } from 'vitest';
import { interpret } from '../../../src/interpreter/interpret.js';
import * as p from '../../support/plans.js';
import { runQuery } from '../../support/run-query.js';
import { bare, bind, failure, onOneRow, typeOf } from './harness.js';

const { field, fn, i32, str } = p;
type Json = p.Json;

const list = (...values: Json[]) => ({ nested: { list: { values } } });
const struct = (...fields: Json[]) => ({ nested: { struct: { fields } } });
const map = (...pairs: Json[][]) => ({ nested: { map: { keyValues: pairs.map(([key, value]) => ({ key, value })) } } });
const ints = (...values: (number | null)[]) => list(...values.map((x) => (x === null ? p.nullOf('i32?') : i32(x))));

const member = (field: number, child?: Json) => ({ structField: { field, child } });
const element = (offset: number, child?: Json) => ({ listElement: { offset, child } });
const under = ({ literal }: Json, child?: Json) => ({ mapKey: { mapKey: literal, child } });
const into = (expression: Json, directReference: Json) => ({ selection: { expression, directReference } });
const column = (directReference: Json) => ({ selection: { rootReference: {}, directReference } });

const items = (...chosen: (number | [number, Json])[]) => ({
  structItems: chosen.map((item) => (typeof item === 'number' ? { field: item } : { field: item[0], child: item[1] })),
});
const slices = (...chosen: (number | number[])[]) => ({
  selection: chosen.map((x) =>
    typeof x === 'number' ? { item: { field: x } } : { slice: { start: x[0], end: x[1] } },
  ),
});
const mask = (select: Json, maintainSingularStruct = false, root: Json = { rootReference: {} }) => ({
  selection: { ...root, maskedReference: { select, maintainSingularStruct } },
});

const definition = (types: string[], body: Json) => ({
  parameters: { types: types.map(p.type), nullability: 'NULLABILITY_REQUIRED' },
  body,
});
const lambda = (type: string, body: Json) => ({ lambda: definition([type], body) });
const parameter = (index = 0, stepsOut = 0) => ({
  selection: p.reference(index, { lambdaParameterReference: { stepsOut } }),
});
const invocation = (types: string[], body: Json, ...fields: Json[]) => ({
  lambdaInvocation: { lambda: definition(types, body), arguments: { fields } },
});
const x = parameter();

const STRUCT = 'struct?<name:string,maps:list<map<string,struct<u:i32,v:i32>>>>';
const pair = (u: number, v: number) => struct(i32(u), i32(v));
const table = p.virtual(
  `n:i32?, xs:list?<i32?>, s:${STRUCT}`,
  [i32(10), ints(1, 0, null, 5), struct(str('one'), list(map([str('a'), pair(1, 2)], [str('b'), pair(3, 4)])))],
  [p.nullOf('i32?'), ints(2), struct(str('two'), list(map([str('b'), pair(5, 6)]), map([str('a'), pair(7, 8)])))],
  [i32(30), p.nullOf('list?<i32?>'), p.nullOf(STRUCT)],
);
const [n, xs] = [field(0), field(1)];

/** The rows, on which the interpreter and the engine must agree. */
async function rowsOf(rel: Json, extra: Json = {}) {
  const { root } = bind({ ...bare(rel), ...extra }).query;
  const rows = interpret(root, () => []);
  expect(await runQuery(root, { threads: 1, optimize: true })).toEqual(rows);
  expect(await runQuery(root, { threads: 2, optimize: false, morselRows: 1 })).toEqual(rows);
  return rows;
}
const over = (expression: Json) => p.emit(p.project(table, expression), 3);
const valuesOf = async (expression: Json, extra?: Json) => (await rowsOf(over(expression), extra)).map(([x]) => x);

// prettier-ignore
it.each<[string, Json, unknown[]]>([
  ['a field', column(member(2, member(0))), ['one', 'two', null]],
  ['an element', column(member(1, element(1))), [0, null, null]],
  ['an element from the end', column(member(1, element(-4))), [1, null, null]],
  ['a deep path', column(member(2, member(1, element(0, under(str('a'), member(1)))))), [2, null, null]],
  ['an expression as root', into(list(n, i32(7)), element(0)), [10, null, 30]],
  ['constructors', struct(n, map([str('k'), n])), [[10, [['k', 10]]], [null, [['k', null]]], [30, [['k', 30]]]]],
  ['a mask of a row', mask(items(1, 0)), [[[1, 0, null, 5], 10], [[2], null], [null, 30]]],
  ['an unwrapped mask', mask(items([2, { struct: items(0) }])), ['one', 'two', null]],
  ['a maintained mask', mask(items([2, { struct: items(0) }]), true), [[['one']], [['two']], [null]]],
  ['slices', mask(items([1, { list: slices(-1, [0, 2], [-2, 9], 7) }])), [[5, 1, 0, null, 5], [2, 2, 2], null]],
  ['one masked element', mask(items([1, { list: slices(3) }])), [5, null, null]],
  [
    'a masked map key',
    mask(items([1, { list: { child: { map: { key: { mapKey: 'a' }, child: { struct: items(1) } } } } }]), false, { expression: field(2) }),
    [[[['a', 2]]], [[], [['a', 8]]], null],
  ],
  ['a cast', p.cast(struct(xs, n), 'struct<list?<string?>,i64?>'), [[['1', '0', null, '5'], 10n], [['2'], null], [null, 30n]]],
  ['a cast that meets a null', p.cast(xs, 'list<i64>', 'RETURN_NULL'), [null, [2n], null]],
  ['a cast of a map', p.cast(map([i32(1), n]), 'map<string,fp64?>'), [[['1', 10]], [['1', null]], [['1', 30]]]],
  ['a captured column', fn('transform', xs, lambda('i32?', fn('add', x, n))), [[11, 10, null, 15], [null], null]],
  [
    'a guard in a body',
    fn('filter', xs, lambda('i32?', fn('and', fn('gt', x, i32(0)), fn('gt', fn('divide', i32(8), x), i32(3))))),
    [[1], [2], null],
  ],
  [
    'a branch, a list and a try in a body',
    fn('transform', xs, lambda('i32?', p.ifThen([[p.inList(x, i32(0), i32(5)), p.cast(fn('multiply', x, i32(99)), 'i8?', 'RETURN_NULL')]], p.lit({ i8: 7 })))),
    [[7, 0, 7, null], [7], null],
  ],
  [
    'nested lambdas',
    fn('transform', ints(1, 2), lambda('i32', fn('transform', list(n), lambda('i32?', fn('subtract', x, parameter(0, 1)))))),
    [[[9], [8]], [[null], [null]], [[29], [28]]],
  ],
  [
    'an outer column in a body',
    p.scalar(p.emit(p.project(p.virtual('y:list<i32>', [ints(10, 20)]), fn('any_match', field(0), lambda('i32', fn('equal', x, p.outer(0))))), 1)),
    [true, null, false],
  ],
  ['an invocation', invocation(['i32?', 'i32'], fn('subtract', x, parameter(1)), n, i32(1)), [9, null, 29]],
  ['an argument used twice', invocation(['i32?'], fn('multiply', x, x), fn('add', n, i32(1))), [121, null, 961]],
])('evaluates %s', async (_, expression, expected) => {
  expect(await valuesOf(expression)).toEqual(expected);
});

it('masks inside the columns of a read', async () => {
  const projection = { select: items([2, { struct: items(0) }], [1, { list: slices([1, 2]) }]) };
  expect(await rowsOf(p.withFields(table, { projection }))).toEqual([
    ['one', [0]],
    ['two', []],
    [null, null],
  ]);
});

it('derives types', () => {
  expect(typeOf(into(pair(1, 2), member(0)))).toBe('i32');
  expect(typeOf(into(ints(1), element(0)))).toBe('i32?');
  expect(typeOf({ nested: { ...ints(1, null).nested, nullable: true } })).toBe('list?<i32?>');
  expect(typeOf(fn('transform', ints(1, null), lambda('i32', struct(x))))).toBe('list<struct<i32?>>');
});

describe('named lambdas', () => {
  const reference = { lambdaReference: 4 };
  const declare = (body: Json) => ({ namedLambdas: [{ lambdaAnchor: 4, lambda: definition(['i32?'], body) }] });
  const call = (argument: Json) => ({
    lambdaInvocation: { namedLambda: reference, arguments: { fields: [argument] } },
  });

  it('are invoked and passed', async () => {
    expect(await valuesOf(call(n), declare(list(x)))).toEqual([[10], [null], [30]]);
    const mapped = fn('transform', xs, { namedLambdaReference: reference });
    expect(await valuesOf(mapped, declare(list(x)))).toEqual([[[1], [0], [null], [5]], [[2]], null]);
  });

  it.each([
    ['refers to itself', declare(call(x))],
    ['out of range', declare(n)],
    ['declared once', {}],
  ])('are refused: %s', (reason, extra) => {
    expect(failure(() => bind({ ...bare(over(call(n))), ...extra })).reason).toContain(reason);
  });
});

it.each<[string, Json]>([
  ['null key', map([n, n])],
  ['cannot cast i32 300 to i8', p.cast(list(fn('multiply', n, i32(10))), 'list<i8?>')],
  ['zero', fn('transform', xs, lambda('i32?', fn('divide', n, x)))],
  ['zero', into(struct(n, fn('divide', n, i32(0))), member(0))],
  ['zero', invocation(['i32?'], i32(1), fn('divide', n, i32(0)))],
])('fails while running: %s (%#)', async (reason, expression) => {
  const running = runQuery(bind(bare(over(expression))).query.root, { threads: 1, optimize: true });
  await expect(running).rejects.toMatchObject({ code: 'execution', reason: expect.stringContaining(reason) });
});

it.each<[string, Json]>([
  ['found i32, expected a list', into(i32(1), element(0))],
  ['field out of range', into(pair(1, 2), member(2))],
  ["a map's key has the wrong type", into(map([str('a'), i32(1)]), under(i32(1)))],
  ['elements of a list are missing', list()],
  ['no cast', p.cast(pair(1, 2), 'struct<i32>')],
  ['outside a lambda', x],
  ['do not fit', fn('transform', ints(1), lambda('string', x))],
  ['do not fit', invocation(['i32'], x)],
  ['expected bool', fn('filter', ints(1), lambda('i32', x))],
  ['i32 as the second', fn('filter', ints(1), i32(1))],
  ['a subquery in a lambda', fn('transform', ints(1), lambda('i32', p.scalar(onOneRow(x))))],
  [
    'map key expression',
    mask(items([0, { map: { expression: {} } }]), false, { expression: struct(map([str('a'), i32(1)])) }),
  ],
])('refuses: %s (%#)', (text, expression) => {
  expect(failure(() => bind(bare(onOneRow(expression)))).message).toContain(text);
});

// SQL as DataFusion writes it, with the values that it means.
import { expect, it } from 'vitest';
import * as p from '../support/plans.js';
import { constants, lines, overT, planOf, t, typesOf } from './support.js';

const { field, fn, fp64, i32, i64, str } = p;
const fromDataFusion = (json: p.Json) => lines(p.producedBy('datafusion', 85, json));
const sunday = p.date('2023-01-01');
const moment = p.lit({ precisionTimestamp: { precision: 3, value: Date.parse('1969-08-15T10:20:30Z') } });
const midnight = (day: string) => `${Date.parse(day)}`;

it.each<[string, p.Json, string]>([
  ['the ISO week', fn('date_part', str('WEEK'), sunday), '52'],
  ['the ISO year', fn('date_part', str('isoyear'), sunday), '2022'],
  ['the day of the week', fn('date_part', str('DOW'), sunday), '0'],
  ['the day of the year', fn('date_part', str('DOY'), sunday), '1'],
  ['milliseconds, with the seconds', fn('date_part', str('millisecond'), moment), '30000'],
  ['truncation to a month', fn('date_trunc', str('month'), moment), midnight('1969-08-01')],
  ['truncation to a quarter', fn('date_trunc', str('quarter'), moment), midnight('1969-07-01')],
  ['truncation to a week', fn('date_trunc', str('week'), moment), midnight('1969-08-11')],
  ['days between dates', p.fnWith('subtract', [p.date('2022-12-01'), sunday], { outputType: p.type('i64') }), '-31'],
  ['round', fn('round', fp64(-2.5)), '-3'],
  ['trunc', fn('trunc', fp64(-2.75)), '-2'],
  ['log with a base', fn('logb', fp64(8), fp64(2)), '3'],
  ['log', fn('logb', fp64(100)), '2'],
  ['iszero', fn('iszero', fp64(-0)), 'true'],
  ['<<', fn('bitwise_shift_left', i64(3), i64(2)), '12'],
  ['>>', fn('bitwise_shift_right', i64(-8), i64(2)), '-2'],
  ['greatest', fn('greatest', i32(1), p.nullOf('i32?')), '1'],
  ['least', fn('least', i32(1), p.nullOf('i32?')), '1'],
  ['IS UNKNOWN', fn('is_unknown', p.nullOf('bool?')), 'true'],
  ['IS NOT UNKNOWN', fn('is_not_unknown', p.nullOf('bool?')), 'false'],
  ['concat', fn('concat', str('a'), p.nullOf('string?')), 'a'],
  ['||', fn('str_concat', str('a'), p.nullOf('string?')), 'null'],
  ['ILIKE', fn('ilike', str('Ab'), str('a%'), p.nullOf('string?')), 'true'],
  ['~', fn('regex_match', str('xAb'), str('a.')), 'false'],
  ['~*', fn('regex_imatch', str('xAb'), str('a.')), 'true'],
  ['!~', fn('regex_not_match', str('xAb'), str('a.')), 'true'],
  ['!~*', fn('regex_not_imatch', str('xAb'), str('a.')), 'false'],
  ['regexp_count', fn('regexp_count', str('abab'), str('a.')), '2'],
  ['regexp_replace', fn('regexp_replace', str('abab'), str('(a)b'), str('<\\1>')), '<a>ab'],
  ['regexp_replace with flags', fn('regexp_replace', str('aAb'), str('a'), str('_'), str('gi')), '__b'],
])('reads %s', async (_, expression, expected) => {
  expect(await fromDataFusion(constants(expression))).toEqual([expected]);
});

it('reads CASE with an operand', async () => {
  const ifs = [{ if: field(0) }, { if: i32(1), then: str('one') }, { if: i32(2), then: str('two') }];
  expect(await fromDataFusion(overT({ ifThen: { ifs } }))).toEqual(['one', 'two', 'two', 'null']);
});

it('outputs each key of grouping sets once, then the grouping id, then the measures', async () => {
  const sets = p.withFields(p.aggregate(p.fetch(t, 1), [field(1), field(0), field(1)], p.measure('sum', [field(2)])), {
    groupings: [{}, { expressionReferences: [0] }, { expressionReferences: [1] }, { expressionReferences: [2, 1] }],
  });
  const rows = await fromDataFusion(planOf(sets, 4));
  expect(rows.sort()).toEqual(['null,1,2,10', 'null,null,3,10', 'x,1,0,10', 'x,null,1,10']);
});

it('reads first_value and last_value as aggregates', async () => {
  const sorts = [p.sortKey(field(2), 'DESC_NULLS_LAST')];
  const measures = ['first_value', 'last_value'].map((name) => p.measure(name, [field(0)], { sorts }));
  expect(await fromDataFusion(planOf(p.aggregate(t, [], ...measures), 2))).toEqual(['null,1']);
});

it('reads a null of the null type', async () => {
  const extensions = [{ extensionType: { name: 'null' } }];
  expect(await fromDataFusion({ ...constants(p.lit({ null: { userDefined: {} } })), extensions })).toEqual(['null']);
});

it('gives statistics the types that DataFusion does', async () => {
  const rows = p.virtual('n:i32, d:decimal<3,2>', [i32(1), p.decimal('1.00')], [i32(2), p.decimal('1.01')]);
  const ofIntegers = ['avg', 'median', 'var_pop', 'stddev_pop'].map((name) => p.measure(name, [field(0)]));
  const plan = planOf(p.aggregate(rows, [], ...ofIntegers, p.measure('avg', [field(1)])), 5);
  expect(await fromDataFusion(plan)).toEqual(['1.5,1.5,0.25,0.5,1005000']);
  expect((await typesOf(p.producedBy('datafusion', 85, plan))).at(-1)).toBe('decimal?<7,6>');
});

it('reads grouping as a mask of the keys that a set lacks', async () => {
  const grouping = (...keys: number[]) =>
    p.measure(
      'grouping',
      keys.map((key) => field(key)),
    );
  const measures = [grouping(1), p.measure('sum', [field(2)]), grouping(1, 0)];
  const plain = p.aggregate(p.fetch(t, 1), [field(0), field(1)], ...measures);
  const groupings = [{ expressionReferences: [0, 1] }, { expressionReferences: [0] }, {}];
  const rollup = await fromDataFusion(planOf(p.withFields(plain, { groupings }), 6));
  expect(rollup.sort()).toEqual(['1,null,1,1,10,2', '1,x,0,0,10,0', 'null,null,3,1,10,3']);
  expect(await fromDataFusion(planOf(plain, 5))).toEqual(['1,x,0,10,0']);
  await expect(fromDataFusion(planOf(p.aggregate(t, [field(0)], grouping(1)), 2))).rejects.toThrow('no grouping key');
});

it("gives a column of Arrow's null type the type of the other inputs of a set operation", async () => {
  const none = { literal: { null: { userDefined: { typeReference: 1 } } } };
  const row = (...cells: p.Json[]) => p.project(p.virtual('', []), ...cells);
  const inputs = [row(none, none), row(str('x'), i64(7))];
  const plan = planOf({ set: { op: 'SET_OP_UNION_ALL', inputs } }, 2);
  const rows = await fromDataFusion({ ...plan, extensions: [{ extensionType: { typeAnchor: 1, name: 'null' } }] });
  expect(rows.sort()).toEqual(['null,null', 'x,7']);
});

import { describe, expect, it } from 'vitest';
import * as p from '../../support/plans.js';
import { bare, failure, l, onOneRow, outputOf, overL, r, rows, run, typeOf, valueOf } from './harness.js';

const { field, fn, i32, lit, str } = p;
const firstOfR = p.scalar(p.fetch(r, 1));

describe('types and literals', () => {
  it.each([
    ...'bool i8 i16 i32 i64 fp32 fp64 string binary date uuid interval_year'.split(' ').map((kind) => `${kind}?`),
    ...'fixedchar varchar fixedbinary time timestamp timestamp_tz interval_day'.split(' ').map((kind) => `${kind}?<3>`),
    'interval_compound?<9>',
    'decimal?<15,2>',
    'map?<string,list?<i8>>',
  ])('reads the type %s', (type) => {
    expect(typeOf(p.nullOf(type))).toBe(type);
  });

  it.each<[string, p.Json, unknown]>([
    ['i8?', lit({ i8: -128, nullable: true }), -128],
    ['i64', p.i64(-(2n ** 63n)), -(2n ** 63n)],
    ['fp32', lit({ fp32: 0.1 }), Math.fround(0.1)],
    ['fp64', p.fp64(NaN), NaN],
    ['fixedchar<2>', lit({ fixedChar: 'é😀' }), 'é😀'],
    ['varchar<5>', lit({ varChar: { value: 'ab', length: 5 } }), 'ab'],
    ['fixedbinary<2>', lit({ fixedBinary: 'AQI=' }), Uint8Array.of(1, 2)],
    ['decimal<38,2>', p.decimal(`-${'9'.repeat(36)}.99`), 1n - 10n ** 38n],
    ['date', p.date('1969-12-31'), -1],
    ['time<6>', lit({ time: '5' }), 5n],
    ['timestamp<6>', lit({ timestamp: '-5' }), -5n],
    ['timestamp_tz<9>', lit({ precisionTimestampTz: { precision: 9, value: '7' } }), 7n],
    ['interval_year', lit({ intervalYearToMonth: { years: 1, months: -2 } }), 10],
    ['interval_day<6>', lit({ intervalDayToSecond: { days: 1, microseconds: 5 } }), 86_400_000_005n],
    ['interval_day<3>', lit({ intervalDayToSecond: { seconds: 2, precision: 3, subseconds: '5' } }), 2005n],
    ['interval_compound<0>', lit({ intervalCompound: { intervalYearToMonth: { months: 2 } } }), [2, 0n]],
    ['struct<i32,string>', lit({ struct: { fields: [{ i32: 1 }, { string: 'a' }] } }), [1, 'a']],
    ['list<i32?>', lit({ list: { values: [{ i32: 1 }, { null: p.type('i32?') }] } }), [1, null]],
    ['list<i32>', lit({ emptyList: p.type('list<i32>').list }), []],
    ['map<string,i32>', lit({ map: { keyValues: [{ key: { string: 'a' }, value: { i32: 1 } }] } }), [['a', 1]]],
  ])('reads a literal of %s', (type, literal, value) => {
    expect([typeOf(literal), valueOf(literal)]).toEqual([type, value]);
  });

  it('expands a type alias, and refuses one that contains itself', () => {
    const alias = { alias: { typeAliasReference: 1, nullability: 'NULLABILITY_NULLABLE' } };
    const declaring = (type: p.Json) => ({
      ...p.plan(onOneRow(lit({ null: alias })), 'x'),
      typeAliases: [{ typeAliasAnchor: 1, type }],
    });
    expect(outputOf(declaring(p.type('decimal<5,1>')))).toEqual(['x:decimal?<5,1>']);
    expect(failure(() => outputOf(declaring({ list: { type: alias } }))).reason).toMatch(/contains itself/);
  });
});

describe('calls, conditionals and lists', () => {
  it('derives a type unless one is declared', () => {
    expect(typeOf(fn('divide', p.decimal('1.00', 10), p.decimal('3.0', 5)))).toBe('decimal<21,8>');
    expect(valueOf(p.fnWith('divide', [i32(1), i32(2)], { outputType: p.type('fp64') }))).toBe(0.5);
  });

  it('passes options on', () => {
    const options = [{ name: 'OVERFLOW', preference: ['SATURATE'] }];
    expect(valueOf(p.fnWith('add', [i32(2 ** 31 - 1), i32(1)], { options }))).toBe(2 ** 31 - 1);
  });

  it('takes the first true branch, or null', () => {
    expect(overL(p.ifThen([[fn('gt', field(0), i32(1)), lit({ fixedChar: 'big' })]], str('no')))).toEqual([
      'no',
      'big',
      'no',
    ]);
    const ifs = [{ if: { i32: 2 }, then: str('two') }];
    expect(overL({ switchExpression: { match: field(0), ifs } })).toEqual([null, 'two', null]);
  });

  it('follows SQL in IN lists', () => {
    expect(overL(p.inList(field(0), p.i64(2), p.i64(2 ** 40)))).toEqual([false, true, null]);
    expect(overL(p.inList(field(0), i32(2), p.nullOf('i32?')))).toEqual([null, true, null]);
    expect(overL(p.inList(field(0), p.decimal('1.5'), p.decimal('2.0')))).toEqual([false, true, null]);
    expect(overL(p.inList(i32(1), field(0), i32(5)))).toEqual([true, false, null]);
    expect(overL(p.inList(field(0)))).toEqual([false, false, false]);
    const options = [{ fields: [i32(1), str('a')] }, { fields: [i32(2), str('b')] }];
    expect(overL({ multiOrList: { value: [field(0), str('a')], options } })).toEqual([true, false, null]);
  });

  it('gives each use of a repeated operand its own subquery', () => {
    const ifs = [1, 2].map((n) => ({ if: { i32: n }, then: i32(10 * n) }));
    expect(valueOf({ switchExpression: { match: firstOfR, ifs } })).toBe(20);
    expect(overL(p.inList(firstOfR, field(0), i32(7)))).toEqual([false, true, null]);
    expect(valueOf(fn('coalesce', firstOfR, i32(0)))).toBe(2);
  });
});

describe('casts', () => {
  it('fails or gives null, as asked', () => {
    expect(failure(() => valueOf(p.cast(str('x'), 'i32'))).code).toBe('execution');
    expect(valueOf(p.cast(str('x'), 'i32?', 'RETURN_NULL'))).toBeNull();
    expect(valueOf(p.cast(fn('add', i32(200), i32(1)), 'i8?', 'RETURN_NULL'))).toBeNull();
    expect(overL(p.cast(fn('multiply', firstOfR, fn('multiply', field(0), i32(50))), 'i8?', 'RETURN_NULL'))).toEqual([
      100,
      null,
      null,
    ]);
  });

  it('does not hide a failure of its input', () => {
    for (const input of [fn('divide', i32(1), i32(0)), p.scalar(r)]) {
      expect(failure(() => valueOf(p.cast(input, 'i8?', 'RETURN_NULL'))).code).toBe('execution');
    }
  });
});

describe('subqueries', () => {
  const matching = (outer: p.Json) => p.filter(r, fn('equal', field(0), outer));

  it.each<[string, p.Json, unknown[]]>([
    ['scalar', p.scalar(matching(p.outer(0))), [null, 2, null]],
    ['an outer column as output', p.scalar(onOneRow(p.outer(0))), [1, 2, null]],
    ['EXISTS', p.exists(matching(p.outer(0))), [false, true, false]],
    ['two steps out', p.exists(p.filter(r, p.exists(matching(p.outer(0, 2))))), [false, true, false]],
    ['IN', p.inSubquery([field(0)], r), [false, true, null]],
    ['IN over pairs', p.inSubquery([field(0), i32(3)], p.cross(r, r)), [false, true, null]],
    ['NOT IN over a null', fn('not', p.inSubquery([i32(7)], l)), [null, null, null]],
    ['>= ANY', p.quantified(field(0), 'GE', 'ANY', r), [false, true, null]],
    ['< ALL', p.quantified(field(0), 'LT', 'ALL', r), [true, false, null]],
    ['<> ALL', p.quantified(field(0), 'NE', 'ALL', r), [true, false, null]],
    ['ALL of nothing', p.quantified(field(0), 'EQ', 'ALL', p.fetch(r, 0)), [true, true, true]],
  ])('evaluates %s', (_, expression, values) => {
    expect(overL(expression)).toEqual(values);
  });

  it('finds an outer row by the anchor of its relation or of that input', () => {
    const condition = p.exists(matching({ selection: p.reference(0, { outerReference: { relReference: 7 } }) }));
    const common = { relAnchor: 7 };
    expect(rows(p.withFields(p.filter(l, condition), { common }))).toEqual([[2]]);
    expect(rows(p.filter(p.withFields(l, { common }), condition))).toEqual([[2]]);
    expect(failure(() => run(bare(p.filter(l, condition)))).found).toBe('anchor 7');
  });
});

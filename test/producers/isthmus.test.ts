// Each value is the one that Calcite 1.41 gives.
import { describe, expect, it } from 'vitest';
import { RULES } from '../../src/compiler/substrait/dialect/rules.js';
import { bind, failure, onOneRow, r } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';
import { declared, instant, overRows, producer, timestamp } from './java-support.js';

const { cast, date, decimal, field, fn, fp64, i32, str } = p;
const isthmus = producer('isthmus');
const safeCast = (input: p.Json, to: string): p.Json => cast(input, to, 'RETURN_NULL');
const hours = (count: number): p.Json => p.lit({ intervalDayToSecond: { seconds: count * 3600, precision: 6 } });
const element = (offset: number): p.Json => ({
  selection: {
    expression: p.lit({ list: { values: [{ i32: 5 }, { i32: 6 }] } }),
    directReference: { listElement: { offset } },
  },
});

describe("Isthmus's meanings", () => {
  it.each<[string, p.Json, string | null]>([
    ['an integer wraps', declared('i32', 'add', i32(2147483647), i32(1)), '-2147483648'],
    ['a float rounds by its printed digits', declared('fp64', 'round', fp64(1.005), i32(2)), '1.01'],
    ['also to many places', declared('fp64', 'round', fp64(1.005e-28), i32(30)), '1.01e-28'],
    ['1 to the power of NaN is NaN', declared('fp64', 'power', fp64(1), fp64(NaN)), 'NaN'],
    ['the root of a negative decimal is NaN', declared('fp64', 'sqrt', decimal('-1.0')), 'NaN'],
    ['log2 of 0 is null', fn('log2', fp64(0)), null],
    ['a factorial has 64 bits', declared('i64', 'factorial', i32(20)), '2432902008176640000'],
    ['one that is too large is null', declared('i64', 'factorial', i32(21)), null],
    ['a shift reads five bits', fn('shift_left', i32(7), i32(33)), '14'],
    ['a negative shift goes right', fn('shift_left', i32(1024), i32(-30)), '256'],
    ['upper may lengthen', fn('upper', str('Straße')), 'STRASSE'],
    ['a substring may start before the text', fn('substring', str('Ada'), i32(-1), i32(4)), 'Ad'],
    ['a negative count gives no text', fn('left', str('Ada'), i32(-1)), ''],
    ['contains ignores case and ligatures', fn('contains', str('ﬁN'), str('Fin')), 'true'],
    ['a date moves by whole days', declared('date', 'subtract', date('1969-12-31'), hours(36)), '1969-12-30'],
    ['also forward', declared('date', 'add', date('1969-12-30'), hours(36)), '1969-12-31'],
    ['milliseconds include seconds', fn('extract', 'MILLISECOND', timestamp('2024-01-31T23:47:52.5')), '52500'],
    ['elements count from 1', element(1), '5'],
    ['and none has the index 0', element(0), null],
  ])('%s', (_, expression, expected) => {
    expect(isthmus.value(expression)).toBe(expected);
  });

  it.each<[p.Json, string, string | null]>([
    [fp64(-2.5), 'i32', '-2'],
    [fp64(NaN), 'i32', '0'],
    [decimal('-2.55'), 'decimal<8,1>', '-2.5'],
    [fp64(0.29), 'decimal<4,2>', '0.29'],
    [fp64(-99.999), 'decimal<4,2>', '-99.99'],
    [declared('decimal<16,6>', 'divide', i32(19999999), decimal('10000000.0')), 'i32', '1'],
    [str('1.9'), 'decimal<8,0>', '1'],
    [str('1.5'), 'i32', null],
    [str('1.5d'), 'fp64', '1.5'],
    [str('inf'), 'fp64', null],
    [str('t'), 'bool', null],
    [str('2024-3-9'), 'timestamp<3>', null],
    [str('Ada Love'), 'varchar<3>', 'Ada'],
    [p.bool(true), 'fixedchar<5>', 'TRUE '],
    [fp64(0), 'string', '0E0'],
    [fp64(1e7), 'string', '1.0E7'],
    [decimal('-0.99'), 'string', '-.99'],
    [decimal('0.000000150'), 'string', '1.50E-7'],
    [timestamp('1969-12-31T23:59:59.25'), 'string', '1969-12-31 23:59:59'],
    [timestamp('1969-12-31T23:59:59.25'), 'i64', '-750'],
    [i32(1500), 'timestamp<3>', '1970-01-01 00:00:01.5'],
    [instant('2024-03-10T15:12:00Z'), 'string', '2024-03-10 15:12:00 UTC'],
  ])('casts %j to %s', (input, type, expected) => {
    expect(isthmus.value(safeCast(input, type))).toBe(expected);
  });

  it('finds a padded constant in a CHAR column that is stored with or without padding', () => {
    const names = p.virtual('c:fixedchar<3>', ...['a', 'a  ', 'ab'].map((fixedChar) => [p.lit({ fixedChar })]));
    const test = fn('equal', field(0), cast(str('a'), 'fixedchar<3>'));
    expect(isthmus.column(p.project(names, test))).toEqual(['true', 'true', 'false']);
  });

  it("takes back the cast of lag's offset to the type of its value", () => {
    const [value, offset] = [timestamp('2024-01-01T00:00'), cast(i32(1), 'timestamp<0>')];
    expect(isthmus.column(p.project(r, overRows('lag', [value, offset])))).toEqual([null, '2024-01-01 00:00:00']);
  });

  it('cuts the average of decimals', () => {
    const amounts = p.virtual('m:decimal<3,2>', [decimal('2.00')], [decimal('-7.45')]);
    expect(isthmus.column(p.aggregate(amounts, [], p.measure('avg', [field(0)])))).toEqual(['-2.72']);
  });

  it('records an index from 1 as a departure', () => {
    const plan = isthmus.plan(onOneRow(element(1)));
    expect(bind(plan).adaptations).toContain(RULES.oneBasedElement);
    expect(producer('substrait-java').value(element(1))).toBe('6');
  });

  it('fails on the logarithm of 0', () => {
    expect(failure(() => isthmus.value(fn('ln', fp64(0)))).code).toBe('execution');
  });
});

describe("Isthmus's losses", () => {
  it('notes an average only in the releases that wrote statistics so', () => {
    const average = p.aggregate(r, [], p.measure('avg', [field(0)]));
    expect(isthmus.losses(average)).toEqual(['statistic_as_avg']);
    expect(producer('isthmus', 101).losses(average)).toEqual([]);
  });

  it('notes a frame', () => {
    const frame = { boundsType: 'BOUNDS_TYPE_RANGE', lowerBound: { preceding: { offset: '1' } } };
    expect(isthmus.losses(p.project(r, overRows('sum', [field(0)], frame)))).toEqual([
      'window_exclusion',
      'range_offset',
    ]);
    expect(isthmus.losses(p.project(r, overRows('rank', [])))).toEqual([]);
  });
});

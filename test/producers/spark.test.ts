// Each value is the one that Spark 3.5 gives.
import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/index.js';
import { l, onOneRow, r } from '../compiler/substrait/harness.js';
import * as p from '../support/plans.js';
import { declared, instant, overRows, producer } from './java-support.js';

const { cast, date, decimal, field, fn, fp64, i32, i64, str } = p;
const spark = producer('substrait-spark');
const NAN = fp64(NaN);
const firstOfNullAndOne = p.aggregate(
  p.virtual('a:i32?', [p.nullOf('i32?')], [i32(1)]),
  [],
  p.measure('any_value', [field(0)]),
);

describe("Spark's meanings", () => {
  it.each<[string, p.Json, string | null]>([
    ['an integer wraps', declared('i32', 'multiply', i32(2147483647), i32(2)), '-2'],
    ['a float divided by 0 is null', fn('divide', fp64(7), fp64(0)), null],
    ['so is a decimal', fn('divide', decimal('7.0'), decimal('0.00')), null],
    ['and a remainder', fn('modulus', i32(7), i32(0)), null],
    ['and the logarithm of 0', fn('ln', fp64(0)), null],
    ['a float rounds by its printed digits', declared('fp64', 'round', fp64(1.005), i32(2)), '1.01'],
    ['the ceiling of a float saturates', declared('i64', 'ceil', fp64(1e300)), '9223372036854775807'],
    ['atan2 takes -0 for 0', fn('atan2', fn('negate', fp64(0)), fp64(-1)), String(Math.PI)],
    ['a shift reads five bits', fn('shift_right_unsigned', i32(-1), i32(-1)), '1'],
    ['or six', fn('shift_left', i64(1), i32(97)), '8589934592'],
    ['NaN equals itself', fn('equal', NAN, NAN), 'true'],
    ['and exceeds every number', fn('gt', NAN, fp64(Infinity)), 'true'],
    ['and is found in a list', p.inList(NAN, fp64(1), NAN), 'true'],
    ['a list holds dates as days', p.inList(date('1970-01-03'), i32(1), i32(2)), 'true'],
    ['a backslash escapes', fn('like', str('a_b'), str('a\\_b')), 'true'],
    ['a substring from 0 starts at 1', fn('substring', str('Ada'), i32(0), i32(2)), 'Ad'],
    ['upper may lengthen', fn('upper', str('Straße')), 'STRASSE'],
  ])('%s', (_, expression, expected) => {
    expect(spark.value(expression)).toBe(expected);
  });

  it.each<[p.Json, string, string | null]>([
    [fp64(-2.5), 'i32', '-2'],
    [NAN, 'i64', '0'],
    [fp64(3e9), 'i32', '2147483647'],
    [fp64(3e9), 'i16', '-1'],
    [i64(2 ** 32 + 5), 'i32', '5'],
    [decimal('12345.67'), 'i8', '57'],
    [decimal('12345.67'), 'decimal<3,1>', null],
    [str(' -1.9 '), 'i32', '-1'],
    [str('1e3'), 'i32', null],
    [str('1.5d'), 'fp64', '1.5'],
    [str('maybe'), 'bool', null],
    [str('2024'), 'date', '2024-01-01'],
    [str('2024-3-9 10:11:12'), 'date', '2024-03-09'],
    [str('2024-02-30'), 'date', null],
    [str('2024-03-09 7:5:3'), 'timestamp<6>', '2024-03-09 07:05:03'],
    [str('2024-03-09 10:11:12+02:00'), 'timestamp<6>', '2024-03-09 10:11:12'],
    [str('2024-03-09 10:11:12+02:00'), 'timestamp_tz<6>', '2024-03-09 08:11:12+00'],
    [fp64(1.234e-5), 'string', '1.234E-5'],
    [decimal('0.0000000000'), 'string', '0E-10'],
    [date('2024-01-31'), 'i32', null],
    [instant('1969-12-31T23:59:59.25Z'), 'i64', '-1'],
    [fp64(1.5), 'timestamp_tz<6>', '1970-01-01 00:00:01.5+00'],
  ])('casts %j to %s', (input, type, expected) => {
    expect(spark.value(cast(input, type))).toBe(expected);
  });

  it('keeps a null key for NOT EXISTS under OR, and drops it for NOT IN alone', () => {
    const isAbsent = fn('not', p.inSubquery([field(0)], r));
    expect(spark.column(p.filter(l, fn('or', p.bool(false), isAbsent)))).toEqual(['1', null]);
    expect(spark.column(p.filter(l, isAbsent))).toEqual(['1']);
  });

  it('wraps a sum', () => {
    const large = p.virtual('a:i64', [i64(2n ** 62n)], [i64(2n ** 62n)]);
    const sum = p.measure('sum', [field(0)], { outputType: p.type('i64?') });
    expect(spark.column(p.aggregate(large, [], sum))).toEqual([String(-(2n ** 63n))]);
  });

  it('reads any_value as first, which respects nulls', () => {
    expect(spark.column(firstOfNullAndOne)).toEqual([null]);
  });

  it("takes back the cast of lag's offset to the type of its value", () => {
    const lag = overRows('lag', [decimal('1.50'), cast(i32(1), 'decimal<12,2>')]);
    expect(spark.column(p.project(r, lag))).toEqual([null, '1.50']);
  });

  it("reads instants on the current time zone's clock", async () => {
    const engine = await createEngine({ threads: 1 });
    const shown = cast(instant('2024-03-10T15:12:00Z'), 'string');
    const midnight = cast(cast(str('1970-01-02'), 'timestamp_tz<6>'), 'i32');
    const plan = p.producedBy('substrait-spark', 87, p.plan(p.project(p.virtual('', []), shown, midnight), 'a', 'b'));
    const table = await engine.execute(plan, { timeZone: 'Asia/Tokyo' }).toTable();
    await engine.close();
    expect(table.get(0)?.toJSON()).toEqual({ a: '2024-03-11 00:12:00', b: 15 * 3600 });
  });
});

describe("Spark's losses", () => {
  const unscaled = { switchingField: { duplicates: [cast(field(0), 'i64'), p.nullOf('i64?')] } };

  it.each<[p.Json, string[]]>([
    [onOneRow(fn('like', str('a'), str('%100!%'))), ['like_escape']],
    [onOneRow(fn('like', str('a'), str('%special%requests%'))), []],
    [onOneRow(cast(str('1'), 'i32')), ['try_cast']],
    [onOneRow(cast(i32(1), 'i64')), []],
    [onOneRow(fn('add', i32(1), i32(2))), ['try_arithmetic']],
    [p.filter(l, p.inSubquery([field(0)], r)), ['exists_as_in']],
    [firstOfNullAndOne, ['ignore_nulls']],
    [{ expand: { input: r, fields: [unscaled] } }, ['unscaled_decimal']],
  ])('notes those of plan %#', (rel, expected) => {
    expect(spark.losses(rel)).toEqual(expected);
  });
});

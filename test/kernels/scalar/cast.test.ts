import fc from 'fast-check';
import { expect, it } from 'vitest';
import { literal } from '../../../src/ir/expressions.js';
import { isBinary } from '../../../src/ir/types.js';
import { canFail } from '../../../src/ir/walk-expression.js';
import { cast } from '../../../src/kernels/coerce.js';
import { anyFamily, typeIn } from '../../../src/testing/arbitraries/data-types.js';
import { valueMaker } from '../../../src/testing/arbitraries/data-values.js';
import { fromChoices } from '../../../src/testing/arbitraries/from-choices.js';
import { operand, show, type, valueOf } from '../support.js';

it.each([
  ['-2.5::decimal<2,1>', '-3::i8'],
  ['1.005::decimal<4,3>', '1.01::decimal<3,2>'],
  ['0.285::fp64', '0.29::decimal<2,2>'],
  ['-0.5::fp32', '-1::i32'],
  ['4611686018427387904::fp64', '4611686018427387904::i64'],
  ['0.1::decimal<1,1>', '0.1::fp32'],
  ['0.1::fp32', '0.10000000149011612::fp64'],
  ['0.01::decimal<2,2>', 'true::bool'],
  ['true::bool', '1.0::decimal<2,1>'],
  [' -12e-1 ::string', '-1.20::decimal<3,2>'],
  ['1e-999999999::string', '0::i8'],
  ['-0.05::decimal<3,2>', '-0.05::string'],
  ['aé😀::string', 'aé😀::varchar<3>'],
  ['1994-1-2::fixedchar<10>', '1994-01-02::date'],
  ['1970-01-01T01:00:00+02:00::string', '1969-12-31 23:00:00+00::timestamp_tz<6>'],
  ['1969-12-31 23:59:59.9::timestamp<3>', '1969-12-31 23:59:59::timestamp<0>'],
  ['1969-12-31 23:59:59::timestamp<3>', '1969-12-31::date'],
  ['1969-12-31 23:59:59::timestamp<3>', '23:59:59::time<6>'],
  ['-P1DT1.5S::interval_day<3>', 'P-1DT-1S::interval_compound<0>'],
  ['é::string', '0xc3a9::binary'],
  ['null::string', 'null::i8?'],
])('casts %s to %s', (input, expected) => {
  expect(show(cast(operand(input), type(expected.split('::')[1])))).toBe(expected);
});

it.each([
  ['128::i32', 'i8', 'cannot cast i32 128 to i8 (at here)'],
  ['-1::i8', 'u64', 'cannot cast i8 -1 to u64'],
  ['9.95::decimal<3,2>', 'decimal<2,1>', '9.95'],
  ['nan::fp64', 'i32', 'NaN'],
  ['9223372036854775808::fp64', 'i64', 'fp64'],
  ['12x::string', 'i32', 'cannot cast string "12x" to i32'],
  ['::string', 'fp64', '""'],
  ['0x10::string', 'fp64', '"0x10"'],
  ['1e999999999::string', 'i64', '"1e999999999"'],
  ['1900-02-29::string', 'date', '"1900-02-29"'],
  ['2000-01-01 12:00:00::string', 'date', '12:00:00'],
  ['abcd::string', 'varchar<3>', '"abcd"'],
  ['9999-01-01::date', 'timestamp<9>', '9999-01-01'],
  ['1::i64', 'timestamp<6>', 'no cast from i64 to timestamp<6> (at here)'],
])('refuses to cast %s to %s', (input, to, message) => {
  expect(() => valueOf(cast(operand(input), type(to), 'here'))).toThrow(message);
});

it.each([
  ['i32', 'i64', false],
  ['u32', 'i32', true],
  ['i32', 'decimal<12,2>', false],
  ['i32', 'decimal<11,2>', true],
  ['decimal<3,2>', 'decimal<2,1>', true],
  ['decimal<3,2>', 'decimal<3,1>', false],
  ['decimal<38,2>', 'fp32', false],
  ['fixedchar<3>', 'varchar<3>', false],
  ['date', 'string', false],
  ['date', 'timestamp<3>', false],
])('whether a cast from %s to %s can fail is %s', (from, to, expected) => {
  expect(canFail(cast(operand(from), type(to)))).toBe(expected);
});

it.each([
  ['-1::i32', 'date', '1969-12-31::date'],
  ['1970-02-01::date', 'i16', '31::i16'],
  ['01:30:00::time<0>', 'interval_day<3>', 'PT1H30M::interval_day<3>'],
  ['3 months::string', 'interval_year', 'P3M::interval_year'],
])('converts %s to %s', (input, to, expected) => {
  expect(show(cast(operand(input), type(to)))).toBe(expected);
});

it('reads back every value from its text', () => {
  const constants = fromChoices((choices) => {
    const of = typeIn(choices, anyFamily(choices));
    return literal(valueMaker(choices, of, 'wild')(choices), of);
  }).filter((constant) => !isBinary(constant.type) && !['list', 'map', 'struct'].includes(constant.type.kind));
  const property = fc.property(constants, (constant) => {
    expect(valueOf(cast(cast(constant, type('string')), constant.type))).toEqual(constant.value);
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
});

import { expect, it } from 'vitest';
import { computeOver, type Settings } from './support.js';

const MAX = '9223372036854775807';

it.each<[string, string, string[], Settings, string]>([
  ['count', 'i8?', ['1', 'null', '1'], {}, '2::i64'],
  ['count', 'i8', [], { declared: 'decimal?<38,0>' }, '0::decimal<38,0>'],
  ['sum', 'i64', [MAX, MAX, `-${MAX}`], {}, `${MAX}::i64?`],
  ['sum', 'i64', [MAX, MAX], { overflow: 'SATURATE' }, `${MAX}::i64?`],
  ['sum', 'u8', ['200', '200'], {}, '400::u64?'],
  ['sum', 'i8?', ['null'], {}, 'null::i64?'],
  ['sum0', 'decimal?<3,2>', ['null'], {}, '0.00::decimal<38,2>'],
  ['sum', 'decimal<3,2>', ['0.04', '0.04', '-0.13'], { declared: 'decimal<3,1>' }, '-0.1::decimal?<3,1>'],
  ['sum', 'decimal<3,2>', ['0.10', '0.20'], { declared: 'fp64' }, '0.3::fp64?'],
  ['sum', 'fp32', ['16777216', '1'], {}, '16777217.0::fp64?'],
  ['avg', 'i8', ['-127', '-128'], {}, '-127::i8?'],
  ['avg', 'i8?', ['1', 'null', '2'], { declared: 'fp64' }, '1.5::fp64?'],
  ['avg', 'decimal<3,2>', ['-0.01', '-0.02'], {}, '-0.02::decimal?<38,2>'],
  ['avg', 'decimal<3,2>', ['1.00', '0.00', '0.00'], { declared: 'decimal<9,6>' }, '0.333333::decimal?<9,6>'],
  ['avg', 'fp64', [], {}, 'null::fp64?'],
  ['min', 'fp64', ['nan', '1', 'inf'], {}, '1.0::fp64?'],
  ['max', 'fp64', ['1', 'nan', 'inf'], {}, 'NaN::fp64?'],
  ['max', 'string?', ['\uFFFD', 'null', '😀'], {}, '😀::string?'],
  ['min', 'i64', [MAX, '1'], { declared: 'i8' }, '1::i8?'],
  ['any_value', 'i8?', ['null', '1', '2'], {}, '1::i8?'],
  ['any_value', 'i8?', ['null', '1'], { ignore_nulls: 'FALSE' }, 'null::i8?'],
  ['bool_and', 'bool?', ['true', 'null', 'false'], {}, 'false::bool?'],
  ['bool_or', 'bool?', ['false', 'null'], {}, 'false::bool?'],
])('%s of %s %j with %j is %s, however the rows are split', (name, type, values, settings, expected) => {
  expect(computeOver(name, type, values, settings)).toBe(expected);
});

it('fails when a total does not fit', () => {
  expect(() => computeOver('sum', 'i64', [MAX, '1'])).toThrow('overflow in sum: 9223372036854775808 does not fit i64');
});

import { expect, it } from 'vitest';
import { childrenOf } from '../../../src/ir/walk-expression.js';
import { build, valueOf } from '../support.js';

it.each<[string, string[], boolean | null]>([
  ['equal', ['9007199254740993::i64', '9007199254740992::u64'], false],
  ['equal', ['3::i8', '3::i64'], true],
  ['lt', ['-1::i64', '18446744073709551615::u64'], true],
  ['equal', ['1.50::decimal<3,2>', '1.5::decimal<2,1>'], true],
  ['gt', [`${'9'.repeat(38)}::decimal<38,0>`, '0.5::decimal<38,38>'], true],
  ['is_not_distinct_from', ['0::decimal<38,0>', 'null::decimal<38,38>'], false],
  ['lte', ['0.05::decimal<3,2>', '0.05::fp64'], true],
  ['equal', ['nan::fp64', 'nan::fp64'], false],
  ['not_equal', ['nan::fp64', 'nan::fp32'], true],
  ['gte', ['nan::fp64', '1::fp64'], false],
  ['is_not_distinct_from', ['nan::fp64', 'nan::fp64'], true],
  ['equal', ['-0::fp64', '0::fp64'], true],
  ['lt', ['\uFFFD::string', '😀::fixedchar<1>'], true],
  ['lt', ['1995-03-14::date', '1995-03-15::string'], true],
  ['lt', ['1995-03-14::date', '1995-03-14 00:00:01::timestamp<6>'], true],
  ['equal', ['null::i8', 'null::i8'], null],
  ['is_distinct_from', ['null::i8', 'null::i8'], false],
  ['between', ['2::i8', '2.0::decimal<2,1>', '2::i64'], true],
  ['between', ['nan::fp64', '-inf::fp64', 'nan::fp64'], false],
  ['between', ['1::i8', '2::i8', 'null::i8'], false],
  ['between', ['3::i8', '2::i8', 'null::i8'], null],
  ['is_not_false', ['null::bool'], true],
  ['is_true', ['null::bool'], false],
  ['is_infinite', ['-inf::fp32'], true],
  ['and_not', ['null::bool', 'true::bool'], false],
  ['and_not', ['null::bool', 'false::bool'], null],
  ['xor', ['true::bool', 'false::bool'], true],
  ['or', ['null::bool', 'true::bool'], true],
  ['and', ['null::bool', 'true::bool'], null],
])('%s%j is %s', (name, args, expected) => {
  expect(valueOf(build(name, args))).toBe(expected);
});

it.each([
  [['i8', 'u64'], 'column column'],
  [['decimal<15,2>', 'decimal<3,2>'], 'column column'],
  [['varchar<3>', 'string'], 'column column'],
  [['fp32', 'fp64'], 'column column'],
  [['decimal<15,2>', 'i64'], 'column call'],
  [['decimal<38,0>', 'decimal<2,1>'], 'column column'],
])('a comparison of %j casts no more than it must', (args, kinds) => {
  expect(childrenOf(build('lt', args)).map(({ kind }) => kind)).toEqual(kinds.split(' '));
});

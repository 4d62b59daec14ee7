import { describe, expect, it } from 'vitest';
import { formatType } from '../../../src/ir/types.js';
import { build, compute, type Settings, valueOf } from '../support.js';

const result = (name: string, args: string[], settings?: Settings) => valueOf(build(name, args, settings));

describe('round', () => {
  it.each([
    ['TIE_AWAY_FROM_ZERO', [3, 4, -3, 2, -3]],
    ['TIE_TO_EVEN', [2, 4, -2, 2, -3]],
    ['TIE_TO_ODD', [3, 3, -3, 2, -3]],
    ['TIE_TOWARDS_ZERO', [2, 3, -2, 2, -3]],
    ['TIE_DOWN', [2, 3, -3, 2, -3]],
    ['TIE_UP', [3, 4, -2, 2, -3]],
    ['TRUNCATE', [2, 3, -2, 2, -2]],
    ['AWAY_FROM_ZERO', [3, 4, -3, 3, -3]],
    ['FLOOR', [2, 3, -3, 2, -3]],
    ['CEILING', [3, 4, -2, 3, -2]],
  ])('follows %s for floats, decimals and integers', (rounding, expected) => {
    const inputs = [2.5, 3.5, -2.5, 2.1, -2.9];
    const all = (args: (x: number) => string[]) => inputs.map((x) => Number(result('round', args(x), { rounding })));
    const tenths = expected.map((x) => x * 10);
    expect(all((x) => [`${x}::fp64`])).toEqual(expected);
    expect(all((x) => [`${x}::decimal<2,1>`, '0::i32'])).toEqual(tenths);
    expect(all((x) => [`${x * 10}::i8`, '-1::i32'])).toEqual(tenths);
  });

  it('leaves a float that has no more places', () => {
    expect(result('round', ['1.1::fp64', '2::i32'], { rounding: 'CEILING' })).toBe(1.1);
    expect(result('round', ['1.1::fp32', '1::i32'], { rounding: 'CEILING' })).toBe(Math.fround(1.1));
  });

  it('takes any number of places', () => {
    expect(result('round', ['1.26e-30::fp64', '31::i32'])).toBe(1.3e-30);
    expect(result('round', ['1.5::fp64', '2147483647::i32'])).toBe(1.5);
    expect(result('round', ['-1.5::fp64', '-2147483648::i32'])).toBe(-0);
    expect(result('round', ['99::i8', '-2147483648::i32'])).toBe(0);
  });

  it('fails on a carry that the type cannot hold', () => {
    expect(() => result('round', ['127::i8', '-1::i32'])).toThrow('130 does not fit i8');
    expect(result('round', ['127::i8', '-1::i32'], { declared: 'i32' })).toBe(130);
  });
});

describe('numeric functions', () => {
  it.each<[string, string[], Settings, unknown]>([
    ['power', ['3::i64', '1000::i64'], { overflow: 'SILENT' }, BigInt.asIntN(64, 3n ** 1000n)],
    ['power', ['-2::i64', '63::i64'], {}, -(2n ** 63n)],
    ['power', ['-2::i64', '9223372036854775807::i64'], { overflow: 'SATURATE' }, -(2n ** 63n)],
    ['power', ['-1::i64', '-3::i64'], {}, -1n],
    ['power', ['2::i32', '-1::i32'], { declared: 'fp64' }, 0.5],
    ['power', ['1::fp64', 'NaN::fp64'], {}, 1],
    ['power', ['1e200::fp64', '2::fp64'], { overflow: 'SATURATE' }, Number.MAX_VALUE],
    ['factorial', ['13::i32'], { overflow: 'SILENT' }, 6227020800 | 0],
    ['factorial', ['1000000::i64'], { overflow: 'SILENT' }, 0n],
    ['sqrt', ['2::fp64'], { rounding: 'CEILING' }, Math.SQRT2],
    ['sqrt', ['2::fp64'], { rounding: 'FLOOR' }, Math.SQRT2 - 2 ** -52],
    ['sqrt', ['4::fp32'], { rounding: 'FLOOR' }, 2],
    ['logb', ['10::i64', '1000::i64'], {}, 3],
    ['ln', ['0::fp64'], { on_log_zero: 'NAN' }, NaN],
    ['ln', ['NaN::fp64'], { on_domain_error: 'ERROR' }, NaN],
    ['log1p', ['-1::fp64'], {}, -Infinity],
    ['shift_left', ['1::i32', '31::i32'], {}, -(2 ** 31)],
    ['shift_left', ['1::i32', '32::i32'], {}, 0],
    ['shift_right', ['-5::i64', '200::i32'], {}, -1n],
    ['bitwise_not', ['1::u8'], {}, 254],
    ['greatest', ['1::fp64', 'NaN::fp64', '2::i32'], {}, NaN],
    ['least', ['1::i32', 'null::i32?'], {}, null],
    ['least_skip_null', ['null::i32?', '3::i32', '2::i8'], {}, 2],
    ['between', ['5::i32', 'null::i32?', '3::i32'], {}, false],
    ['between', ['2::i32', 'null::i32?', '3::i32'], {}, null],
  ])('%s(%j) with %j', (name, args, settings, expected) => {
    expect(result(name, args, settings)).toBe(expected);
  });

  it.each([
    ['power', ['2::i64', '63::i64'], 'power(2, 63) does not fit i64'],
    ['power', ['2::i64', '-1::i64'], 'power(2, -1) is not an integer'],
    ['shift_left', ['1::i32', '-1::i32'], 'cannot shift by -1 bits'],
    ['bitwise_or', ['9::decimal<1,0>', '6::decimal<1,0>'], '15 does not fit decimal<1,0>'],
  ])('%s(%j) fails', (name, args, message) => {
    expect(() => result(name, args)).toThrow(message);
  });

  it('gives the sign of a decimal that has no whole digits', () => {
    expect(compute('sign', ['-0.5::decimal<1,1>'])).toBe('-1::decimal<1,0>');
  });

  it('makes coalesce required where any argument is', () => {
    const typeOf = (...args: string[]) => formatType(build('coalesce', args).type);
    expect([typeOf('i32?', 'i64'), typeOf('i32', 'i32?'), typeOf('i32?', 'i32?')]).toEqual(['i64', 'i32', 'i32?']);
  });
});

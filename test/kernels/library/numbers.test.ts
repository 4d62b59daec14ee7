import { describe, expect, it } from 'vitest';
import '../../../src/kernels/library/library.js';
import { build, compute, type Settings, valueOf } from '../support.js';

describe("the library's functions on numbers", () => {
  it.each<[string, string[], string, Settings?]>([
    ['cbrt', ['-27::i32'], '-3.0::fp64'],
    ['even', ['-2.1::fp64'], '-4.0::fp64'],
    ['gamma', ['6::i32'], '120.0::fp64'],
    ['gamma', ['-1::i32'], 'NaN::fp64'],
    ['lgamma', ['2::i32'], '0.0::fp64'],
    ['hypot', ['3e200::fp64', '0::fp64'], '3e+200::fp64'],
    ['gcd', ['-12::i32', '18::i64'], '6::i64'],
    ['lcm', ['-4::i32', '6::i32'], '12::i32'],
    ['lcm', ['0::i32', '0::i32'], '0::i32'],
    ['pmod', ['-7::i32', '3::i32'], '2::i32'],
    ['pmod', ['-7::i32', '-3::i32'], '-1::i32'],
    ['pmod', ['-7.5::fp64', '2::i32'], '0.5::fp64'],
    ['pmod', ['1::i32', '0::i32'], 'null::i32?', { on_division_by_zero: 'NULL' }],
    ['bit_count', ['-1::i16'], '16::i8'],
    ['signbit', ['-0.0::fp64'], 'true::bool'],
    ['nextafter', ['1::fp32', '2::fp32'], '1.0000001::fp32'],
    ['nextafter', ['0::fp64', '-1::fp64'], '-5e-324::fp64'],
    ['width_bucket', ['5.3::fp64', '0.2::fp64', '10.6::fp64', '5::i32'], '3::i64?'],
    ['width_bucket', ['-0.9::fp64', '5.2::fp64', '0.5::fp64', '2::i32'], '3::i64?'],
    ['width_bucket', ['1::fp64', '2::fp64', '2::fp64', '2::i32'], 'null::i64?'],
    ['parse_number', [' +12 ::string'], '12::i8', { declared: 'i8' }],
    ['parse_number', ['-1.255::string'], '-1.26::decimal<4,2>', { declared: 'decimal<4,2>' }],
    ['parse_number', ['-1e400::string'], '-Infinity::fp64'],
    ['parse_boolean', ['YE::string'], 'true::bool'],
    ['format_float', ['1e16::fp64'], '1e16::string'],
    ['format_float', ['1e-5::fp64'], '0.00001::string'],
    ['format_float', ['131072.125::fp32'], '131072.12::string'],
    ['format_float', ['1e-5::fp64'], '1e-05::string', { notation: 'PYTHON' }],
    ['format_float', ['-1e7::fp64'], '-1.0E7::string', { notation: 'JAVA' }],
  ])('%s%j', (name, args, expected, settings) => {
    expect(compute(name, args, settings)).toBe(expected);
  });

  it.each([
    ['gamma', 0.5, Math.sqrt(Math.PI)],
    ['gamma', -1.5, (4 * Math.sqrt(Math.PI)) / 3],
    ['gamma', 170.5, 5.562_092_414_56e305],
    ['lgamma', 1000, 5905.220_423_209_181],
    ['lgamma', -0.5, Math.log(2 * Math.sqrt(Math.PI))],
  ])('%s(%d)', (name, x, expected) => {
    expect((valueOf(build(name, [`${x}::fp64`])) as number) / expected).toBeCloseTo(1, 11);
  });

  it('ranks floats as they sort', () => {
    const floats = ['-Infinity', '-1', '-5e-324', '-0.0', '0', '5e-324', 'Infinity', 'NaN'];
    const steps = (settings: Settings): number[] => {
      const ranks = floats.map((x) => valueOf(build('float_order', [`${x}::fp64`], settings)) as bigint);
      return ranks.slice(1).map((rank, i) => Math.sign(Number(rank - ranks[i])));
    };
    expect(steps({})).toEqual([1, 1, 1, 0, 1, 1, 1]);
    expect(steps({ negative_zero: 'DISTINCT' })).toEqual([1, 1, 1, 1, 1, 1, 1]);
  });

  it.each<[string, string[], RegExp, Settings?]>([
    ['gcd', ['-128::i8', '0::i8'], /overflow in gcd/],
    ['pmod', ['1::i32', '0::i32'], /division by zero/],
    ['parse_number', ['1.0::string'], /cannot cast string "1.0" to i32/, { declared: 'i32' }],
    ['parse_boolean', ['o::string'], /cannot cast string "o" to bool/],
  ])('fails for %s%j', (name, args, message, settings) => {
    expect(() => compute(name, args, settings)).toThrow(message);
  });
});

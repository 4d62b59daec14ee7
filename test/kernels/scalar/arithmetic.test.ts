import fc from 'fast-check';
import { expect, it } from 'vitest';
import { literal } from '../../../src/ir/expressions.js';
import { call } from '../../../src/kernels/calls.js';
import { compute, type Settings, type, valueOf } from '../support.js';

const NINES = '9'.repeat(38);

it.each<[string, string[], Settings, string]>([
  ['add', ['9007199254740993::i64', '2::i8'], {}, '9007199254740995::i64'],
  ['add', ['18446744073709551615::u64', '-1::i8'], {}, '18446744073709551614::decimal<21,0>'],
  ['add', ['120::i8', '10::i8'], { overflow: 'SILENT' }, '-126::i8'],
  ['subtract', ['1::u8', '2::u8'], { overflow: 'SILENT' }, '255::u8'],
  ['subtract', ['1::u8', '2::u8'], { overflow: 'SATURATE' }, '0::u8'],
  ['subtract', ['1::i32', '0.06::decimal<15,2>'], {}, '0.94::decimal<16,2>'],
  ['add', ['0.004::decimal<3,3>', '0.001::decimal<3,3>'], { declared: 'decimal<3,2>' }, '0.01::decimal<3,2>'],
  ['multiply', ['-0.15::decimal<2,2>', '0.3::decimal<1,1>'], { declared: 'decimal<2,2>' }, '-0.05::decimal<2,2>'],
  ['multiply', [`0.${NINES}::decimal<38,38>`, `0.${NINES}::decimal<38,38>`], {}, `1.${'0'.repeat(37)}::decimal<38,37>`],
  ['divide', ['-7::i32', '2::i32'], {}, '-3::i32'],
  ['divide', ['7::u64', '2::i32'], {}, '3::i64'],
  ['divide', ['-7::i32', '2::i32'], { declared: 'decimal<5,0>' }, '-4::decimal<5,0>'],
  ['divide', ['-7::i32', '2::i32'], { declared: 'fp64' }, '-3.5::fp64'],
  ['divide', ['2.00::decimal<10,2>', '0.3::decimal<5,1>'], {}, '6.66666667::decimal<21,8>'],
  ['divide', ['1::i8', '0::i8'], { on_division_by_zero: 'NULL' }, 'null::i8?'],
  ['divide', ['0::i8', '0::i8'], { on_domain_error: 'NULL' }, 'null::i8?'],
  ['modulus', ['-7::i32', '3::i32'], {}, '-1::i32'],
  ['modulus', ['-7::i32', '3::i32'], { division_type: 'FLOOR' }, '2::i32'],
  ['modulus', ['5.25::decimal<3,2>', '2::i8'], {}, '1.25::decimal<3,2>'],
  ['abs', ['-128::i8'], { overflow: 'SATURATE' }, '127::i8'],
  ['negate', ['null::i8'], {}, 'null::i8?'],
  ['negate', ['0::fp64'], {}, '-0.0::fp64'],
  ['add', ['16777216::fp32', '1::fp32'], {}, '16777216.0::fp32'],
  ['add', ['16777216::fp32', '1::fp32'], { rounding: 'TIE_AWAY_FROM_ZERO' }, '16777218.0::fp32'],
  ['subtract', ['1::fp64', '1e-300::fp64'], { rounding: 'TRUNCATE' }, '0.9999999999999999::fp64'],
  ['multiply', ['1e308::fp64', '10::fp64'], { rounding: 'FLOOR' }, '1.7976931348623157e+308::fp64'],
  ['multiply', ['5e-324::fp64', '0.1::fp64'], { rounding: 'CEILING' }, '5e-324::fp64'],
  ['multiply', ['1.25::fp64', '2::i8'], { declared: 'i32' }, '3::i32'],
  ['divide', ['-1::fp64', '0::fp64'], {}, '-Infinity::fp64'],
  ['divide', ['0::fp64', '0::fp64'], {}, 'NaN::fp64'],
  ['divide', ['0::fp64', '-0::fp64'], { on_division_by_zero: 'LIMIT' }, '-Infinity::fp64'],
  ['divide', ['inf::fp64', 'inf::fp64'], { on_domain_error: 'NULL' }, 'null::fp64?'],
  ['modulus', ['-7.5::fp64', '2::fp64'], { division_type: 'FLOOR' }, '0.5::fp64'],
])('%s%j with %j is %s', (name, args, settings, expected) => {
  expect(compute(name, args, settings)).toBe(expected);
});

it.each<[string, string[], Settings, string]>([
  ['add', ['120::i8', '10::i8'], {}, 'overflow in add: 130 does not fit i8'],
  ['add', [`${NINES}::decimal<38,0>`, '1::i8'], {}, 'does not fit decimal<38,0>'],
  ['add', ['9.99::decimal<3,2>', '0::i8'], { declared: 'decimal<2,1>' }, '10.0 does not fit decimal<2,1>'],
  ['divide', ['-9223372036854775808::i64', '-1::i64'], {}, 'overflow in divide'],
  ['divide', ['1::i8', '0::i8'], { on_domain_error: 'NULL' }, 'division by zero'],
  ['modulus', ['1.0::decimal<2,1>', '0::i8'], {}, 'division by zero'],
  ['divide', ['1::fp64', '0::fp64'], { on_division_by_zero: 'ERROR' }, 'division by zero'],
  ['divide', ['nan::fp64', '1::fp64'], { on_domain_error: 'ERROR' }, 'divide is not defined for NaN and 1'],
])('%s%j with %j fails with "%s"', (name, args, settings, message) => {
  expect(() => compute(name, args, settings)).toThrow(message);
});

it('rounds floats down and up to neighbours, of which the nearest is one', () => {
  const kinds = fc.constantFrom('fp32', 'fp64');
  const names = fc.constantFrom('add', 'subtract', 'multiply', 'divide');
  const property = fc.property(kinds, names, fc.gen(), (kind, name, gen) => {
    const draw = () => literal(gen(kind === 'fp32' ? fc.float : fc.double, { noNaN: true }), type(kind));
    const args = [draw(), draw()];
    const [low, nearest, high] = ['FLOOR', 'TIE_TO_EVEN', 'CEILING'].map(
      (mode) => valueOf(call(name, args, { options: { rounding: [mode] } })) as number,
    );
    fc.pre(!Number.isNaN(nearest));
    expect([low, high]).toContain(nearest);
    expect(low).toBeLessThanOrEqual(high);
    if (Number.isFinite(high - low)) {
      const middle = low + (high - low) / 2;
      expect([low, high]).toContain(kind === 'fp32' ? Math.fround(middle) : middle);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

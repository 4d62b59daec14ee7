import { describe, expect, it } from 'vitest';
import { formatType } from '../../src/ir/types.js';
import { canFail } from '../../src/ir/walk-expression.js';
import { aggregateById } from '../../src/kernels/aggregate-registry.js';
import { aggregateCall, call, isAggregateFunction, isScalarFunction } from '../../src/kernels/calls.js';
import { commonType } from '../../src/kernels/coerce.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { scalarById } from '../../src/kernels/scalar-registry.js';
import { build, compute, operand, type Settings, show, type, valueOf } from './support.js';

const failure = (details: object) => expect.objectContaining(details) as Error;

describe('the registry', () => {
  it('finds each overload by an id of its own', () => {
    for (const fn of ALL_SCALARS) expect(scalarById(fn.id)).toBe(fn);
    for (const fn of ALL_AGGREGATES) expect(aggregateById(fn.id)).toBe(fn);
    expect(scalarById('cast')?.name).toBe('cast');
  });

  it('knows functions by name and class', () => {
    expect(['and', 'coalesce', 'add', 'sum', 'constructor'].map(isScalarFunction)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(['sum', 'add'].map(isAggregateFunction)).toEqual([true, false]);
  });
});

describe('a call', () => {
  it('is refused with its place, what was found and what was expected', () => {
    expect(() => call('like', [operand('i32'), operand('string?')], { place: 'here' })).toThrow(
      'wrong arguments for like: found (i32, string?), expected (text, text) or (text, text, text) (at here)',
    );
    expect(() => call('frobnicate', [], { place: 'here' })).toThrow(failure({ code: 'unsupported', place: 'here' }));
    expect(() => aggregateCall('sum', [operand('string')])).toThrow(failure({ code: 'invalid_plan' }));
    expect(() => build('and', ['bool', 'i32'])).toThrow(failure({ code: 'invalid_plan', found: '(bool, i32)' }));
    expect(() => build('equal', ['i32', 'string'])).toThrow(failure({ code: 'invalid_plan' }));
    expect(() => build('add', ['i32', 'i32'], { declared: 'string' })).toThrow('wrong output type declared for add');
    expect(() => build('extract', ['date'])).toThrow('extract needs its component argument');
  });

  it('takes the first supported preference, leaves out defaults and refuses the rest', () => {
    const optionsOf = (settings: Settings) => (build('add', ['i32', 'i32'], settings) as { options: object }).options;
    expect(optionsOf({ OVERFLOW: 'WRAP,saturate,ERROR' })).toEqual({ overflow: 'SATURATE' });
    expect(optionsOf({ overflow: 'ERROR,SILENT' })).toEqual({});
    expect(() => optionsOf({ overflow: 'WRAP' })).toThrow(failure({ code: 'unsupported', found: 'WRAP' }));
    expect(() => optionsOf({ speed: 'HIGH' })).toThrow(failure({ code: 'unsupported', found: 'speed' }));
    expect(call('extract', [operand('date')], { enums: ['year'] })).toHaveProperty('options', { component: 'YEAR' });
    expect(call('extract', [operand('date')], { enums: ['DAY', 'ONE'] })).toHaveProperty('options', {
      component: 'DAY',
    });
  });

  it.each<[string, string[], Settings, string]>([
    ['divide', ['decimal<10,2>', 'decimal<5,1>'], {}, 'decimal<21,8>'],
    ['multiply', ['decimal<15,2>', 'decimal?<16,2>'], {}, 'decimal?<32,4>'],
    ['multiply', ['decimal<38,10>', 'decimal<38,10>'], {}, 'decimal<38,6>'],
    ['add', ['decimal<38,10>', 'decimal<38,10>'], {}, 'decimal<38,9>'],
    ['add', ['i32', 'decimal<3,2>'], {}, 'decimal<13,2>'],
    ['modulus', ['decimal<10,2>', 'decimal<5,1>'], {}, 'decimal<6,2>'],
    ['add', ['i8', 'u8'], {}, 'i16'],
    ['add', ['i32', 'fp32'], {}, 'fp64'],
    ['add', ['i32', 'i32?'], { declared: 'i64' }, 'i64?'],
    ['add', ['i32', 'i32'], { declared: 'i64?' }, 'i64'],
    ['divide', ['i32', 'i32'], { on_division_by_zero: 'NULL' }, 'i32?'],
    ['lt', ['i32', 'i32'], { declared: 'i32' }, 'bool'],
    ['is_null', ['i32?'], {}, 'bool'],
    ['char_length', ['string'], { declared: 'i32' }, 'i32'],
    ['concat', ['string', 'varchar<3>'], { declared: 'fixedchar<2>' }, 'string'],
  ])('%s%j with %j has the type %s', (name, args, settings, expected) => {
    expect(formatType(build(name, args, settings).type)).toBe(expected);
  });

  it.each<[string, string[], Settings, boolean]>([
    ['add', ['i32', 'i32'], {}, true],
    ['add', ['i32', 'i32'], { declared: 'i64' }, false],
    ['add', ['i64', 'i64'], { overflow: 'SATURATE' }, false],
    ['subtract', ['u8', 'u8'], { declared: 'u64' }, true],
    ['multiply', ['decimal<15,2>', 'decimal<16,2>'], {}, false],
    ['multiply', ['decimal<20,2>', 'decimal<20,2>'], {}, true],
    ['negate', ['decimal<38,2>'], {}, false],
    ['abs', ['i8'], {}, true],
    ['divide', ['decimal<10,2>', 'decimal<5,1>'], {}, true],
    ['divide', ['decimal<10,2>', 'decimal<5,1>'], { on_division_by_zero: 'NULL' }, false],
    ['divide', ['i8', 'i8'], { on_division_by_zero: 'NULL' }, true],
    ['modulus', ['i8', 'i8'], { on_domain_error: 'NULL' }, false],
    ['divide', ['i32', 'i32'], { declared: 'fp64' }, false],
    ['lt', ['decimal<15,2>', 'i64'], {}, false],
    ['lt', ['decimal<38,30>', 'i64'], {}, false],
    ['like', ['string', 'string'], {}, false],
    ['substring', ['string', 'i64', 'i64'], {}, false],
    ['extract', ['date'], { component: 'YEAR' }, false],
  ])('whether %s%j with %j can fail is %s', (name, args, settings, expected) => {
    expect(canFail(build(name, args, settings))).toBe(expected);
  });

  it('of coalesce evaluates no more than it needs', () => {
    const failing = build('divide', ['1::i32', '0::i32']);
    expect(show(call('coalesce', [operand('null::i8'), operand('2::i16'), failing]))).toBe('2::i32');
    expect(() => valueOf(call('coalesce', [operand('null::i8'), failing]))).toThrow('division by zero');
  });

  it("of nullif has its first argument's type", () => {
    expect(compute('nullif', ['2::i8', '2.0::decimal<2,1>'])).toBe('null::i8?');
    expect(compute('nullif', ['2::i8', 'null::i64'])).toBe('2::i8?');
  });
});

it.each([
  ['i32 u32', 'i64'],
  ['u8 u16?', 'u16?'],
  ['i64 u64', 'decimal<20,0>'],
  ['decimal<15,2> i32 decimal<5,4>', 'decimal<17,4>'],
  ['decimal<38,0> decimal<38,10>', 'decimal<38,10>'],
  ['decimal<5,2> fp32', 'fp64'],
  ['fixedchar<2> varchar<9>', 'string'],
  ['string date', 'date'],
  ['date timestamp<3> timestamp<6>', 'timestamp<6>'],
  ['string i32', undefined],
  ['bool i32', undefined],
  ['interval_year interval_day<6>', undefined],
])('the common type of %s is %s', (types, expected) => {
  const common = commonType(types.split(' ').map(type));
  expect(common && formatType(common)).toBe(expected);
});

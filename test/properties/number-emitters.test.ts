import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { attempt, type Call, columnRef, type Expression, literal } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import { isExact, rangeOf } from '../../src/ir/types.js';
import { fromInteger, type Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { cast } from '../../src/kernels/coerce.js';
import '../../src/kernels/library/library.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { ROUNDING } from '../../src/values/directed-rounding.js';
import { ROUND_MODES } from '../../src/values/round-quotient.js';
import { type } from '../kernels/support.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

type Input = readonly [spelling: string, values: fc.Arbitrary<Value>];
type Build = (...args: Expression[]) => Expression[];

const between = (min: number, max: number) => fc.integer({ min, max });

/** Of every magnitude up to `bits`, and next to the powers of two and ten and their halves. */
function exact(spelling: string, bits = 127): Input {
  const { min, max } = rangeOf(type(spelling))!;
  const sized = fc.tuple(fc.bigInt(-(1n << 127n), 1n << 127n), fc.nat(bits)).map(([x, n]) => x >> BigInt(127 - n));
  const round = fc
    .tuple(fc.constantFrom(2n, 10n), fc.nat(bits), fc.constantFrom(1n, -1n, 5n, -15n, 25n), fc.bigInt(-1n, 1n))
    .map(([base, n, factor, off]) => base ** BigInt(base === 2n ? n : Math.floor(n * 0.3)) * factor + off);
  const values = fc.oneof(sized, round).map((x) => fromInteger(x < min ? min : x > max ? max : x, type(spelling)));
  return [spelling, values];
}

const shortDecimals = (min: number, max: number) =>
  fc.tuple(between(-99_999, 99_999), between(min, max)).map(([digits, exponent]) => Number(`${digits}e${exponent}`));
const ORDINARY = fc.oneof(
  shortDecimals(-6, 1),
  between(1, 1e9).map((n) => n / 997),
);
const ANY_FLOAT = fc.oneof(
  ORDINARY,
  shortDecimals(-30, 30),
  shortDecimals(-330, 305),
  fc.bigUint64Array({ minLength: 1, maxLength: 1 }).map(({ buffer }) => new Float64Array(buffer)[0]),
  fc.uint32Array({ minLength: 1, maxLength: 1 }).map(({ buffer }) => new Float32Array(buffer)[0]),
  fc.oneof(between(-1074, 1023), between(-149, 127)).map((n) => 2 ** n),
  fc.tuple(between(-(2 ** 24), 2 ** 24), between(-8, 40)).map(([n, power]) => n * 2 ** power),
  fc.constantFrom(0, -0, 1, -1, 10, NaN, Infinity, -Infinity, 0.49999999999999994, 1e21, 1e23, 2 ** 53 - 1, 5e-324),
  fc.constantFrom(Number.MAX_VALUE, 7.038531e-26, 7.0385313e-26, 1.115, 0.285, -2.5, 1e-7, 1e-6),
);
const floats = (spelling: string, values = ANY_FLOAT): Input => [
  spelling,
  spelling === 'fp32' ? values.map(Math.fround) : values,
];

const digits = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'00123455678999'), maxLength, size: 'max' });
const SPACE = fc.constantFrom('', '', '', '', '', ' ', '\t\r\n', '\u00a0');
const NUMBER_TEXT = fc.oneof(
  ...[5, 12, 42].map((length) =>
    fc
      .tuple(
        SPACE,
        fc.constantFrom('', '', '-', '+'),
        digits(length),
        fc.constantFrom('', '.'),
        digits(length),
        fc.oneof(
          fc.constant(''),
          between(-40, 40).map((n) => `e${n}`),
          fc.nat(330).map((n) => `E+${n}`),
        ),
        SPACE,
      )
      .map((parts) => parts.join('')),
  ),
  ANY_FLOAT.map(String),
  exact('decimal<38,0>')[1].map(String),
  fc.string({ unit: fc.constantFrom(...'01.eE+- :/°\0\x11tfYn'), maxLength: 4 }),
  fc.constantFrom('TRUE', 'false ', 'Yes', 'nO', '-inf', '+NaN', 'infinityx', '9007199254740993', '0e99999999999'),
);

function planOf(inputs: readonly Input[], build: Build, count: number) {
  const fields = inputs.map(([spelling], i) => ({ name: `c${i}`, type: type(spelling) }));
  const { seed, numRuns } = runs(count);
  const rows = fc.sample(fc.tuple(...inputs.map(([, values]) => values)), { seed, numRuns, unbiased: true });
  const table = plainTable({ name: 't', fields, rows, storage: 'stream', batchSizes: [rows.length] });
  const input = scan(
    table,
    [...fields.keys()],
    fields.map((field) => newColumn(field.name, field.type)),
  );
  const calls = build(...input.columns.map(columnRef));
  const outputs = calls.map(attempt).map((expression) => ({ column: newColumn('x', expression.type), expression }));
  return { rows, calls, root: project(input, outputs) };
}

async function expectAgreement(inputs: readonly Input[], build: Build, count = 150) {
  const { rows, root } = planOf(inputs, build, count);
  const [actual, expected] = [await runQuery(root, { threads: 1, optimize: false }), interpret(root, () => rows)];
  const differences = expected.flatMap((row, i) =>
    row.flatMap((value, column) =>
      Object.is(actual[i][column], value) ? [] : [{ row: rows[i], column, actual: actual[i][column], expected: value }],
    ),
  );
  expect(differences.slice(0, 3)).toEqual([]);
}

async function expectInline(inputs: readonly Input[], build: Build) {
  const { calls, root } = planOf(inputs, build, 100);
  const spies = [...new Set(calls.map((each) => (each as Call).fn))].map((fn) => vi.spyOn(fn, 'implement'));
  await runQuery(root, { threads: 1, optimize: false });
  const plainCalls = spies.flatMap(({ mock }) => mock.calls.map(([signature]) => signature));
  for (const spy of spies) spy.mockRestore();
  expect(plainCalls).toEqual([]);
}

const castTo =
  (...spellings: string[]): Build =>
  (x) =>
    spellings.map((spelling) => cast(x, type(spelling)));
const withOptions = (name: string, args: Expression[], ...settings: Record<string, string>[]) =>
  [{}, ...settings].map((setting) =>
    call(name, args, { options: Object.fromEntries(Object.entries(setting).map(([key, value]) => [key, [value]])) }),
  );
const everyRounding: Build = (x, places) => [
  ...withOptions('round', [x, places], ...ROUND_MODES.map((rounding) => ({ rounding }))),
  ...[-2, 0, 1].map((kept) => call('round', [x, literal(kept, type('i32'))])),
  ...['ceil', 'floor'].map((name) => call(name, [x])),
];
const quotients: Build = (...args) => [
  ...withOptions('divide', args, { on_division_by_zero: 'NULL' }, { on_domain_error: 'NULL' }),
  ...(isExact(args[0].type) ? [call('divide', args, { options: { rounding: ['TRUNCATE'] } })] : []),
  ...withOptions('modulus', args, { division_type: 'FLOOR' }, { on_domain_error: 'NULL' }),
  call('multiply', args),
];
const atScale18: Build = (...args) =>
  ['multiply', 'divide'].map((name) => call(name, args, { declared: type('decimal<38,18>') }));
const directed: Build = (x, y) =>
  ['add', 'subtract', 'multiply', 'divide', 'sqrt'].flatMap((name) =>
    withOptions(name, name === 'sqrt' ? [call('abs', [x])] : [x, y], ...ROUNDING.map((rounding) => ({ rounding }))),
  );
const elementary: Build = (x, y) => [
  ...'exp sin cos tan sinh cosh tanh atan asinh radians degrees'.split(' ').map((name) => call(name, [x])),
  ...['asin', 'acos', 'acosh', 'atanh'].flatMap((name) => withOptions(name, [x], { on_domain_error: 'NULL' })),
  ...['ln', 'log10', 'log2', 'log1p'].flatMap((name) => withOptions(name, [x], { on_log_zero: 'NAN' })),
  ...['atan2', 'logb', 'power'].map((name) => call(name, [x, y])),
  call('power', [x, literal(2, x.type)]),
];

describe('numbers, inline and by their definitions', { timeout }, () => {
  it.each(['fp64', 'fp32'])('prints an %s', (kind) => expectAgreement([floats(kind)], castTo('string'), 5000));

  it.each(['fp64', 'fp32'])('casts an %s', (kind) =>
    expectAgreement(
      [floats(kind)],
      castTo('i64', 'u64', 'decimal<15,2>', 'decimal<38,0>', 'decimal<38,18>', 'decimal<38,30>'),
      500,
    ),
  );

  it.each(['i8', 'i64', 'u64', 'decimal<18,9>', 'decimal<18,18>', 'decimal<38,0>', 'decimal<38,17>', 'decimal<38,38>'])(
    'casts a %s',
    (spelling) =>
      expectAgreement(
        [exact(spelling)],
        castTo('string', 'varchar<9>', 'fp64', 'fp32', 'bool', 'i64', 'decimal<38,8>'),
      ),
  );

  it.each(['fp64', 'fp32'])('prints an %s in each notation', (kind) =>
    expectAgreement(
      [floats(kind)],
      (x) => withOptions('format_float', [x], { notation: 'PYTHON' }, { notation: 'JAVA' }),
      1000,
    ),
  );

  it('reads text strictly', () =>
    expectAgreement(
      [['string', NUMBER_TEXT]],
      (x) => [
        call('parse_boolean', [x]),
        ...['i64', 'u64', 'decimal<38,20>', 'fp32', 'fp64'].map((to) =>
          call('parse_number', [x], { declared: type(to) }),
        ),
      ],
      500,
    ));

  it('reads text', () =>
    expectAgreement(
      [['string', NUMBER_TEXT]],
      castTo('bool', 'i64', 'u64', 'decimal<38,0>', 'decimal<38,20>', 'fp32', 'fp64'),
      1000,
    ));

  it.each([floats('fp64'), floats('fp32'), exact('i64'), exact('decimal<15,4>'), exact('decimal<38,20>')])(
    'rounds a %s',
    (...input) => expectAgreement([input, ['i32', fc.oneof(between(-2, 5), between(-45, 25))]], everyRounding),
  );

  it.each([
    ['i64', 'i64'],
    ['u64', 'i8'],
    ['decimal<15,2>', 'decimal<38,10>'],
    ['decimal<38,18>', 'decimal<38,18>'],
    ['decimal<38,0>', 'decimal<38,0>'],
    ['decimal<38,38>', 'i64'],
  ])('divides and multiplies a %s and a %s', (a, b) =>
    expectAgreement([exact(a), exact(b)], (...args) => [...quotients(...args), ...atScale18(...args)]),
  );

  it.each(['fp64', 'fp32'])('computes with an %s', (kind) =>
    expectAgreement([floats(kind), floats(kind)], (...args) => [...elementary(...args), ...quotients(...args)], 400),
  );

  it.each(['fp64', 'fp32'])('directs the rounding of an %s', (kind) =>
    expectAgreement([floats(kind), floats(kind)], directed, 300),
  );

  it('computes the gamma function', () =>
    expectAgreement([floats('fp64', shortDecimals(-6, -2))], (x) => [call('gamma', [x]), call('lgamma', [x])]));

  it('raises integers to powers', () =>
    expectAgreement([exact('i64', 12), ['i32', between(-1, 40)]], (x, n) => [
      ...withOptions('power', [x, n], { overflow: 'SILENT' }, { overflow: 'SATURATE' }),
      call('factorial', [n], { declared: type('decimal<38,0>') }),
    ]));
});

describe('ordinary rows stay inline', { timeout }, () => {
  const places: Input = ['i32', between(-2, 5)];
  const large: Input = ['decimal<38,18>', fc.bigInt(10n ** 18n, 10n ** 25n)];

  it.each(['fp64', 'fp32'])('of an %s', (kind) =>
    expectInline([floats(kind, ORDINARY), floats(kind, ORDINARY), places], (x, y, n) => [
      ...elementary(x, y),
      ...quotients(x, y),
      ...directed(x, y),
      ...everyRounding(x, n),
      ...castTo('string', 'i64', 'decimal<15,2>', 'decimal<38,18>')(x),
    ]),
  );

  it('of wide decimals', () =>
    expectInline([large, large, places], (x, y, n) => [
      ...quotients(x, y),
      ...atScale18(x, y),
      ...everyRounding(x, n),
      ...castTo('string', 'fp64', 'i64', 'decimal<38,2>')(x),
    ]));

  it('of malformed text, inside a try', () =>
    expectInline(
      [['string', fc.constantFrom('', ' ', 'n/a', '-', '1,5', '1e', '12 °C')]],
      castTo('bool', 'i32', 'fp64'),
    ));

  it('of text', () =>
    expectInline([['string', ORDINARY.map((x) => ` ${x}`)]], castTo('i32', 'decimal<38,18>', 'fp32', 'fp64')));
});

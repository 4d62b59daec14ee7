import fc from 'fast-check';
import { expect, it } from 'vitest';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { attempt, columnRef, type Expression } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import { type DataType, rangeOf } from '../../src/ir/types.js';
import { fromInteger, type Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { cast } from '../../src/kernels/coerce.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { CLOCK, ORDINALS } from '../../src/values/date-fields.js';
import { type } from '../kernels/support.js';
import { runQuery } from '../support/run-query.js';

const ROWS = 60;
const INSTANTS = [
  'date',
  'timestamp<0>',
  'timestamp<3>',
  'timestamp_tz<6>',
  'timestamp<9>',
  'timestamp<12>',
  'timestamp_tz<6,America/St_Johns>',
];
const STEPS = ['interval_day<0>', 'interval_day<6>', 'interval_day<12>'];
const NUMBERS = ['bool', 'i8', 'i32', 'i64', 'u8', 'u64', 'decimal<30,2>', 'fp32', 'fp64'];

/** Values of every magnitude up to `bits`, so that some rows stay inline and some bail out. */
function valuesOf(of: DataType, bits: number): fc.Arbitrary<Value> {
  if (of.kind === 'bool') return fc.boolean();
  const range = rangeOf(of);
  const sized = fc.tuple(fc.bigInt(-(1n << 80n), 1n << 80n), fc.nat(bits)).map(([x, n]) => x >> BigInt(80 - n));
  if (range) return sized.map((x) => fromInteger(x < range.min ? range.min : x > range.max ? range.max : x, of));
  const edges = fc.constantFrom(NaN, -Infinity, 0.49999999999999994, -0.5, 127.5, -128.5, 2 ** 51 - 0.5, 2 ** 63);
  const floats = fc.oneof(
    edges,
    sized.map(Number),
    sized.map((x) => Number(x) / 4),
  );
  return of.kind === 'fp32' ? floats.map(Math.fround) : floats;
}

async function expectAgreement(spellings: string[], build: (...args: Expression[]) => Expression[]) {
  const fields = spellings.map((spelling, i) => ({ name: `c${i}`, type: type(spelling) }));
  for (const bits of [28, 80]) {
    const row = fc.tuple(...fields.map((field) => valuesOf(field.type, bits)));
    const rows = fc.sample(row, { seed: bits, numRuns: ROWS, unbiased: true });
    const table = plainTable({ name: 't', fields, rows, storage: 'stored', batchSizes: [ROWS] });
    const input = scan(
      table,
      [...fields.keys()],
      fields.map((field) => newColumn(field.name, field.type)),
    );
    const expressions = build(...input.columns.map(columnRef)).map(attempt);
    const root = project(
      input,
      expressions.map((expression) => ({ column: newColumn('x', expression.type), expression })),
    );
    expect(await runQuery(root, { threads: 1, optimize: false })).toEqual(interpret(root, () => rows));
  }
}

it.each(INSTANTS)('moves a %s inline as the definition does', (start) =>
  expectAgreement([start, ...STEPS], (x, ...steps) =>
    ['add', 'subtract'].flatMap((name) =>
      steps.flatMap((step) =>
        [undefined, type('date'), type('timestamp<3>')].map((declared) => call(name, [x, step], { declared })),
      ),
    ),
  ),
);

it('counts days inline as the definition does', () =>
  expectAgreement(['date', 'date', 'i32', 'u64'], (x, y, ...counts) => [
    call('subtract', [x, y]),
    ...counts.flatMap((days) => [call('add', [days, x]), call('subtract', [x, days])]),
  ]));

it.each(INSTANTS)('extracts from and casts a %s inline as the definition does', (spelling) =>
  expectAgreement([spelling], (x) => [
    ...['YEAR', 'UNIX_TIME', ...Object.keys({ ...ORDINALS, ...CLOCK })].flatMap((component) =>
      ['ONE', 'ZERO'].map((indexing) => call('extract', [x], { enums: [component, indexing] })),
    ),
    ...INSTANTS.map((to) => cast(x, type(to))),
  ]),
);

it.each(NUMBERS)('casts a %s inline as the definition does', (spelling) =>
  expectAgreement([spelling], (x) => NUMBERS.map((to) => cast(x, type(to)))),
);

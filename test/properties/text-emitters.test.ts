import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { MillraceError } from '../../src/ir/errors.js';
import { columnRef, type Expression, literal } from '../../src/ir/expressions.js';
import type { ScalarFunction } from '../../src/ir/functions.js';
import { DEFAULT_LIMITS, type Limits } from '../../src/ir/limits.js';
import { parseType } from '../../src/ir/parse-type.js';
import { project, scan } from '../../src/ir/relations.js';
import { type DataType, simpleType, withNullable } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { cast } from '../../src/kernels/coerce.js';
import { SCALAR_OVERLOADS, subjectOf } from '../../src/kernels/scalar-registry.js';
import { castFunction } from '../../src/kernels/scalar/cast.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

const STRING = simpleType('string');

const textOf = (units: Iterable<string>, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });

// Few letters, so that searches succeed; the bytes on either side of the two ASCII alphabets; and letters whose other
// case has more or fewer bytes.
const texts = fc.oneof(
  textOf('aA', 4),
  textOf('aaaaaaaaA', 50),
  textOf('aé😀 ', 5),
  textOf('azAZ@[`{ %_!', 40),
  textOf('aAkéÉ\u212aȺⱥſİıǆ𐐀😀\0', 24),
  textOf('ȺⱥȺ ', 40),
  textOf(['a', 'An', 'THE', ' ', ' ', '-', '1', '\u0301', '野', 'ß'], 12),
);
const parts = fc.oneof(textOf('aA ', 2), textOf('aéÉkȺ😀', 2), textOf('aaaaaaaaA', 20), textOf('a éȺ😀', 12));
const patterns = fc.oneof(textOf('%_a', 4), textOf('%%__aAkⱥé😀!', 5), textOf('%%%%_aaaaA', 20));
const counts = fc.oneof(
  { arbitrary: fc.bigInt(-3n, 8n), weight: 3 },
  { arbitrary: fc.bigInt(-45n, 45n), weight: 3 },
  fc.constantFrom(-(2n ** 62n), -(2n ** 32n), 2n ** 32n, 2n ** 63n - 1n),
);

function valuesOf(name: string, position: number, isInteger: boolean): fc.Arbitrary<Value> {
  if (isInteger) return counts;
  if (position === 0) return texts;
  if (name === 'center') return fc.constantFrom('*', 'é', '😀', '', 'ab');
  return name !== 'like' ? parts : position === 1 ? patterns : fc.constantFrom('!', '%', 'A', 'é', '😀', '', 'ab');
}

/** Expressions over a table with columns of these types, compiled and interpreted. */
function bothWays(types: readonly DataType[], build: (columns: Expression[]) => Expression[]) {
  const fields = types.map((type, i) => ({ name: `c${i}`, type: withNullable(type, true) }));
  const columns = fields.map((field) => newColumn(field.name, field.type));
  const expressions = build(columns.map(columnRef));
  const results = expressions.map((expression) => ({ column: newColumn('result', expression.type), expression }));
  return {
    expected: (row: Value[]) =>
      expressions.map((expression) => evaluate(expression, (id) => row[columns.findIndex((c) => c.id === id)])),
    compiled: (rows: Value[][], limits?: Limits) => {
      const table = plainTable({ name: 't', fields, rows, storage: 'stream', batchSizes: [16] });
      const plan = project(scan(table, [...columns.keys()], columns), results);
      return runQuery(plan, { threads: 1, optimize: false, limits });
    },
  };
}

/** The rows that do not fail have the values of the plain definition, and never reach it. Gives the others. */
async function expectInline(fn: ScalarFunction, { expected, compiled }: ReturnType<typeof bothWays>, all: Value[][]) {
  const rows = all.filter((row) => succeeds(() => expected(row)));
  const values = rows.map(expected);
  const plain = vi.fn(() => null);
  const spy = vi.spyOn(fn, 'implement').mockReturnValue(plain);
  const actual = await compiled(rows).finally(() => spy.mockRestore());
  expect(plain.mock.calls).toEqual([]);
  expect(actual).toEqual(values);
  return all.filter((row) => !rows.includes(row));
}

function succeeds(compute: () => unknown) {
  try {
    compute();
    return true;
  } catch (error) {
    if (error instanceof MillraceError) return false;
    throw error;
  }
}

const overloads = SCALAR_OVERLOADS.filter((fn) => subjectOf(fn) === 'text');

it.each(overloads)('fuses $id to the values of its plain definition', { timeout }, async (overload) => {
  const { name, variadic, optional = 0, options = {} } = overload;
  const takes = variadic ? Array(4).fill(overload.takes[0]) : overload.takes;
  const types: DataType[] = takes.map(({ label }) => simpleType(label === 'integer' ? 'i64' : 'string'));
  const values = types.map(({ kind }, i) => fc.option(valuesOf(name, i, kind === 'i64'), { freq: 12 }));
  const calls = fc.record({
    constants: fc.tuple(
      ...values.map((value, i) => (i === 0 ? fc.constant(undefined) : fc.option(value, { nil: undefined, freq: 2 }))),
    ),
    count: fc.integer({ min: overload.takes.length - optional, max: takes.length }),
    options: fc.record(
      Object.fromEntries(
        Object.entries(options).map(([option, all]) => [option, fc.constantFrom(...all.map((one) => [one]))]),
      ),
    ),
  });
  const tables = fc.array(fc.tuple(...values), { minLength: 80, maxLength: 80 });
  const property = fc.asyncProperty(fc.array(calls, { minLength: 1, maxLength: 6 }), tables, async (shapes, rows) => {
    const query = bothWays(types, (columns) =>
      shapes.map(({ constants, count, options }) => {
        const args = constants.map((value, i) => (value === undefined ? columns[i] : literal(value, types[i])));
        return call(name, args.slice(0, count), { options });
      }),
    );
    const [failing] = await expectInline(overload, query, rows);
    if (failing) await expect(query.compiled([failing])).rejects.toThrow(MillraceError);
  });
  await fc.assert(property, { ...runs(name === 'like' || name === 'replace' ? 20 : 5), endOnFailure: true });
});

it('changes the case of every code point as the plain definitions do', { timeout }, async () => {
  const points = Array.from({ length: 0x110000 }, (_, point) => point).filter((point) => point >> 11 !== 0x1b);
  const rowsOf = (some: number[], separator: string) =>
    Array.from({ length: Math.ceil(some.length / 4096) }, (_, i) => [
      Array.from(some.slice(4096 * i, 4096 * (i + 1)), (point) => String.fromCodePoint(point)).join(separator),
    ]);
  const calling = (...names: string[]) => bothWays([STRING], (columns) => names.map((name) => call(name, columns)));
  const twoPlanes = points.filter((point) => point < 0x20000);
  for (const [query, rows] of [
    [calling('lower', 'upper'), rowsOf(points, '')],
    [calling('swapcase', 'initcap'), rowsOf(twoPlanes, '')],
    [calling('title'), [...rowsOf(twoPlanes.slice(0, 0x2200), ' '), ['\u{20000}a \u{e0001}a']]],
  ] as const) {
    const actual = await query.compiled([...rows]);
    expect(rows.findIndex((row, i) => String(query.expected(row)) !== String(actual[i]))).toBe(-1);
  }
});

it.each([
  ['concat', ['abc', 'def']],
  ['concat_ws', ['-', 'abc', 'de']],
  ['repeat', ['ab', 3n]],
  ['replace', ['aaa', 'a', 'bb']],
  ['replace', ['ééé', 'é', 'bb']],
  ['replace_slice', ['abcd', 1n, 1n, 'xyz']],
  ['lpad', ['a', 6n]],
  ['center', ['é', 6n, 'é']],
])('inline %s obeys the limit on the length of a value', async (name, row) => {
  const types = row.map((value) => simpleType(typeof value === 'string' ? 'string' : 'i64'));
  const { compiled, expected } = bothWays(types, (columns) => [call(name, columns)]);
  await expect(compiled([row], { ...DEFAULT_LIMITS, valueLength: 5 })).rejects.toThrow('limits.valueLength is 5');
  expect(await compiled([row], { ...DEFAULT_LIMITS, valueLength: 6 })).toEqual([expected(row)]);
});

describe('a cast among text, binary and uuid', () => {
  const uuids = fc.uint8Array({ minLength: 16, maxLength: 16 });
  const digits = (length: number) =>
    fc.string({ unit: fc.constantFrom(...'09afAF'), minLength: length, maxLength: length });
  const dash = fc.constantFrom('-', '-', '-', '-', '', '', '', 'g', '--');
  const uuidTexts = fc
    .tuple(digits(8), dash, digits(4), dash, digits(4), dash, digits(4), dash, digits(12))
    .map((pieces) => pieces.join(''));
  // The first and last sequences of each length, and those just outside them.
  const sequences = ['7f', '80', 'c1bf', 'c280', 'dfbf', 'e09fbf', 'e0a080', 'ed9fbf', 'eda080', 'edbfbf', 'ee8080'];
  const longer = ['f08fbfbf', 'f0908080', 'f48fbfbf', 'f4908080', 'f8', 'c2', 'e0a0', 'f09080', '61'.repeat(15)];
  const binaries = textOf([...sequences, ...longer], 3).map((hex) => Uint8Array.from(Buffer.from(hex, 'hex')));

  it.each<[string, string, fc.Arbitrary<Value>]>([
    ['string', 'varchar<4>', texts],
    ['string', 'binary', texts],
    ['string', 'fixedbinary<2>', parts],
    ['string', 'uuid', fc.oneof(uuidTexts, texts)],
    ['binary', 'string', binaries],
    ['binary', 'varchar<1>', binaries],
    ['binary', 'uuid', fc.oneof(uuids, binaries)],
    ['uuid', 'string', uuids],
    ['uuid', 'fixedbinary<16>', uuids],
  ])('goes inline from %s to %s', async (from, to, values) => {
    const query = bothWays([parseType(from)], ([column]) => [cast(column, parseType(to))]);
    const failing = await expectInline(castFunction, query, fc.sample(fc.tuple(values), runs(80)));
    for (const row of failing) await expect(query.compiled([row])).rejects.toThrow('cannot cast');
  });
});

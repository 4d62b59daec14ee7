import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef, literal } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import { type DataType, simpleType, withNullable } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { TEXT_SEARCH_EMITTERS } from '../../src/kernels/emit/text/text-search.js';
import { TEXT_EMITTERS } from '../../src/kernels/emit/text/text.js';
import { scalarsNamed } from '../../src/kernels/scalar-registry.js';
import { unlessFailing } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

const textOf = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters), maxLength, size: 'max' });

// Few letters, so that searches succeed, and the bytes on either side of the two ASCII alphabets.
const texts = fc.oneof(textOf('aA', 4), textOf('aé😀 ', 5), textOf('azAZ@[`{ %_!', 40), textOf('aAkéÉ\u212a😀\0', 20));
const parts = fc.oneof(textOf('aA ', 2), textOf('aéÉk😀', 2));
const patterns = fc.oneof(textOf('%_a', 4), textOf('%%__aAé😀!', 5));
const counts = fc.oneof(
  { arbitrary: fc.bigInt(-3n, 8n), weight: 5 },
  fc.constantFrom(-(2n ** 63n), 2n ** 32n, 2n ** 63n - 1n),
);

function valuesOf(name: string, position: number, isInteger: boolean): fc.Arbitrary<Value> {
  if (isInteger) return counts;
  if (position === 0) return texts;
  return name !== 'like' ? parts : position === 1 ? patterns : fc.constantFrom('!', '%', 'A', '');
}

const overloads = Object.keys({ ...TEXT_EMITTERS, ...TEXT_SEARCH_EMITTERS }).flatMap(scalarsNamed);

it.each(overloads)('fuses $id to the values of its plain definition', { timeout }, async (overload) => {
  const { name, variadic, optional = 0, options = {} } = overload;
  const takes = variadic ? Array(3).fill(overload.takes[0]) : overload.takes;
  const types: DataType[] = takes.map(({ label }) => simpleType(label === 'integer' ? 'i64' : 'string'));
  const values = types.map(({ kind }, i) => fc.option(valuesOf(name, i, kind === 'i64'), { freq: 12 }));
  const calls = fc.record({
    constants: fc.tuple(
      ...values.map((value, i) => (i === 0 ? fc.constant(undefined) : fc.option(value, { nil: undefined, freq: 3 }))),
    ),
    count: fc.integer({ min: variadic ? 1 : takes.length - optional, max: takes.length }),
    options: fc.record(
      Object.fromEntries(
        Object.entries(options).map(([option, all]) => [option, fc.constantFrom(...all.map((one) => [one]))]),
      ),
    ),
  });
  const tables = fc.array(fc.tuple(...values), { minLength: 40, maxLength: 40 });
  const property = fc.asyncProperty(fc.array(calls, { minLength: 1, maxLength: 8 }), tables, async (shapes, all) => {
    const fields = types.map((type, i) => ({ name: `c${i}`, type: withNullable(type, true) }));
    const columns = fields.map((field) => newColumn(field.name, field.type));
    const expressions = shapes.map(({ constants, count, options }) => {
      const args = constants.map((value, i) =>
        value === undefined ? columnRef(columns[i]) : literal(value, types[i]),
      );
      return call(name, args.slice(0, count), { options });
    });
    const expected = (row: Value[]) =>
      expressions.map((expression) => evaluate(expression, (id) => row[columns.findIndex((c) => c.id === id)]));
    const rows = all.filter((row) => unlessFailing(() => expected(row)));
    const table = plainTable({ name: 't', fields, rows, storage: 'stream', batchSizes: [16] });
    const results = expressions.map((expression) => ({ column: newColumn('result', expression.type), expression }));
    const plan = project(scan(table, [...columns.keys()], columns), results);
    expect(await runQuery(plan, { threads: 1, optimize: false })).toEqual(rows.map(expected));
  });
  await fc.assert(property, runs(name === 'like' ? 40 : 10));
});

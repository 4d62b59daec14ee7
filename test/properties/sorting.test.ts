import fc from 'fast-check';
import { expect, it } from 'vitest';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef } from '../../src/ir/expressions.js';
import { parseType } from '../../src/ir/parse-type.js';
import { orderBy, scan } from '../../src/ir/relations.js';
import { compareKeys } from '../../src/ir/values.js';
import { chunkFromRows } from '../../src/ir/vector-values.js';
import { storedTable } from '../../src/runtime/storage/stored-table.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

const [LEAST, GREATEST] = [-(2n ** 63n), 2n ** 63n - 1n];
const word = fc.stringMatching(/^[a-c]{0,4}$/);

/** Spread keys fill buckets evenly, frequent ones get their own, and a shared beginning makes one that must be merged. */
const KEYS = [
  ['i64', fc.bigInt(LEAST, GREATEST)],
  ['i64', fc.oneof(fc.constantFrom(LEAST, LEAST + 1n, GREATEST - 1n, GREATEST), fc.bigInt(-3n, 3n))],
  ['i32', fc.oneof({ weight: 5, arbitrary: fc.constant(7) }, { weight: 1, arbitrary: fc.integer() })],
  ['i32', fc.constant(1)],
  ['string', word.map((end) => `a shared beginning ${end}`)],
  [
    'string',
    fc.oneof(
      word,
      word.map((end) => `bbbbbbbb${end}`),
    ),
  ],
] as const;

const cases = fc.constantFrom(...KEYS).chain(([type, key]) =>
  fc.record({
    type: fc.constant(type),
    keys: fc.array<bigint | number | string>(key, { maxLength: 1500, size: 'max' }),
    descending: fc.boolean(),
    threads: fc.constantFrom(1, 2),
    morselRows: fc.constantFrom(2, 5, 64, 200),
  }),
);

it('a sort of many runs is ordered and stable, however its keys are spread', { timeout }, async () => {
  const property = fc.asyncProperty(cases, async ({ type, keys, descending, ...mode }) => {
    const columns = [newColumn('key', parseType(type)), newColumn('position', parseType('i32'))];
    const rows = keys.map((key, position) => [key, position] as const);
    const chunk = chunkFromRows(rows, [columns[0].type, columns[1].type]);
    // Without an encoding, text is not coded and integers keep their whole range.
    const stored = storedTable('t', columns, [chunk]);
    const plain = { name: 't', fields: columns, scan: () => [{ kind: 'chunk', chunk }] };
    const input = scan(keys.length % 3 === 0 ? stored : plain, [0, 1], columns);
    const sorted = orderBy(input, [{ expression: columnRef(columns[0]), descending, nullsFirst: false }]);
    const sign = descending ? -1 : 1;
    const expected = rows.toSorted(([a], [b]) => (a < b ? -sign : a > b ? sign : 0));
    expect((await runQuery(sorted, { ...mode, optimize: false })).map(String)).toEqual(expected.map(String));
  });
  await fc.assert(property, runs(60));
});

it(
  'texts that agree for long, and the keys after a full prefix, are sorted by further prefixes',
  { timeout },
  async () => {
    const piece = fc.constantFrom('', 'a', '\0', '\0\0\0\0\0\0\0', 'seven..', 'eight...', 'é', 'x'.repeat(600));
    const text = fc.option(
      fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join('')),
      { freq: 10 },
    );
    const row = fc.tuple(text, fc.constantFrom(LEAST, 0n), fc.option(fc.constantFrom(-1.5, 0, 2, NaN)), fc.boolean());
    const direction = fc.record({ descending: fc.boolean(), nullsFirst: fc.boolean() });
    const keys = fc.uniqueArray(fc.tuple(fc.nat(3), direction), { minLength: 1, selector: ([column]) => column });
    const types = ['string?', 'i64', 'fp64?', 'bool', 'i32'].map((type) => parseType(type));
    const property = fc.asyncProperty(
      fc.array(row, { maxLength: 600, size: 'max' }),
      keys,
      fc.constantFrom(8, 4096),
      async (given, keys, morselRows) => {
        const columns = types.map((type, i) => newColumn(`c${i}`, type));
        const rows = given.map((values, position) => [...values, position]);
        const table = {
          name: 't',
          fields: columns,
          scan: () => [{ kind: 'chunk', chunk: chunkFromRows(rows, types) }],
        };
        const sorts = keys.map(([column, order]) => ({ expression: columnRef(columns[column]), ...order }));
        const keysOf = (values) => keys.map(([column]) => values[column]);
        const expected = rows.toSorted((a, b) => compareKeys(keysOf(a), keysOf(b), sorts));
        const sorted = await runQuery(orderBy(scan(table, [...columns.keys()], columns), sorts), {
          threads: 1,
          morselRows,
          optimize: false,
        });
        expect(sorted.map((values) => values[4])).toEqual(expected.map((values) => values[4]));
      },
    );
    await fc.assert(property, runs(40));
  },
);

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { DatasetInput } from '../../../src/io/dataset/dataset-options.js';
import { openDataset } from '../../../src/io/dataset/open-dataset.js';
import { type Chunk, LAYOUT_WIDTH, type Vector } from '../../../src/ir/chunk.js';
import type { Encoding, Split, Table } from '../../../src/ir/table.js';
import { type DataType, simpleType } from '../../../src/ir/types.js';
import { fromInteger, toInteger, type Value } from '../../../src/ir/values.js';
import { valueReader } from '../../../src/ir/vector-values.js';
import { localFiles } from '../../../src/node/local-files.js';
import { splitReaders } from '../../../src/node/split-readers.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { firstDifference, open, readRows, signal, workbench } from './support.js';

const bench = await workbench();

function readerOf(vector: Vector, type: DataType, encoding?: Encoding): (row: number) => Value {
  if (!encoding?.range && !encoding?.dictionary) return valueReader(vector, type);
  expect(vector.values.byteOffset % LAYOUT_WIDTH[encoding.layout]).toBe(0);
  const read = valueReader(vector, simpleType(encoding.layout as 'i8', true));
  return (row) => {
    const stored = read(row);
    if (stored === null) return null;
    return encoding.dictionary ? encoding.dictionary[stored as number] : fromInteger(toInteger(stored), type);
  };
}

async function rowsOf(
  splits: AsyncIterable<Split> | Iterable<Split>,
  types: DataType[],
  encodings: (Encoding | undefined)[],
) {
  const chunks: Chunk[] = [];
  for await (const split of splits) {
    if (split.kind === 'chunk') chunks.push(split.chunk);
    else for await (const chunk of splitReaders[split.reader](structuredClone(split.descriptor))) chunks.push(chunk);
  }
  return chunks.flatMap(({ rowCount, vectors }) => {
    const readers = vectors.map((vector, i) => readerOf(vector, types[i], encodings[i]));
    return Array.from({ length: rowCount }, (_, row) => readers.map((read) => read(row)));
  });
}

const dataset = (input: DatasetInput) => openDataset('t', input, { files: localFiles });

/** Reads a table as generated code does. */
async function read(table: Table) {
  const fields = [...table.fields.keys()];
  const types = table.fields.map(({ type }) => type);
  await table.prepare!(fields, signal);
  const encodings = fields.map((field) => table.encoding!(field));
  return { fields, types, encodings, rows: await rowsOf(table.scan(fields, signal), types, encodings) };
}

/** The layout that each column gets, and SQL for it over an integer `n` from 0 to 4999. */
const COLUMNS = [
  ['u8', 'n % 200'],
  ['i8', '(n % 100 - 50)::SMALLINT'],
  ['u16', "DATE '1990-01-01' + n::INTEGER"],
  ['i16', '((n - 2500) / 100)::DECIMAL(9,2)'],
  ['i32', '(n % 50 * -1000)::DECIMAL(38,2)'],
  ['i32', '(n * 1000)::DECIMAL(38,2)'],
  ['u32', '(4294967295 - n)::UINTEGER'],
  ['i64', 'make_timestamp(n % 9 * 86400000001)'],
  ['i64', '(n - 2500) * 3000000000000000'],
  ['u64', '(18446744073709551615 - n)::UBIGINT'],
  ['i128', '(n % 7 * 1e25)::DECIMAL(38,0)'],
  ['f64', 'n % 5 / 3'],
  ['u8', "['é', '', '𝄞', '\uffff', 'a'][1 + n // 1000]"],
  ['u16', "'k' || n // 8"],
  ['bytes', "'k' || n"],
  ['bytes', "repeat('x', 300) || n % 2"],
];

describe('encodings of Parquet columns', () => {
  it.each([
    ['i', 'V1', undefined],
    ['i', 'V2', 700],
    ['CASE WHEN i % 7 > 0 AND i // 2048 <> 1 THEN i END', 'V1', 700],
  ])('are the narrowest, and keep every value: %s, %s', async (n, version, batchSize) => {
    const query = `SELECT ${COLUMNS.map(([, sql], i) => `${sql} AS c${i}`).join()} FROM (SELECT ${n} AS n FROM range(5000) t(i))`;
    const path = await bench.write(
      `all-${n.length}${version}.parquet`,
      query,
      `ROW_GROUP_SIZE 2048, DICTIONARY_SIZE_LIMIT 500, PARQUET_VERSION ${version}`,
    );
    const { fields, types, encodings, rows } = await read(await dataset({ path, batchSize }));
    expect(encodings.map((encoding) => encoding!.layout)).toEqual(COLUMNS.map(([layout]) => layout));
    expect(encodings[0]).toEqual({ layout: 'u8', hasNulls: n !== 'i', range: { min: 0n, max: 199n } });
    expect(firstDifference(rows, await bench.expected(path, fields, types))).toBeUndefined();
  });

  it('cover all files, and are not used for a caller that has not asked', async () => {
    await bench.write('part-0.parquet', "SELECT 1 AS n, 'b' AS s, 1 AS m FROM range(100)");
    await bench.write('part-1.parquet', "SELECT 300 AS n, 'a' AS s FROM range(100)");
    const table = await dataset({ path: `${bench.folder}/part-*.parquet` });
    await table.prepare!([0, 1, 2], signal);
    const plain = await rowsOf(
      table.scan([0, 1, 2], signal),
      table.fields.map(({ type }) => type),
      [],
    );
    const { encodings, rows } = await read(table);
    expect(encodings).toEqual([
      { layout: 'u16', hasNulls: false, range: { min: 1n, max: 300n } },
      { layout: 'u8', hasNulls: false, dictionary: ['a', 'b'] },
      undefined,
    ]);
    expect([rows[0], rows[199]]).toEqual([
      [1, 'b', 1],
      [300, 'a', null],
    ]);
    expect(plain).toEqual(rows);
  });

  it('keep the values of pages that share a large dictionary', async () => {
    const query = "SELECT i * 7919 % 20000 * 100000 AS n, 'text ' || i % 9000 AS s FROM range(60000) t(i)";
    const path = await bench.write('large.parquet', query, 'DICTIONARY_SIZE_LIMIT 30000');
    const { fields, types, rows } = await read(await dataset({ path }));
    expect(firstDifference(rows, await bench.expected(path, fields, types))).toBeUndefined();
  });
});

describeShared('encodings of the Parquet test files', () => {
  it('keep every value', async () => {
    const folder = sharedPath('formats', 'parquet');
    const names = readdirSync(folder).filter((name) => name.endsWith('.parquet') && !/corrupt|page_cnt/.test(name));
    expect(names.length).toBeGreaterThan(40);
    for (const name of names) {
      const path = `${folder}/${name}`;
      const { rows } = await read(await dataset({ path }));
      expect([name, firstDifference(rows, (await readRows(path)).rows)]).toEqual([name, undefined]);
    }
  });
});

describe('statistics that lie', () => {
  const refusal = { code: 'invalid_data', message: expect.stringMatching(/footer says/) };

  it.each(['i', 'i % 2 * 999'])('are refused: a maximum below a value of %s', async (n) => {
    const path = await bench.write(`lie${n.length}.parquet`, `SELECT (70000 + ${n})::INTEGER FROM range(1000) t(i)`);
    const bytes = readFileSync(path);
    const max = Buffer.from(Int32Array.of(70999).buffer);
    const footer = bytes.length - 8 - bytes.readInt32LE(bytes.length - 8);
    for (let at = footer; (at = bytes.indexOf(max, at)) >= 0;) bytes.writeInt32LE(70998, at);
    writeFileSync(path, bytes);
    await expect(read(await dataset({ path }))).rejects.toMatchObject(refusal);
  });

  const scanAs = async (sql: string, encoding: Encoding) => {
    const table = await open(await bench.write('claim.parquet', `SELECT ${sql} FROM range(300) t(i)`));
    return rowsOf(table.scan([0], signal, undefined, [encoding]), [table.fields[0].type], [encoding]);
  };

  it.each<[string, Encoding]>([
    ['nullif(i, 7)', { layout: 'i64', hasNulls: false }],
    ["['a', 'b'][1 + i % 2]", { layout: 'u8', hasNulls: false, dictionary: ['a'] }],
    ["'k' || i", { layout: 'u8', hasNulls: false, dictionary: ['k0'] }],
  ])('are refused: %s', (sql, encoding) => expect(scanAs(sql, encoding)).rejects.toMatchObject(refusal));

  it('do no harm when plain pages hold only known text', async () => {
    const texts = Array.from({ length: 300 }, (_, i) => `k${i}`);
    const rows = await scanAs("'k' || i", { layout: 'u16', hasNulls: false, dictionary: texts.toSorted() });
    expect(rows.flat()).toEqual(texts);
  });
});

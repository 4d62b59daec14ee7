import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { csvEncoder } from '../../../src/io/output/csv-encoder.js';
import { valueText } from '../../../src/io/output/value-text.js';
import { isText, withNullable } from '../../../src/ir/types.js';
import { chunkFromRows, rowsOfChunk } from '../../../src/ir/vector-values.js';
import type { Choices } from '../../../src/testing/arbitraries/choices.js';
import { anyFamily, typeIn } from '../../../src/testing/arbitraries/data-types.js';
import { anySpread, valueMaker } from '../../../src/testing/arbitraries/data-values.js';
import { fromChoices } from '../../../src/testing/arbitraries/from-choices.js';
import { open, openStream, read, rowsOf } from './support.js';

const RUNS = { seed: 5, numRuns: 300 };
const AWKWARD = ['"', "'", '\\', ',', ';', '|', '\t', '\r', '\n', ' ', 'é', '😀', 'N'];

function anyTable(choices: Choices) {
  const fields = choices.list('field', 1, 5, (c, i) => ({
    name: `c${i}`,
    type: withNullable(typeIn(c, anyFamily(c)), true),
  }));
  const makers = fields.map(({ type }) => valueMaker(choices, type, anySpread(choices)));
  const rows = choices.list('row', 0, 12, (c) =>
    fields.map(({ type }, i) => {
      if (c.chance(15)) return null;
      return isText(type) && c.chance(50) ? [0, 1, 2].map(() => c.oneOf(AWKWARD)).join('') : makers[i](c);
    }),
  );
  const types = fields.map(({ type }) => type);
  const chunk = chunkFromRows(rows, types);
  return { fields, chunk, rows: rowsOfChunk(chunk, types) };
}

it('reads any table in any dialect from buffers of any size', async () => {
  const cases = fromChoices((choices) => ({
    ...anyTable(choices),
    options: {
      delimiter: choices.oneOf([',', ';', '\t', '|', '<>', '→']),
      quote: choices.oneOf(['"', "'"]),
      escape: choices.oneOf(['', '\\']),
      nullText: choices.oneOf(['', 'NULL']),
      header: choices.chance(70),
      decimalMark: '.' as const,
      keepEmptyRows: true,
      sampleBytes: choices.oneOf([1, 30, 10_000]),
    },
    lineEnd: choices.oneOf(['\n', '\r\n', '\r']),
    encoding: choices.oneOf(['utf8', 'utf16le'] as const),
    isGzip: choices.chance(15),
    quotesAll: choices.chance(30),
    size: choices.oneOf([1, 2, 3, 7, 64, 5000]),
    batchRows: choices.between(1, 9),
  }));
  await fc.assert(
    fc.asyncProperty(
      cases,
      async ({ fields, rows, options, lineEnd, encoding, isGzip, quotesAll, size, batchRows }) => {
        const { delimiter, quote, escape, nullText, header } = options;
        const escaped = (letter: string) =>
          letter === quote || letter === escape ? (escape || quote) + letter : letter;
        const cell = (text: string) =>
          !quotesAll && /^[\w.: -]+$/.test(text) && text !== nullText
            ? text
            : quote + [...text].map(escaped).join('') + quote;
        const texts = fields.map(({ type }) => valueText(type));
        const lines = rows.map((row) => row.map((value, i) => (value === null ? nullText : cell(texts[i](value)))));
        if (header) lines.unshift(fields.map(({ name }) => cell(name)));
        const bytes = Buffer.from(`\ufeff${lines.map((line) => line.join(delimiter) + lineEnd).join('')}`, encoding);
        const table = await openStream(isGzip ? gzipSync(bytes) : bytes, size, options, {
          declared: fields,
          batchRows,
        });
        expect(await rowsOf(table)).toEqual(rows);
      },
    ),
    RUNS,
  );
});

it('reads back what Millrace writes', async () => {
  await fc.assert(
    fc.asyncProperty(fromChoices(anyTable), async ({ fields, chunk, rows }) => {
      const encoder = csvEncoder(fields, {});
      const bytes = Buffer.concat([...(await encoder.group([chunk])), ...(await encoder.finish())]);
      expect(await rowsOf(await open(bytes, { keepEmptyRows: true }, { declared: fields }))).toEqual(rows);
    }),
    RUNS,
  );
});

it('reads what DuckDB writes', async () => {
  const columns = [
    ['true', 'bool', 'true'],
    ['18446744073709551615::ubigint', 'u64', '18446744073709551615'],
    ['1.234::decimal(38,3)', 'decimal<38,3>', '1.234'],
    ['1e300::double', 'fp64', '1e+300'],
    ["'-inf'::float", 'fp32', '-Infinity'],
    ["''", 'string', ''],
    ['null', 'string?', null],
    [`' a,"b'`, 'string', ' a,"b'],
    ["'A\\x00\\xFF'::blob", 'binary', '0x4100ff'],
    ["date '0044-03-15 (BC)'", 'date', '-0043-03-15'],
    ["time '01:02:03.5'", 'time<6>', '01:02:03.5'],
    ["timestamp_ns '2024-01-02 03:04:05.123456789'", 'timestamp<9>', '2024-01-02 03:04:05.123456789'],
    ["timestamptz '2024-01-02 03:04:05+02'", 'timestamp_tz<6>', '2024-01-02 01:04:05+00'],
    ["interval '14 months'", 'interval_year', 'P1Y2M'],
    ["interval '2 days 3 seconds'", 'interval_day<6>', 'P2DT3S'],
    ["uuid '00112233-4455-6677-8899-aabbccddeeff'", 'uuid', '00112233-4455-6677-8899-aabbccddeeff'],
  ];
  const folder = mkdtempSync(join(tmpdir(), 'millrace-csv-'));
  const database = await DuckDBInstance.create();
  const connection = await database.connect();
  try {
    const path = join(folder, 't.csv');
    await connection.run(`copy (select ${columns.map(([sql], i) => `${sql} as c${i}`).join()}) to '${path}'`);
    const schema = Object.fromEntries(columns.map(([, type], i) => [`c${i}`, type]));
    expect((await read(readFileSync(path), {}, schema))[1]).toEqual(columns.map(([, , text]) => text));
  } finally {
    connection.closeSync();
    database.closeSync();
    rmSync(folder, { recursive: true });
  }
});

import * as arrow from 'apache-arrow';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { gzipSync } from 'node:zlib';
import type { FileEncoder } from '../../src/io/format/file-format.js';
import { arrowEncoder } from '../../src/io/output/arrow-encoder.js';
import { parquetEncoder } from '../../src/io/output/parquet-encoder.js';
import { parseType } from '../../src/ir/parse-type.js';
import type { Value } from '../../src/ir/values.js';
import { chunkFromRows } from '../../src/ir/vector-values.js';

const rowsOf = <T>(value: (row: number) => T) => Array.from({ length: 24 }, (_, row) => value(row));
const sparse = <T>(value: (row: number) => T) => rowsOf((row) => (row % 5 === 3 ? null : value(row)));
const word = (row: number) => ['mill', 'millrace é', '', 'a text of more than twelve bytes'][row % 4];

// A file has few columns, so that an edit is likely to meet each part of each.
const COLUMN_SETS: Record<string, Value[]>[] = [
  { i32: rowsOf((row) => row * 1000), 'string?': sparse(word) },
  { 'i64?': sparse((row) => BigInt(row % 3) << 40n), 'bool?': sparse((row) => row % 3 === 0) },
  { 'decimal?<30,2>': sparse((row) => BigInt(row) ** 15n), 'timestamp<6>': rowsOf((row) => BigInt(row) << 36n) },
  { fp64: rowsOf((row) => row / 3), 'date?': sparse((row) => row % 2), string: rowsOf((row) => `key ${row}`) },
  { 'list?<i32?>': sparse((row) => [row, null, 1].slice(row % 4)) },
  {
    'struct?<x:i32, y:string?>': sparse((row) => [row, word(row)]),
    'map<string, i32?>': rowsOf((row) => (row % 3 ? [[word(row), row]] : [])),
  },
];

async function encoded(create: (fields: Parameters<typeof parquetEncoder>[0]) => FileEncoder) {
  const files: Uint8Array[] = [];
  for (const columns of COLUMN_SETS) {
    const types = Object.keys(columns).map((text) => parseType(text));
    const chunk = chunkFromRows(
      rowsOf((row) => Object.values(columns).map((values) => values[row])),
      types,
    );
    const encoder = create(types.map((type, index) => ({ name: `c${index}`, type })));
    const groups = [...(await encoder.group([chunk])), ...(await encoder.group([chunk]))];
    files.push(Buffer.concat([...groups, ...(await encoder.finish())]));
  }
  return files;
}

/** Version 2 pages, and the encodings that our own writer does not use. */
const ENCODED_COLUMNS = [
  { type: 'INT32', encoding: 'DELTA_BINARY_PACKED', data: sparse((row) => row * row) },
  { type: 'INT64', encoding: 'DELTA_BINARY_PACKED', data: sparse((row) => BigInt(row) ** 9n) },
  { type: 'STRING', encoding: 'DELTA_LENGTH_BYTE_ARRAY', data: sparse(word) },
  { type: 'STRING', encoding: 'DELTA_BYTE_ARRAY', data: sparse(word) },
  { type: 'STRING', encoding: 'RLE_DICTIONARY', data: sparse(word) },
  { type: 'DOUBLE', encoding: 'BYTE_STREAM_SPLIT', data: sparse((row) => row / 7) },
  { type: 'BOOLEAN', encoding: 'RLE', data: sparse((row) => row > 9) },
] as const;

export async function parquetSeeds() {
  const files: Uint8Array[] = [];
  for (const compression of ['none', 'none', 'snappy', 'gzip'] as const) {
    files.push(...(await encoded((fields) => parquetEncoder(fields, { compression }))));
  }
  for (const codec of ['UNCOMPRESSED', 'SNAPPY'] as const) {
    for (const column of ENCODED_COLUMNS) {
      files.push(new Uint8Array(parquetWriteBuffer({ codec, columnData: [{ name: 'c0', ...column }] })));
    }
  }
  return files;
}

export async function arrowSeeds() {
  const pair = new arrow.FixedSizeList(2, new arrow.Field('item', new arrow.Int16(), true));
  const others = [
    arrow.vectorFromArray(sparse(word), new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0)),
    arrow.vectorFromArray(sparse(word), new arrow.Utf8View()),
    arrow.vectorFromArray(sparse(word), new arrow.LargeUtf8()),
    arrow.vectorFromArray(sparse(Number), new arrow.TimeSecond()),
    arrow.vectorFromArray(
      rowsOf((row) => [row, 1]),
      pair,
    ),
    arrow.vectorFromArray([null, null], new arrow.Null()),
  ];
  const files: Uint8Array[] = [];
  for (const layout of ['file', 'stream'] as const) {
    files.push(...(await encoded((fields) => arrowEncoder(fields, { layout }))));
    files.push(...others.map((c0) => arrow.tableToIPC(new arrow.Table({ c0 }), layout)));
  }
  return files;
}

export function csvSeeds() {
  const texts = [
    'c0,name,price\n1,mill,2.50\n2,"a ""b"",\nc",\n-3,é,1e3\n',
    '\ufeffc0;day;amount\r\n1;31.01.2024;1.234,50\r\n2;01.02.2024;0,5\r\n',
    'A title\n\nc0\tat\tok\nx\t2024-01-31T10:00:00.123+01:00\ttrue\ny\t2024-02-29 23:59:59Z\tfalse',
    'c0|time|day\n9223372036854775807|10:00:01|2024-01-31\n|23:59:59.5|1999-12-31\n',
  ];
  const others = [Buffer.from(texts[1], 'utf16le'), Buffer.from(texts[0], 'latin1'), gzipSync(texts[0])];
  return [...texts.map((text) => Buffer.from(text)), ...others];
}

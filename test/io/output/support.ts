import { DuckDBInstance } from '@duckdb/node-api';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { FileEncoder } from '../../../src/io/format/file-format.js';
import { parseType } from '../../../src/ir/parse-type.js';
import { type DataType, type Field, INTEGER_RANGES, withNullable } from '../../../src/ir/types.js';
import { fromInteger, type Value } from '../../../src/ir/values.js';
import { chunkFromRows } from '../../../src/ir/vector-values.js';
import { converter } from '../../../src/values/conversion.js';

/** Nullable columns named c0, c1 and so on. */
export function fieldsOf(...types: string[]): Field[] {
  return types.map((type, i) => ({ name: `c${i}`, type: withNullable(parseType(type), true) }));
}

/** Each group is a list of chunks, and each chunk a list of rows. */
export async function encoded(encoder: FileEncoder, fields: readonly Field[], ...groups: Value[][][][]) {
  const types = fields.map(({ type }) => type);
  const parts = [];
  for (const chunks of groups) parts.push(...(await encoder.group(chunks.map((rows) => chunkFromRows(rows, types)))));
  return Buffer.concat([...parts, ...(await encoder.finish())]);
}

/** The same values in the types that a reader gives, where a format has another unit for times or intervals. */
export function samplesAsRead(rows: Value[][], written: readonly Field[], read: readonly Field[]) {
  const convert = (value: Value, from: DataType, to: DataType) =>
    value !== null && /^(time|interval)/.test(from.kind) ? converter(from, to)(value) : value;
  return rows.map((row) => row.map((value, i) => convert(value, written[i].type, read[i].type)));
}

/** A temporary folder and DuckDB, for the length of a test file. */
export async function duckdb() {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-output-'));
  const instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  afterAll(() => {
    connection.closeSync();
    instance.closeSync();
    rmSync(folder, { recursive: true });
  });
  let files = 0;
  const rows = async (query: string) => (await connection.runAndReadAll(query)).getRows();
  const texts = async (query: string) => (await rows(`SELECT #1::VARCHAR FROM (${query})`)).flat();
  return {
    /** A new one each time, since DuckDB caches files by their path. */
    path: (name: string) => join(folder, `${files++}-${name}`),
    rows,
    texts,
    /** The texts of SQL expressions and of a null, as values of `type`. */
    literals: (sql: readonly string[], type: string) =>
      texts(`SELECT unnest([${[...sql, 'NULL'].map((value) => `CAST(${value} AS ${type})`).join()}])`),
  };
}

interface Sample {
  readonly type: string;
  readonly duckType: string;
  readonly values: Value[];
  /** The same values for DuckDB. */
  readonly sql: string[];
  /** How DuckDB reads our text in `c1`, where a cast does not. */
  readonly fromText?: string;
}

function sample(type: string, duckType: string, pairs: [Value, string][], fromText?: string): Sample {
  return { type, duckType, values: pairs.map(([value]) => value), sql: pairs.map(([, sql]) => sql), fromText };
}

const DUCK_INTEGERS = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' };
const integers = Object.entries(INTEGER_RANGES).map(([kind, { min, max }]) =>
  sample(
    kind,
    (kind[0] === 'u' ? 'U' : '') + DUCK_INTEGERS[Number(kind.slice(1)) as 8],
    [min, 1n, max].map((x) => [fromInteger(x, parseType(kind)), `'${x}'`]),
  ),
);

const decimals = [3, 9, 10, 18, 19, 38].map((precision) => {
  const nines = `${'9'.repeat(precision - 2)}.99`;
  const max = 10n ** BigInt(precision) - 1n;
  return sample(`decimal<${precision},2>`, `DECIMAL(${precision},2)`, [
    [max, `'${nines}'`],
    [-max, `'-${nines}'`],
    [-1n, `'-0.01'`],
  ]);
});

const times = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((precision) => {
  const second = 10n ** BigInt(precision);
  const nines = precision === 0 ? '' : `.${'9'.repeat(precision)}`;
  const instants = (zone: string): [Value, string][] => [
    [-1n, `'1969-12-31 23:59:59${nines}${zone}'`],
    precision > 6
      ? [9_214_646_400n * second, `'2262-01-01 00:00:00${zone}'`]
      : [253_402_300_800n * second - 1n, `'9999-12-31 23:59:59${nines}${zone}'`],
  ];
  const suffix = precision > 6 ? '_NS' : '';
  return [
    sample(`time<${precision}>`, `TIME${suffix}`, [
      [0n, `'00:00:00'`],
      [86_400n * second - 1n, `'23:59:59${nines}'`],
    ]),
    sample(`timestamp<${precision}>`, `TIMESTAMP${suffix}`, instants('')),
    // DuckDB has no nanoseconds with a time zone.
    ...(precision > 6 ? [] : [sample(`timestamp_tz<${precision}>`, 'TIMESTAMPTZ', instants('+00'))]),
  ];
});

const floats: [Value, string][] = [NaN, Infinity, -Infinity, 1.5].map((x) => [x, `'${x}'`]);
const texts: [Value, string][] = ['', 'a,"b"\n', ' é😀', 'NULL'].map((text) => [text, `'${text}'`]);
const FROM_HEX = 'unhex(c1[3:])';
/** DuckDB does not read ISO 8601 intervals. */
const FROM_ISO = `(${[
  ['to_years', 'INT', '(\\d+)Y'],
  ['to_months', 'INT', '^[^T]*?(\\d+)M'],
  ['to_days', 'INT', '(\\d+)D'],
  ['to_hours', 'INT', '(\\d+)H'],
  ['to_minutes', 'INT', 'T.*?(\\d+)M'],
  ['to_seconds', 'DOUBLE', '([\\d.]+)S'],
]
  .map(([make, type, pattern]) => `${make}(('0' || regexp_extract(c1, '${pattern}', 1))::${type})`)
  .join(' + ')})`;

export const SAMPLES: readonly Sample[] = [
  ...integers,
  ...decimals,
  ...times,
  sample('bool', 'BOOLEAN', [
    [true, 'true'],
    [false, 'false'],
  ]),
  sample('fp32', 'FLOAT', [
    ...floats,
    [-0, `'-0.0'`],
    [2 ** -149, `'1e-45'`],
    [Math.fround(3.4028235e38), `'3.4028235e38'`],
  ]),
  sample('fp64', 'DOUBLE', [
    ...floats,
    [-0, `'-0.0'`],
    [5e-324, `'5e-324'`],
    [Number.MAX_VALUE, `'${Number.MAX_VALUE}'`],
  ]),
  ...['string', 'varchar<9>', 'fixedchar<9>'].map((type) => sample(type, 'VARCHAR', texts)),
  sample(
    'binary',
    'BLOB',
    [
      [Uint8Array.of(), `''`],
      [Uint8Array.of(0, 255), `unhex('00ff')`],
    ],
    FROM_HEX,
  ),
  sample('fixedbinary<2>', 'BLOB', [[Uint8Array.of(0, 255), `unhex('00ff')`]], FROM_HEX),
  sample('uuid', 'UUID', [
    [Uint8Array.from({ length: 16 }, (_, i) => 255 - i), `'fffefdfc-fbfa-f9f8-f7f6-f5f4f3f2f1f0'`],
  ]),
  sample('date', 'DATE', [
    [-719_162, `'0001-01-01'`],
    [2_932_896, `'9999-12-31'`],
  ]),
  sample(
    'interval_year',
    'INTERVAL',
    [
      [0, `'0 months'`],
      [120_001, `'120001 months'`],
    ],
    FROM_ISO,
  ),
  sample('interval_day<0>', 'INTERVAL', [[3_650_000n * 86_400n + 61n, `'3650000 days 61 seconds'`]], FROM_ISO),
  sample('interval_day<6>', 'INTERVAL', [[2n * 86_400_000_000n - 1000n, `'1 day 23:59:59.999'`]], FROM_ISO),
  sample('interval_compound<9>', 'INTERVAL', [[[14, 86_400_500_000_000n], `'14 months 1 day 500 ms'`]], FROM_ISO),
  sample(
    'list<list?<i32?>>',
    'INTEGER[][]',
    [
      [[], '[]'],
      [[[1, null], null, [], [2]], '[[1, NULL], NULL, [], [2]]'],
    ],
    'c1::JSON',
  ),
  sample(
    'struct<a:string?,b:list?<decimal?<20,1>>>',
    'STRUCT(a VARCHAR, b DECIMAL(20,1)[])',
    [
      [[null, null], '{a: NULL, b: NULL}'],
      [['x', [-15n, null]], `{a: 'x', b: [-1.5, NULL]}`],
    ],
    'c1::JSON',
  ),
  sample(
    'map<string,list?<i64?>>',
    'MAP(VARCHAR, BIGINT[])',
    [
      [[], 'MAP {}'],
      [
        [
          ['k', [1n, null]],
          ['l', null],
          ['m', []],
        ],
        `MAP {'k': [1, NULL], 'l': NULL, 'm': []}`,
      ],
    ],
    `map_from_entries(c1::JSON::STRUCT(key VARCHAR, value BIGINT[])[])`,
  ),
];

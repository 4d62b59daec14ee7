import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { logicalValues } from '../../../src/io/parquet/logical-values.js';
import { decodeRuns } from '../../../src/io/parquet/run-length.js';
import { MillraceError } from '../../../src/ir/errors.js';
import { decimalType, formatType, simpleType } from '../../../src/ir/types.js';
import { firstDifference, memoryFile, readRows, workbench } from './support.js';

const bench = await workbench();

/** Each type as we name it, and SQL for it over an integer `n`. */
const COLUMNS = [
  ['bool?', 'n % 3 = 0'],
  ['i8?', '(n % 128)::TINYINT'],
  ['i16?', '(n * 7)::SMALLINT'],
  ['i32?', '(n * 1000003)::INTEGER'],
  ['i64?', 'n * 4503599627370497'],
  ['u8?', '(abs(n) % 256)::UTINYINT'],
  ['u16?', '(65535 - abs(n))::USMALLINT'],
  ['u32?', '(4294967295 - abs(n))::UINTEGER'],
  ['u64?', '(18446744073709551615 - abs(n))::UBIGINT'],
  ['fp32?', '(n / 7)::FLOAT'],
  ['fp64?', "CASE WHEN n = 1 THEN 'nan'::DOUBLE ELSE n / 7 END"],
  ['decimal?<9,2>', '(n * 1.01)::DECIMAL(9,2)'],
  ['decimal?<18,3>', '(n * 99999999999.999)::DECIMAL(18,3)'],
  ['decimal?<38,4>', '(n * 99999999999999999999999999.9999)::DECIMAL(38,4)'],
  ['date?', "DATE '1970-01-01' + (n * 31)::INTEGER"],
  ['time?<6>', "TIME '12:00:00' + to_microseconds(n * 1001)"],
  ['timestamp?<3>', 'make_timestamp(n * 86400001000)::TIMESTAMP_MS'],
  ['timestamp?<6>', 'make_timestamp(n * 86400000001)'],
  ['timestamp?<9>', 'make_timestamp_ns(n * 86400000000001)'],
  ['timestamp_tz?<6>', 'make_timestamptz(n * 86400000001)'],
  ['interval_compound?<3>', 'to_months(abs(n)::INTEGER) + to_days(3) + to_milliseconds(abs(n))'],
  ['uuid?', 'md5(n::VARCHAR)::UUID'],
  ['string?', "repeat('é𝄞x', abs(n) % 29) || n"],
  ['string?', 'chr(65 + (abs(n) % 3)::INTEGER)'],
  ['binary?', "repeat('\\xFF\\x00', abs(n) % 5)::BLOB"],
];

const everyType = (n: string, rows: number) =>
  `SELECT ${COLUMNS.map(([, sql], i) => `${sql} AS c${i}`).join()} FROM (SELECT ${n} AS n FROM range(${rows}) t(i))`;

describe('files that DuckDB writes', () => {
  const shapes = {
    distinct: 'i - 300',
    'distinct with nulls': 'CASE WHEN i % 7 > 1 THEN i - 300 END',
    repeated: 'i * i % 23 - 11',
    'repeated with nulls': 'CASE WHEN i % 200 > 90 THEN i * i % 23 - 11 END',
    'all null': 'NULL::BIGINT',
  };
  const cases = [
    ...Object.keys(shapes).flatMap((shape) => [`${shape}, V1, snappy`, `${shape}, V2, zstd`]),
    ...['uncompressed', 'gzip', 'brotli', 'lz4_raw'].map((codec) => `distinct with nulls, V1, ${codec}`),
  ];
  it.each(cases)('reads every type: %s', async (name) => {
    const [shape, version, codec] = name.split(', ');
    const query = everyType(shapes[shape as keyof typeof shapes], 601);
    const path = await bench.write('types.parquet', query, `PARQUET_VERSION ${version}, COMPRESSION ${codec}`);
    const { rows, types, broken } = await readRows(path);
    expect(broken).toBeUndefined();
    expect(types.map(formatType)).toEqual(COLUMNS.map(([type]) => type));
    expect(rows).toHaveLength(601);
    expect(firstDifference(rows, await bench.expected(path, [...types.keys()], types))).toBeUndefined();
  });

  it.each(['V1', 'V2'])('reads every type inside nested ones: %s', async (version) => {
    const query = `SELECT [r, NULL, r][:i % 4] AS l, CASE WHEN i % 5 > 0 THEN {'r': r, 'i': nullif(i, 3)} END AS s,
        CASE WHEN i % 6 > 0 THEN MAP {c22 || '': [[c3, NULL], [], NULL, range(i % 3)], 'k': NULL} END AS m
      FROM (SELECT r, c3, coalesce(c22, '') AS c22, row_number() OVER () AS i
        FROM (${everyType('CASE WHEN i % 7 > 1 THEN i - 20 END', 40)}) r)`;
    const path = await bench.write('nested.parquet', query, `PARQUET_VERSION ${version}`);
    const { rows, types } = await readRows(path, undefined, { batchRows: 7 });
    expect([rows.length, formatType(types[2])]).toEqual([40, 'map?<string,list?<list?<i64?>>>']);
    expect(firstDifference(rows, await bench.expected(path, [0, 1, 2], types))).toBeUndefined();
  });
});

describe('damaged files', () => {
  it.each(['V1, COMPRESSION uncompressed', 'V2, COMPRESSION uncompressed', 'V1', 'V2, COMPRESSION zstd'])(
    'give rows or an error that names the file, and leave nothing open: %s',
    async (options) => {
      const query = `SELECT nullif(i, 5) AS a, (i % 3)::VARCHAR AS b, 'é' || i AS c, i::DECIMAL(20,1) AS d,
        [{'x': i, 'y': [i, NULL]}, NULL][:i % 3] AS e FROM range(60) t(i)`;
      const sound = readFileSync(await bench.write('sound.parquet', query, `PARQUET_VERSION ${options}`));
      const edit = fc.tuple(fc.nat(sound.length - 1), fc.integer({ min: 1, max: 255 }));
      let refused = 0;
      for (const [at, flip] of fc.sample(fc.noBias(edit), { seed: 1, numRuns: 200 })) {
        const bytes = new Uint8Array(sound);
        bytes[at] ^= flip;
        const { files, usage } = memoryFile(bytes);
        const outcome: unknown = await readRows('bad.parquet', undefined, { files }).catch((error: unknown) => error);
        expect(usage.open).toBe(0);
        if (!(outcome instanceof Error)) continue;
        refused++;
        expect(outcome, outcome.stack).toBeInstanceOf(MillraceError);
        expect(outcome.message).toContain('bad.parquet');
      }
      expect(refused).toBeGreaterThan(50);
    },
  );

  it('refuses text that is not UTF-8', async () => {
    const bytes = readFileSync(await bench.write('text.parquet', "SELECT 'needle' AS s", 'COMPRESSION uncompressed'));
    bytes[bytes.indexOf('needle')] = 0xff;
    await expect(readRows('f', [0], { files: memoryFile(bytes).files })).rejects.toThrow(
      /UTF-8 \(at f, column "s", row group 0/,
    );
  });

  it.each([
    ['INT32', simpleType('i8'), [128, 0, 0, 0]],
    ['INT32', decimalType(2, 0), [100, 0, 0, 0]],
    ['FIXED_LEN_BYTE_ARRAY', decimalType(18, 0), [1, 0, 0, 0, 0, 0, 0, 0, 1]],
    ['FIXED_LEN_BYTE_ARRAY', decimalType(18, 0), [0, 255, 255, 255, 255, 255, 255, 255, 255]],
  ] as const)('refuses a value of %s outside its type', (physical, type, bytes) => {
    const format = { physical, width: bytes.length, type };
    expect(() => logicalValues({ values: Uint8Array.from(bytes) }, 1, format)).toThrow('does not fit');
  });
});

it('unpacks bits of every width, with no padding after the last value', () => {
  for (let width = 1; width <= 32; width++) {
    const values = fc.sample(fc.noBias(fc.bigInt(0n, (1n << BigInt(width)) - 1n)), { seed: width, numRuns: 101 });
    const packed = values.reduceRight((bits, value) => (bits << BigInt(width)) | value, 0n);
    const length = Math.ceil((values.length * width) / 8);
    const bytes = Array.from({ length }, (_, at) => Number((packed >> BigInt(8 * at)) & 0xffn));
    const run = Uint8Array.from([(13 << 1) | 1, ...bytes]);
    expect(Array.from(decodeRuns(run, width, values.length), (value) => BigInt(value >>> 0))).toEqual(values);
    expect(() => decodeRuns(run.subarray(0, -1), width, values.length)).toThrow('cut short');
  }
});

import * as arrow from 'apache-arrow';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { field, type Note } from '../../../src/index.js';
import type { ColumnFormat } from '../../../src/io/parquet/column-format.js';
import { fromInt96 } from '../../../src/io/parquet/int96.js';
import { engineOver, ROOT, rows } from '../dataset/support.js';

/** A file with the one column `x`, as a writer other than ours lays it out. */
function fileOf(element: object, data: unknown[], properties: Record<string, string> = {}) {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'x', repetition_type: 'OPTIONAL', ...element },
  ];
  const kvMetadata = Object.entries(properties).map(([key, value]) => ({ key, value }));
  return new Uint8Array(parquetWriteBuffer({ columnData: [{ name: 'x', data }], schema, kvMetadata } as never));
}

function hinted(type: arrow.DataType, extension?: string, name = 'x') {
  const metadata = new Map(extension ? [['ARROW:extension:name', extension]] : []);
  const table = new arrow.Table(new arrow.Schema([new arrow.Field(name, type, true, metadata)]));
  return { 'ARROW:schema': Buffer.from(arrow.tableToIPC(table)).toString('base64') };
}

async function texts(file: Uint8Array, parquet = {}) {
  const { engine } = await engineOver({ 't.parquet': file });
  return (await rows(engine.scan(ROOT, { parquet }).select(field('x').cast('string')))).flat();
}

const [INT32, INT64] = [{ type: 'INT32' }, { type: 'INT64' }];
const DATE = { ...INT32, converted_type: 'DATE' };
const MICROS = { ...INT64, converted_type: 'TIMESTAMP_MICROS' };

describe("Arrow's schema", () => {
  it.each<[string, object, unknown[], Record<string, string>, string[]]>([
    ['a duration', INT64, [-90n], hinted(new arrow.DurationSecond()), ['PT-1M-30S']],
    ['seconds', INT64, [60n], hinted(new arrow.TimestampSecond('+01:00')), ['1970-01-01 01:01:00+01']],
    ['a Date64', INT64, [86_400_000n, -1n], hinted(new arrow.DateMillisecond()), ['1970-01-02', '1969-12-31']],
    ['a time in seconds', INT32, [61], hinted(new arrow.TimeSecond()), ['00:01:01']],
    ['the stored unit', MICROS, [1n], hinted(new arrow.TimestampNanosecond('UTC')), ['1970-01-01 00:00:00.000001+00']],
    [
      'bool8',
      { ...INT32, converted_type: 'INT_8' },
      [-1, 0],
      hinted(new arrow.Int8(), 'arrow.bool8'),
      ['true', 'false'],
    ],
    ['no stale type', DATE, [1], hinted(new arrow.DurationSecond()), ['1970-01-02']],
    ['no type of another column', INT64, [1n], hinted(new arrow.DurationSecond(), undefined, 'y'), ['1']],
  ])('gives %s', async (_, element, data, properties, expected) => {
    expect(await texts(fileOf(element, data, properties))).toEqual(expected);
  });

  it('skips no row group by the order of what is stored', async () => {
    const file = fileOf({ ...INT32, converted_type: 'INT_8' }, [-1, 0, 1], hinted(new arrow.Int8(), 'arrow.bool8'));
    const { engine } = await engineOver({ 't.parquet': file });
    expect(await rows(engine.scan(ROOT).filter(field('x').eq(false)))).toEqual([[false]]);
  });

  it('gets a note if it is damaged', async () => {
    const { engine } = await engineOver({ 't.parquet': fileOf(INT64, [1n], { 'ARROW:schema': 'AAAA' }) });
    const notes: Note[] = [];
    expect(await rows(engine.execute(engine.scan(ROOT), { onNote: (note) => notes.push(note) }))).toEqual([[1n]]);
    expect(notes).toMatchObject([{ message: expect.stringContaining('ARROW:schema'), place: `${ROOT}/t.parquet` }]);
  });
});

it('takes the older annotation of a timestamp for an instant', async () => {
  const millis = { ...INT64, converted_type: 'TIMESTAMP_MILLIS' };
  expect(await texts(fileOf(millis, [1000n]))).toEqual(['1970-01-01 00:00:01+00']);
  expect(await texts(fileOf(MICROS, [1_000_000n]))).toEqual(['1970-01-01 00:00:01+00']);
});

describe('the hybrid calendar', () => {
  // What java.sql.Date.valueOf gives for each of these.
  const LABELS = ['0001-01-01', '1000-02-28', '1000-03-01', '1582-10-04', '1582-10-15', '2024-01-01'];
  const DAYS = [-719_164, -354_222, -354_220, -141_428, -141_427, 19_723];
  const spark = (version: string, rest = {}) => ({ 'org.apache.spark.version': version, ...rest });
  const legacy = (zone: string) =>
    spark('3.5.1', { 'org.apache.spark.legacyDateTime': '', 'org.apache.spark.timeZone': zone });
  const noons = DAYS.map((day) => BigInt(day * 24 + 12) * 3_600_000_000n);

  it.each([
    spark('2.4.8'),
    legacy('Asia/Tokyo'),
    { 'org.apache.spark.sql.parquet.row.metadata': '{}' },
    { 'writer.date.proleptic': 'false' },
  ])('is rebased for dates under %o', async (properties) =>
    expect(await texts(fileOf(DATE, DAYS, properties))).toEqual(LABELS),
  );

  it.each([spark('3.0.0'), spark('10.1'), {}])('is not assumed under %o', async (properties) => {
    expect(await texts(fileOf(DATE, [-141_428], properties))).toEqual(['1582-10-14']);
  });

  it('is filtered by its rebased days', async () => {
    const { engine } = await engineOver({ 't.parquet': fileOf(DATE, [-141_428], spark('2.4.8')) });
    expect(await rows(engine.scan(ROOT).filter(field('x').eq('1582-10-04')))).toHaveLength(1);
  });

  it('is rebased for timestamps that were counted in UTC, and else refused by name', async () => {
    const expected = LABELS.map((label) => `${label} 12:00:00+00`);
    expect(await texts(fileOf(MICROS, noons, legacy('UTC')))).toEqual(expected);
    const local = fileOf(MICROS, noons, legacy('Asia/Tokyo'));
    await expect(texts(local)).rejects.toThrow(/legacy calendar.*option calendar.*column "x"/);
    expect(await texts(local, { calendar: 'hybrid' })).toEqual(expected);
    expect((await texts(local, { calendar: 'gregorian' }))[3]).toBe('1582-10-14 12:00:00+00');
    expect(await texts(fileOf(MICROS, noons.slice(-1), legacy('Asia/Tokyo')))).toEqual(expected.slice(-1));
  });
});

describe('INT96', () => {
  function read(day: number, nanoseconds: number, precision: number, dropsDigits = false) {
    const bytes = new Uint8Array(Int32Array.of(nanoseconds, 0, 2_440_588 + day).buffer);
    const format: ColumnFormat = {
      physical: 'INT96',
      width: 12,
      type: { kind: 'timestamp', precision, nullable: false },
      dropsDigits,
    };
    return new BigInt64Array(fromInt96(bytes, 1, format).buffer)[0];
  }

  it('loses nothing without a word', () => {
    expect([read(-1, 1, 9), read(1_000_000, 2000, 6)]).toEqual([1n - 86_400n * 10n ** 9n, 86_400n * 10n ** 12n + 2n]);
    expect(() => read(1_000_000, 0, 9)).toThrow(/2262.*int96: 'microseconds'/);
    expect(() => read(0, 1999, 6)).toThrow(/digits.*int96: 'nanoseconds'/);
    expect(read(0, 1999, 6, true)).toBe(1n);
  });
});

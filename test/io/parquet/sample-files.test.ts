import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeShared, sharedPath } from '../../support/shared.js';
import { firstDifference, readRows, workbench } from './support.js';

const bench = await workbench();

/** Sound files that neither DuckDB nor an expected file can vouch for. Each has a test of its own below. */
const NOT_COMPARED = {
  'byte_stream_split_extended.gzip': 'DuckDB reads byte streams of floats only',
  map_no_value: 'DuckDB refuses a map without values',
  int96_from_spark: 'DuckDB does not undo the overflow in the last value',
};

/** DuckDB lacks the old LZ4 codec, so it reads a file with the same rows instead. */
const TWINS: Record<string, string> = {
  hadoop_lz4_compressed: 'lz4_raw_compressed',
  non_hadoop_lz4_compressed: 'lz4_raw_compressed',
  hadoop_lz4_compressed_larger: 'lz4_raw_compressed_larger',
};

describeShared('the Parquet test files', () => {
  const folder = sharedPath('formats', 'parquet');
  const path = (name: string) => `${folder}/${name}.parquet`;
  const names = readdirSync(folder).flatMap((file) => (file.endsWith('.parquet') ? [file.slice(0, -8)] : []));
  const corrupt = names.filter((name) => name.includes('corrupt'));

  it.each(names.filter((name) => !corrupt.includes(name) && !(name in NOT_COMPARED)))('%s', async (name) => {
    const { table, rows, types, broken } = await readRows(path(name));
    expect([rows.length, broken]).toEqual([table.rowCount, undefined]);
    const expected = await bench.expected(path(TWINS[name] ?? name), [...types.keys()], types);
    expect(firstDifference(rows, expected)).toBeUndefined();
  });

  it('reads byte streams of every type as their plain twins', async () => {
    const { rows } = await readRows(path('byte_stream_split_extended.gzip'));
    const alternate = (start: number) => rows.map((row) => row.filter((_, index) => index % 2 === start));
    expect([rows.length, rows[0].length]).toEqual([200, 14]);
    expect(alternate(1)).toEqual(alternate(0));
  });

  it("reads Spark's INT96 up to the year 290000", async () => {
    expect((await readRows(path('int96_from_spark'))).rows.flat()).toEqual([
      1704141296123456n,
      1704070800000000n,
      253402225200000000n,
      1735599600000000n,
      null,
      9089380393200000000n,
    ]);
  });

  it('reads a map without values as a list of its keys', async () => {
    const { rows } = await readRows(path('map_no_value'));
    const keys = [1, 4, 7].map((first) => [first, first + 1, first + 2]);
    expect(rows).toEqual(keys.map((own) => [own.map((key) => [key, null]), own, own]));
  });

  it('rules out NaN where a count says so', async () => {
    const { bounds } = await readRows(path('floating_orders_nan_count'));
    expect(bounds.map(([first]) => first!.hasNaN)).toEqual([false, true, true, false, false]);
  });

  it.each(corrupt)('refuses %s', async (name) => {
    await expect(readRows(path(name))).rejects.toThrow(new RegExp(`checksum \\(at .*${name}`));
  });
});

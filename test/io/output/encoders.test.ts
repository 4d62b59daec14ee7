import { RecordBatchReader } from 'apache-arrow';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fieldsFromArrow } from '../../../src/io/arrow/arrow-types.js';
import { arrowEncoder } from '../../../src/io/output/arrow-encoder.js';
import { csvEncoder, type CsvWriteOptions } from '../../../src/io/output/csv-encoder.js';
import { resultRows } from '../../../src/io/output/result-rows.js';
import type { Field } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { duckdb, encoded, fieldsOf, SAMPLES, samplesAsRead } from './support.js';

const duck = await duckdb();

describe.each(['file', 'stream'] as const)('arrowEncoder, %s layout', (layout) => {
  it.each(SAMPLES)('gives Arrow JS a batch of $type for each group', async (sample) => {
    const fields = fieldsOf(sample.type);
    const rows = [...sample.values, null].map((value) => [value]);
    const bytes = await encoded(arrowEncoder(fields, { layout }), fields, [rows, [], rows], [], [rows]);
    const reader = RecordBatchReader.from(bytes).open();
    const { schema } = reader;
    expect(reader.isFile()).toBe(layout === 'file');
    const read = fieldsFromArrow(schema);
    const batches = [];
    for await (const block of resultRows({ schema, batches: reader }, read)) batches.push(block);
    const expected = samplesAsRead(rows, fields, read);
    expect(batches).toEqual([[...expected, ...expected], expected]);
  });

  it('writes a file without groups', async () => {
    const reader = RecordBatchReader.from(await encoded(arrowEncoder(fieldsOf('i8'), { layout }), []));
    expect(reader.open().schema.names).toEqual(['c0']);
  });
});

describe('csvEncoder', () => {
  const csv = async (fields: Field[], options: CsvWriteOptions, ...groups: Value[][][]) =>
    (await encoded(csvEncoder(fields, options), fields, ...groups.map((rows) => [rows]))).toString();

  it.each(SAMPLES)('gives DuckDB equal values of $type', async ({ type, values, sql, duckType, fromText }) => {
    const rows = [...values, null].map((value, i) => [i, value]);
    const path = duck.path('sample.csv');
    writeFileSync(path, await csv(fieldsOf('i32', type), {}, rows));
    const source = `read_csv('${path}', auto_detect = false, header = true, allow_quoted_nulls = false,
      columns = {c0: 'INT', c1: 'VARCHAR'})`;
    const read = await duck.texts(`SELECT CAST(${fromText ?? 'c1'} AS ${duckType}) FROM ${source}`);
    expect(read).toEqual(await duck.literals(sql, duckType));
  });

  it('writes the header once, also without rows, unless it is turned off', async () => {
    const fields = fieldsOf('i32', 'i32');
    expect(await csv(fields, {})).toBe('c0,c1\n');
    expect(await csv(fields, {}, [], [[1, 2]], [[3, null]])).toBe('c0,c1\n1,2\n3,\n');
    expect(await csv(fields, { header: false }, [[1, 2]])).toBe('1,2\n');
  });

  it.each([
    ['\t', 'a,b\t"c\td"\t1.5\n'],
    ['.', 'a,b.c\td."1.5"\n'],
    [']', 'a,b]c\td]1.5\n'],
  ])('quotes whatever holds the delimiter %j', async (delimiter, line) => {
    const fields = fieldsOf('string', 'string', 'fp64');
    expect(await csv(fields, { delimiter, header: false }, [['a,b', 'c\td', 1.5]])).toBe(line);
  });

  it.each(['', '"', '\n', ';;'])('refuses the delimiter %j', (delimiter) => {
    expect(() => csvEncoder([], { delimiter })).toThrow('delimiter');
  });

  it('neutralises formulas in text and names when asked, and leaves numbers alone', async () => {
    const [text, number] = fieldsOf('string', 'i32');
    const fields = [{ ...text, name: '=A1' }, number];
    const rows = ['=1+1', '+1', '-1', '@x', '\tx', '\rx', ' =x', '＝x', 'a;=x', 'a=b', ''].map((value) => [value, -1]);
    const cells = [`"'=1+1"`, `"'+1"`, `"'-1"`, `"'@x"`, `"'\tx"`, `"'\rx"`, `"' =x"`, `"'＝x"`, '"a;=x"', 'a=b', '""'];
    const lines = cells.map((cell) => `${cell},-1\n`).join('');
    expect(await csv(fields, { escapeFormulas: true }, rows)).toBe(`"'=A1",c1\n${lines}`);
    expect(await csv(fields, {}, rows.slice(0, 1))).toBe('=A1,c1\n=1+1,-1\n');
  });
});

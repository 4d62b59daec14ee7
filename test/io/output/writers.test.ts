import { RecordBatchReader } from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { schemaToArrow } from '../../../src/io/arrow/arrow-types.js';
import { batchFromChunk } from '../../../src/io/arrow/to-arrow.js';
import { type BatchStream, resultRows } from '../../../src/io/output/result-rows.js';
import { writeArrow } from '../../../src/io/output/write-arrow.js';
import { writeCsv } from '../../../src/io/output/write-csv.js';
import { writeJsonLines } from '../../../src/io/output/write-json-lines.js';
import { writeTable } from '../../../src/io/output/write-table.js';
import { type DataType, decimalType, type Field, simpleType } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { chunkFromRows } from '../../../src/ir/vector-values.js';

const [text, i64, fp64] = (['string', 'i64', 'fp64'] as const).map((kind) => simpleType(kind, true));
const timestamp = (precision: number): DataType => ({ kind: 'timestamp', precision, nullable: true });
const fieldsOf = (...columns: [string, DataType][]): Field[] => columns.map(([name, type]) => ({ name, type }));

function streamOf(fields: Field[], ...batches: Value[][][]) {
  const schema = schemaToArrow(fields);
  const types = fields.map(({ type }) => type);
  return { schema, batches: batches.map((rows) => batchFromChunk(chunkFromRows(rows, types), fields, schema)) };
}

async function collect<T>(pieces: AsyncIterable<T>) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return all;
}

const written = async (write: typeof writeCsv, stream: BatchStream) => (await collect(write(stream))).join('');

describe('values in text formats', () => {
  const list: DataType = { kind: 'list', element: decimalType(3, 1, true), nullable: true };
  const map: DataType = { kind: 'map', key: text, value: list, nullable: true };
  const cases: [DataType, Value, csv: string, json?: string][] = [
    [decimalType(5, 3), -5n, '-0.005', '-0.005'],
    [decimalType(38, 2), 1n - 10n ** 38n, `-${'9'.repeat(36)}.99`, `-${'9'.repeat(36)}.99`],
    [i64, -(2n ** 63n), '-9223372036854775808', '-9223372036854775808'],
    [simpleType('u64'), 2n ** 64n - 1n, '18446744073709551615', '18446744073709551615'],
    [simpleType('bool'), false, 'false', 'false'],
    [simpleType('fp32'), Math.fround(0.1), '0.1', '0.1'],
    [fp64, NaN, 'NaN'],
    [fp64, -Infinity, '-Infinity'],
    [simpleType('date'), -1, '1969-12-31'],
    [timestamp(0), -1n, '1969-12-31 23:59:59'],
    [timestamp(9), -1n, '1969-12-31 23:59:59.999999999'],
    [timestamp(6), 253402300799999999n, '9999-12-31 23:59:59.999999'],
    [simpleType('binary'), Uint8Array.of(0, 255), '0x00ff'],
    [text, null, '', 'null'],
    [text, '', '""', '""'],
    [text, 'a,"b"\n', '"a,""b""\n"', String.raw`"a,\"b\"\n"`],
    [list, [-15n, null], '"[-1.5,null]"', '[-1.5,null]'],
    [map, [['k', []]], '"[{""key"":""k"",""value"":[]}]"', '[{"key":"k","value":[]}]'],
  ];
  it.each(cases.map(([type, value, csv, json = `"${csv}"`]) => ({ type, value, csv, json })))(
    'spells $json exactly',
    async ({ type, value, csv, json }) => {
      const stream = streamOf(fieldsOf(['x', type]), [[value]]);
      expect(await written(writeCsv, stream)).toBe(`x\n${csv}\n`);
      expect(await written(writeJsonLines, stream)).toBe(`{"x":${json}}\n`);
    },
  );

  it('keeps every column of a repeated name in JSON', async () => {
    const stream = streamOf(fieldsOf(['a', i64], ['a', text], ['a_2', fp64]), [[1n, 'x', 0.5]]);
    expect(await written(writeJsonLines, stream)).toBe('{"a":1,"a_3":"x","a_2":0.5}\n');
  });

  it('shows the header of an empty result', async () => {
    const stream = streamOf(fieldsOf(['a,b', i64], ['c', text]));
    expect(await written(writeCsv, stream)).toBe('"a,b",c\n');
    expect(await written(writeTable, stream)).toBe('a,b | c\n----+--\n(0 rows)\n');
    expect(await written(writeJsonLines, stream)).toBe('');
  });

  it('writes every row of large and sliced batches', async () => {
    const rows = Array.from({ length: 2500 }, (_, i) => [BigInt(i)]);
    const { schema, batches } = streamOf(fieldsOf(['n', i64]), rows, []);
    const csv = await written(writeCsv, { schema, batches: [batches[0].slice(3), batches[1]] });
    expect(csv).toBe(`n\n${rows.slice(3).join('\n')}\n`);
  });
});

describe('writeTable', () => {
  it('aligns by display width, with numbers to the right', async () => {
    const stream = streamOf(fieldsOf(['name', text], ['n', i64]), [['水車場', 5n]], [['e\u0301', null]]);
    expect((await written(writeTable, stream)).split('\n')).toEqual([
      'name   |    n',
      '-------+-----',
      '水車場 |    5',
      'e\u0301      | NULL',
      '(2 rows)',
      '',
    ]);
  });

  it('escapes what could drive a terminal, in names too', async () => {
    const stream = streamOf(fieldsOf(['\x07', text]), [['\x1b[2J\r\n\x9b\u202e']]);
    const [header, , row] = (await written(writeTable, stream)).split('\n');
    expect([header, row]).toEqual(['\\u0007', '\\u001b[2J\\r\\n\\u009b\\u202e']);
  });

  it('never cuts a value that is wider than its column', async () => {
    const long = 'x'.repeat(300);
    const stream = streamOf(fieldsOf(['t', text], ['n', i64]), Array(1000).fill(['a', 1n]), [[long, 22n]]);
    expect(await written(writeTable, stream)).toMatch(new RegExp(`^t \\| n\n.*\na \\| 1\n${long} \\| 22\n`, 's'));
  });
});

describe.each(['stream', 'file'] as const)('writeArrow, %s layout', (layout) => {
  const fields = fieldsOf(['a', decimalType(20, 2, true)], ['b', text], ['c', timestamp(9)]);

  it.each([0, 2])('is read back with %i batches', async (count) => {
    const batches = Array.from({ length: count }, (_, i) => [[-7n, `row ${i}`, null]]);
    const reader = RecordBatchReader.from(
      Buffer.concat(await collect(writeArrow(streamOf(fields, ...batches), layout))),
    );
    const { schema } = reader.open();
    expect([reader.isFile(), schema.names]).toEqual([layout === 'file', ['a', 'b', 'c']]);
    expect(await collect(resultRows({ schema, batches: reader }, fields))).toEqual(batches);
  });

  it('refuses a batch of another schema', async () => {
    const { batches } = streamOf(fieldsOf(['a', i64]), [[1n]]);
    await expect(collect(writeArrow({ schema: schemaToArrow(fields), batches }, layout))).rejects.toThrow('schema');
  });
});

it.each([writeCsv, writeJsonLines, writeTable, (stream: BatchStream) => writeArrow(stream, 'stream')])(
  'writer %# reads only as far as it is asked, and then lets the source go',
  async (write) => {
    const { schema, batches } = streamOf(fieldsOf(['n', i64]), Array(1000).fill([1n]));
    const log: string[] = [];
    function* endless() {
      try {
        while (log.push('read')) yield batches[0];
      } finally {
        log.push('closed');
      }
    }
    const pieces = write({ schema, batches: endless() });
    await pieces.next();
    await pieces.return(undefined);
    expect(log).toEqual(['read', 'closed']);
  },
);

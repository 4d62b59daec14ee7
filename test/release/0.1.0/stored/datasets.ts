// The datasets that the release wrote: their rows, and the options of writing and of reading.
import { call, type DatasetInput, type Engine, field, type Flow, type WriteOptions } from 'millrace';
import type { Value } from 'millrace/ir';
import { range } from '../support/tables.js';
import { type Column, COLUMNS } from './columns.js';

export interface Dataset {
  readonly columns: readonly Column[];
  readonly write: Omit<WriteOptions, 'baseDir'>;
  readonly read?: Omit<DatasetInput, 'path'>;
}

type Encoding = Omit<WriteOptions, 'baseDir'>;

const ROW: Column = { name: 'row', type: 'i32', values: [0, 1, 2, 3, 4] };

const KEYS: readonly Column[] = [
  { name: 'city', type: 'string?', values: ['Oslo', 'a/b =é%', '_x', 'Oslo', '007'] },
  { name: 'year', type: 'i64?', values: [2024n, -1n, 2023n, 2024n, 2023n] },
  { name: 'day', type: 'date?', values: [19_753, 0, -1, 19_753, 19_753] },
];
const FLAG: Column = { name: 'flag', type: 'i64?', values: [1n, null, 1n, 1n, null] };
const PAYLOAD: readonly Column[] = [
  { name: 'note', type: 'string?', values: ['all good', 'late; wet', null, 'a,"b"', 'é'] },
  { name: 'price', type: 'fp64?', values: [1.5, -0.25, 1e21, null, 3] },
];

/** Enough rows for dictionaries, runs and compression to be used. */
const LONG: readonly Column[] = [
  { name: 'row', type: 'i32', value: (i: number): Value => i },
  { name: 'grain', type: 'string?', value: (i: number): Value => (i % 7 ? ['rye', 'oats', 'wheat'][i % 3] : null) },
  { name: 'run', type: 'i64?', value: (i: number): Value => (i < 300 ? null : BigInt(i >> 8)) },
].map(({ name, type, value }) => ({ name, type, values: Array.from({ length: 1000 }, (_, i) => value(i)) }));

const PARQUET: Record<string, Encoding> = {
  'parquet-snappy': { parquet: { compression: 'snappy' } },
  'parquet-gzip': { parquet: { compression: 'gzip' } },
  'parquet-none': { parquet: { compression: 'none' } },
};
const ENCODINGS: Record<string, Encoding> = {
  ...PARQUET,
  'arrow-file': { format: 'arrow', arrow: { layout: 'file' } },
  'arrow-stream': { format: 'arrow', arrow: { layout: 'stream' } },
  csv: { format: 'csv' },
  'csv-bare': { format: 'csv', csv: { delimiter: '\t', header: false } },
};

function everyType(encoding: Encoding): Dataset {
  const columns = [ROW, ...COLUMNS];
  const schema = Object.fromEntries(columns.map(({ name, type }) => [name, type]));
  const read = encoding.format === 'csv' ? { schema, csv: { header: encoding.csv?.header } } : undefined;
  return { columns, write: { ...encoding, maxRowsPerGroup: 3 }, read };
}

function partitioned(format: WriteOptions['format'], flavor: 'hive' | 'directory'): Dataset {
  // Only Hive's folders can say null.
  const keys = flavor === 'hive' ? [...KEYS, FLAG] : KEYS;
  const partitioning = { flavor, keys: keys.map(({ name }) => name) };
  // CSV holds no types, and whole numbers are read as i64.
  const row: Column = { ...ROW, type: 'i64', values: ROW.values.map((value) => BigInt(value as number)) };
  const columns = [row, ...PAYLOAD, ...keys];
  return { columns, write: { format, partitioning }, read: flavor === 'hive' ? undefined : { partitioning } };
}

/** By folder. */
export const DATASETS: Readonly<Record<string, Dataset>> = Object.fromEntries([
  ...Object.entries(ENCODINGS).map(([name, encoding]) => [`types/${name}`, everyType(encoding)]),
  ...Object.entries(PARQUET).map(([name, encoding]) => [
    `long/${name}`,
    { columns: LONG, write: { ...encoding, maxRowsPerFile: 600, maxRowsPerGroup: 400 } },
  ]),
  ...(['parquet', 'arrow', 'csv'] as const).flatMap((format) =>
    (['hive', 'directory'] as const).map((flavor) => [`${flavor}/${format}`, partitioned(format, flavor)]),
  ),
]);

let made = 0;

/** A flow of these columns. A user's function gives each, as only that can give a value of any type. */
export function flowOf(engine: Engine, columns: readonly Column[]): Flow {
  const selected = columns.map(({ name, type, values }) => {
    const source = `column_${made++}`;
    engine.registerFunction({ name: source, args: ['i32'], returns: type, apply: (row) => values[row] as never });
    return { [name]: call(source, field('n')) };
  });
  return engine.from(range(0, columns[0].values.length)).select(...selected);
}

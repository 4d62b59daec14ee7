import * as duck from '@duckdb/node-api';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { FileSystem } from '../../../src/io/file-system.js';
import type { OpenRequest } from '../../../src/io/format/file-format.js';
import { openParquetFile } from '../../../src/io/parquet/parquet-table.js';
import { parquetSplitReader } from '../../../src/io/parquet/read-split.js';
import { LAYOUT_WIDTH, layoutOf } from '../../../src/ir/chunk.js';
import type { Bounds } from '../../../src/ir/guarantee.js';
import type { DeferredSplit, Split } from '../../../src/ir/table.js';
import { type DataType, powerOfTen } from '../../../src/ir/types.js';
import { compareValues, type Value } from '../../../src/ir/values.js';
import { rowsOfChunk } from '../../../src/ir/vector-values.js';
import { localFiles } from '../../../src/node/local-files.js';

export const signal = new AbortController().signal;

/** A temporary folder and a DuckDB connection, for the length of a test file. */
export async function workbench() {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-parquet-'));
  const instance = await duck.DuckDBInstance.create(':memory:', {
    threads: '1',
    autoinstall_known_extensions: 'false',
  });
  const connection = await instance.connect();
  afterAll(() => {
    connection.closeSync();
    instance.closeSync();
    rmSync(folder, { recursive: true });
  });
  return {
    folder,
    async write(name: string, query: string, options = '') {
      const path = join(folder, name);
      await connection.run(`COPY (${query}) TO '${path}' (FORMAT parquet${options && `, ${options}`})`);
      return path;
    },
    /** DuckDB's reading of some columns, as values of `types`. */
    async expected(path: string, selected: readonly number[], types: readonly DataType[]) {
      const columns = selected.map((index) => `#${index + 1}`).join();
      const result = await connection.runAndReadAll(`SELECT ${columns} FROM read_parquet('${path}')`);
      return result.getRows().map((row) => row.map((value, index) => fromDuck(value, types[index])));
    },
  };
}

type Request = Partial<OpenRequest<object>>;

export const open = (path: string, request: Request = {}) =>
  openParquetFile(path, { files: localFiles, options: {}, ...request });

export async function chunksOf(split: Split, files: FileSystem = localFiles) {
  const chunks = [];
  const descriptor = structuredClone((split as DeferredSplit).descriptor);
  for await (const chunk of parquetSplitReader(files)(descriptor)) chunks.push(chunk);
  return chunks;
}

/** `broken` is the first value, if any, that lies outside its split's guarantee. */
export async function readRows(path: string, selected?: readonly number[], request: Request = {}) {
  const table = await open(path, request);
  const indices = selected ?? table.fields.map((_, index) => index);
  const types = indices.map((index) => table.fields[index].type);
  await table.prepare!(indices, signal);
  indices.forEach((index) => table.statistics!(index));
  const batches: Value[][][] = [];
  const bounds: (Bounds | undefined)[][] = [];
  let broken: { bounds: Bounds; value: Value } | undefined;
  for await (const split of table.scan(indices, signal, { fields: indices, excludes: () => false })) {
    const own = indices.map((field) => split.guarantee!.bounds!.get(field));
    bounds.push(own);
    for (const chunk of await chunksOf(split, request.files)) {
      for (const [index, { values, offsets }] of chunk.vectors.entries()) {
        const width = LAYOUT_WIDTH[layoutOf(types[index])];
        if (!offsets && values.byteOffset % Math.min(width, 8) !== 0) throw new Error('misaligned vector');
      }
      const rows = rowsOfChunk(chunk, types);
      for (const [index, bounds] of own.entries()) {
        const row = bounds && rows.find((row) => !isWithin(row[index], bounds));
        if (row) broken ??= { bounds, value: row[index] };
      }
      batches.push(rows);
    }
  }
  return { table, types, batches, rows: batches.flat(), bounds, broken };
}

function isWithin(value: Value, { min, max, hasNulls, hasValues, hasNaN }: Bounds) {
  if (value === null) return hasNulls !== false;
  if (hasValues === false) return false;
  if (Number.isNaN(value)) return hasNaN !== false;
  return (min === undefined || compareValues(min, value) <= 0) && (max === undefined || compareValues(value, max) <= 0);
}

/** One file in memory, which counts its open handles and the bytes read. */
export function memoryFile(bytes: Uint8Array) {
  const usage = { open: 0, reads: 0, bytesRead: 0 };
  const files: FileSystem = {
    kindOf: () => Promise.resolve('file'),
    list: () => Promise.resolve([]),
    open() {
      usage.open++;
      return Promise.resolve({
        byteLength: bytes.length,
        slice(start, end) {
          usage.reads++;
          usage.bytesRead += end - start;
          return Promise.resolve(bytes.subarray(start, end));
        },
        close: () => Promise.resolve(void usage.open--),
      });
    },
  };
  return { files, usage };
}

function fromDuck(value: duck.DuckDBValue, type: DataType): Value {
  if (value === null || typeof value !== 'object') return value;
  if (type.kind === 'list') return (value as duck.DuckDBListValue).items.map((item) => fromDuck(item, type.element));
  if (type.kind === 'struct') {
    return type.fields.map((field) => fromDuck((value as duck.DuckDBStructValue).entries[field.name], field.type));
  }
  if (type.kind === 'map') {
    const { entries } = value as duck.DuckDBMapValue;
    return entries.map((entry) => [fromDuck(entry.key, type.key), fromDuck(entry.value, type.value)]);
  }
  if (value instanceof duck.DuckDBDecimalValue) return value.value;
  if (value instanceof duck.DuckDBDateValue) return value.days;
  if (value instanceof duck.DuckDBBlobValue) return new Uint8Array(value.bytes);
  if (value instanceof duck.DuckDBUUIDValue)
    return new Uint8Array(Buffer.from(String(value).replaceAll('-', ''), 'hex'));
  if (value instanceof duck.DuckDBIntervalValue) {
    return [value.months, BigInt(value.days) * 86_400_000n + value.micros / 1000n];
  }
  const { micros, nanos } = value as { micros?: bigint; nanos?: bigint };
  return ((nanos ?? micros! * 1000n) * powerOfTen((type as { precision: number }).precision)) / powerOfTen(9);
}

/** The first row that differs. Far faster than a deep comparison of all rows, and as strict. */
export function firstDifference(actual: readonly Value[][], expected: readonly Value[][]) {
  const same = (a: Value | undefined, b: Value | undefined): boolean =>
    a && b && typeof a === 'object' && typeof b === 'object'
      ? a.length === b.length && Array.from<Value>(a).every((part, index) => same(part, b[index]))
      : Object.is(a, b);
  for (let row = 0; row < Math.max(actual.length, expected.length); row++) {
    if (!same(actual[row], expected[row])) return { row, actual: actual[row], expected: expected[row] };
  }
  return undefined;
}

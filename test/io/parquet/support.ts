import * as duck from '@duckdb/node-api';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import type { FileSystem } from '../../../src/io/file-system.js';
import { openParquetTable } from '../../../src/io/parquet/parquet-table.js';
import { parquetSplitReader } from '../../../src/io/parquet/read-split.js';
import { LAYOUT_WIDTH, layoutOf } from '../../../src/ir/chunk.js';
import type { DeferredSplit } from '../../../src/ir/table.js';
import { type DataType, powerOfTen } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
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

export async function readRows(path: string, selected?: readonly number[], files: FileSystem = localFiles) {
  const table = await openParquetTable('t', path, files);
  const indices = selected ?? table.fields.map((_, index) => index);
  const types = indices.map((index) => table.fields[index].type);
  await table.prepare!(indices, signal);
  indices.forEach((index) => table.statistics!(index));
  const rows: Value[][][] = [];
  for await (const split of table.scan(indices, signal)) {
    for await (const chunk of parquetSplitReader(files)(structuredClone((split as DeferredSplit).descriptor))) {
      for (const [index, { values, offsets }] of chunk.vectors.entries()) {
        const width = LAYOUT_WIDTH[layoutOf(types[index])];
        if (!offsets && values.byteOffset % Math.min(width, 8) !== 0) throw new Error('misaligned vector');
      }
      rows.push(rowsOfChunk(chunk, types));
    }
  }
  return { table, types, rows: rows.flat() };
}

/** One file in memory, which counts its open handles and the bytes read. */
export function memoryFile(bytes: Uint8Array) {
  const usage = { open: 0, bytesRead: 0 };
  const files: FileSystem = {
    kindOf: () => Promise.resolve('file'),
    list: () => Promise.resolve([]),
    open() {
      usage.open++;
      return Promise.resolve({
        byteLength: bytes.length,
        slice(start, end) {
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

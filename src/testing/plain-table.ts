import type { Chunk } from '../ir/chunk.js';
import type { Table } from '../ir/table.js';
import { compareValues, valueKey } from '../ir/values.js';
import { chunkFromRows } from '../ir/vector-values.js';
import type { TableData } from './arbitraries/table-data.js';

/** A table in its types' own layouts. Stored data has statistics, and streamed data none. */
export function plainTable(data: TableData): Table {
  const { name, fields, rows, storage } = data;
  const table: Table = {
    name,
    fields,
    scan: (selected) =>
      chunksOf(data).map(({ rowCount, vectors }) => ({
        kind: 'chunk',
        chunk: { rowCount, vectors: selected.map((field) => vectors[field]) },
      })),
  };
  if (storage === 'stream') return table;
  return {
    ...table,
    rowCount: rows.length,
    statistics: (field) => {
      const values = rows.flatMap((row) => (row[field] === null ? [] : [row[field]])).sort(compareValues);
      const distinctCount = new Set(values.map(valueKey)).size;
      return { min: values[0], max: values.at(-1), nullCount: rows.length - values.length, distinctCount };
    },
  };
}

export function chunksOf(data: TableData): Chunk[] {
  const types = data.fields.map(({ type }) => type);
  return batchBounds(data).map(([start, end]) => chunkFromRows(data.rows.slice(start, end), types));
}

export function batchBounds({ rows, batchSizes }: TableData): [start: number, end: number][] {
  const bounds: [number, number][] = [];
  for (let start = 0; start < rows.length; start = bounds[bounds.length - 1][1]) {
    bounds.push([start, Math.min(start + batchSizes[bounds.length % batchSizes.length], rows.length)]);
  }
  return bounds;
}

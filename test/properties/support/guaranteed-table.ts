import type { Bounds } from '../../../src/ir/guarantee.js';
import type { Table } from '../../../src/ir/table.js';
import { compareValues, type Value } from '../../../src/ir/values.js';
import type { TableData } from '../../../src/testing/arbitraries/table-data.js';
import { batchBounds, chunksOf } from '../../../src/testing/plain-table.js';

/** The tightest bounds of some values. */
export function boundsOf(values: readonly Value[]): Bounds {
  const sorted = values.filter((value) => value !== null && !Number.isNaN(value)).sort(compareValues);
  return {
    min: sorted[0],
    max: sorted.at(-1),
    hasNulls: values.includes(null),
    hasValues: values.some((value) => value !== null),
    hasNaN: values.includes(NaN),
  };
}

/** A table whose every batch says all that bounds can say of it. */
export function guaranteedTable(data: TableData): Table {
  const { name, fields, rows } = data;
  const guarantees = batchBounds(data).map(([start, end]) => ({
    bounds: new Map(fields.map((_, i) => [i, boundsOf(rows.slice(start, end).map((row) => row[i]))])),
  }));
  const scan = (selected: readonly number[]) =>
    chunksOf(data).map(({ rowCount, vectors }, i) => ({
      kind: 'chunk' as const,
      chunk: { rowCount, vectors: selected.map((field) => vectors[field]) },
      guarantee: guarantees[i],
    }));
  return { name, fields, givesGuarantees: true, scan };
}

import type { Table } from '../../../src/ir/table.js';
import { textDictionary } from '../../../src/ir/text-dictionary.js';
import { isText } from '../../../src/ir/types.js';
import { vectorFromValues } from '../../../src/ir/vector-values.js';
import type { TableData } from '../../../src/testing/arbitraries/table-data.js';
import { batchBounds, chunksOf, plainTable } from '../../../src/testing/plain-table.js';

/** Of four batches, two share a dictionary for each text column, one has another, and one has none. */
export function dictionaryTable(data: TableData): Table {
  const { fields, rows } = data;
  const dictionaries = fields.map(({ type }, field) => {
    const entries = isText(type) ? [...new Set(rows.map((row) => row[field] ?? ''))] : [];
    return [entries, entries.toReversed()].map((entries) => {
      const { values, offsets } = vectorFromValues(entries, type);
      return { entries, dictionary: entries.length > 0 ? textDictionary(values, offsets) : undefined };
    });
  });
  const bounds = batchBounds(data);
  const coded = (vector, field, batch) => {
    const { entries, dictionary } = dictionaries[field][[0, 0, 1][batch % 4]] ?? {};
    if (!dictionary) return vector;
    const codes = Uint16Array.from(rows.slice(...bounds[batch]), (row) => Math.max(0, entries.indexOf(row[field])));
    return { validity: vector.validity, values: new Uint8Array(codes.buffer), dictionary };
  };
  return {
    ...plainTable(data),
    encoding: (field) =>
      isText(fields[field].type) ? { layout: 'bytes', hasNulls: true, carriesDictionary: true } : undefined,
    scan: (selected) =>
      chunksOf(data).map(({ rowCount, vectors }, batch) => ({
        kind: 'chunk',
        chunk: { rowCount, vectors: selected.map((field) => coded(vectors[field], field, batch)) },
      })),
  };
}

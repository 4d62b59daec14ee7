import * as arrow from 'apache-arrow';
import { formatRow } from '../engine/tools/verify/find-difference.js';
import type { Tuple } from '../interpreter/scope.js';
import { fieldsFromArrow, schemaToArrow } from '../io/arrow/arrow-types.js';
import { chunkFromBatch } from '../io/arrow/from-arrow.js';
import { batchFromChunk } from '../io/arrow/to-arrow.js';
import type { Chunk } from '../ir/chunk.js';
import { escapeControls } from '../ir/escape-controls.js';
import { type Field, formatType } from '../ir/types.js';
import { chunkFromRows, rowsOfChunk } from '../ir/vector-values.js';

export function isArrowTable(value: unknown): value is arrow.Table {
  const table = value as Partial<arrow.Table> | null | undefined;
  return Array.isArray(table?.schema?.fields) && Array.isArray(table.batches);
}

export function tableFromChunks(chunks: readonly Chunk[], fields: readonly Field[]): arrow.Table {
  const schema = schemaToArrow(fields);
  return new arrow.Table(
    schema,
    chunks.map((chunk) => batchFromChunk(chunk, fields, schema)),
  );
}

export function tableFromRows(rows: readonly Tuple[], fields: readonly Field[]): arrow.Table {
  return tableFromChunks(
    [
      chunkFromRows(
        rows,
        fields.map(({ type }) => type),
      ),
    ],
    fields,
  );
}

/** Fields that are not `wanted` are null, and need not be of a type that can be read. */
export function rowsFromTable(table: arrow.Table, name: string, wanted?: ReadonlySet<number>): Tuple[] {
  const fields = fieldsFromArrow(table.schema);
  const selected = [...(wanted ?? fields.keys())];
  const types = selected.map((field) => fields[field].type);
  const positions = fields.map((_, field) => selected.indexOf(field));
  return table.batches
    .filter((batch) => batch.numRows > 0)
    .flatMap((batch) => rowsOfChunk(chunkFromBatch(batch, fields, selected, name), types))
    .map((row) => positions.map((at) => row[at] ?? null));
}

export function formatRows(title: string, fields: readonly Field[], rows: readonly Tuple[]): string {
  const schema = fields.map(({ name, type }) => `${escapeControls(name)} ${formatType(type)}`).join(', ');
  const lines = rows.length === 0 ? ['no rows'] : rows.map((row) => formatRow(row, fields));
  return [`${title} (${schema})`, ...lines.map((line) => `  ${line}`)].join('\n');
}

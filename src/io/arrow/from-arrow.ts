import * as arrow from 'apache-arrow';
import { type Chunk, type Vector } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import { type Field, formatType, sameType, withNullable } from '../../ir/types.js';
import { typeFromArrow, UNREADABLE } from './arrow-types.js';
import { codedVectorFromData, vectorFromData } from './vector-from-data.js';

/**
 * The `selected` columns of a batch, validated, and sharing its buffers where the layouts agree. The batch must have
 * the names and types of `fields`, though it may store them differently: as a dictionary, say, or with wide offsets.
 */
export function chunkFromBatch(
  batch: arrow.RecordBatch,
  fields: readonly Field[],
  selected: readonly number[],
  table: string,
  keepsDictionary: (field: number) => boolean = () => false,
): Chunk {
  checkSchema(batch, fields, table);
  const vectors = selected.map((index) => {
    try {
      return readColumn(batch, index, fields[index], keepsDictionary(index));
    } catch (error) {
      throw placed(error, columnPlace(table, fields[index].name));
    }
  });
  return { rowCount: batch.numRows, vectors };
}

function readColumn(batch: arrow.RecordBatch, index: number, { type }: Field, keepsDictionary: boolean): Vector {
  const data = batch.data.children[index];
  if (!typeFromArrow(data.type)) {
    throw new MillraceError('unsupported', `the Arrow type ${String(data.type)} cannot be read`);
  }
  if (data.length !== batch.numRows) {
    throw new MillraceError('invalid_data', 'a column and its batch differ in length', {
      found: `${data.length} rows`,
      expected: `${batch.numRows}`,
    });
  }
  return (keepsDictionary ? codedVectorFromData : vectorFromData)(data, type);
}

function checkSchema(batch: arrow.RecordBatch, fields: readonly Field[], table: string): void {
  const actual = (batch as Partial<arrow.RecordBatch> | null)?.schema?.fields;
  if (!actual || !batch.data?.children) {
    throw new MillraceError('invalid_data', 'a batch is not an Arrow RecordBatch', { place: `table "${table}"` });
  }
  const mismatch = (column: string, found: string, expected: string): MillraceError =>
    new MillraceError('invalid_data', "a batch does not match its table's schema", {
      place: columnPlace(table, column),
      found,
      expected,
    });
  for (const [index, { name, type }] of fields.entries()) {
    if (index >= actual.length) throw mismatch(name, 'no such column', `${fields.length} columns`);
    if (actual[index].name !== name) throw mismatch(name, `column "${actual[index].name}"`, `"${name}"`);
    // The data's own type counts: Arrow JS mixes up the schema's types where names repeat.
    const stored = batch.data.children[index].type;
    if (stored.typeId === arrow.Type.Null) continue;
    if (!sameType(typeFromArrow(stored, actual[index].metadata) ?? UNREADABLE, type)) {
      throw mismatch(name, String(stored), formatType(withNullable(type, false)));
    }
  }
  if (actual.length > fields.length) {
    throw mismatch(actual[fields.length].name, 'an extra column', `${fields.length} columns`);
  }
}

function columnPlace(table: string, column: string): string {
  return `table "${table}", column "${column}"`;
}

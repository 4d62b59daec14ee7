import { fieldsFromArrow } from '../arrow/arrow-types.js';
import { type BatchStream, resultRows } from './result-rows.js';
import { valueJson } from './value-text.js';

/** One JSON object for each row. */
export async function* writeJsonLines(stream: BatchStream): AsyncGenerator<string> {
  const fields = fieldsFromArrow(stream.schema);
  const json = valueJson({ kind: 'struct', fields, nullable: false });
  for await (const rows of resultRows(stream, fields)) yield rows.map((row) => `${json(row)}\n`).join('');
}

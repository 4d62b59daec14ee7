import { fieldsFromArrow } from '../arrow/arrow-types.js';
import { csvLines, type CsvWriteOptions } from './csv-encoder.js';
import { type BatchStream, resultRows } from './result-rows.js';

/** CSV. The header waits for the first rows, so that a query that fails at once prints nothing. */
export async function* writeCsv(stream: BatchStream, options: CsvWriteOptions = {}): AsyncGenerator<string> {
  const fields = fieldsFromArrow(stream.schema);
  const lines = csvLines(fields, options);
  for await (const rows of resultRows(stream, fields)) yield lines(rows);
  const header = lines([]);
  if (header) yield header;
}

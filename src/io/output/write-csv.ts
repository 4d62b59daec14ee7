import { fieldsFromArrow } from '../arrow/arrow-types.js';
import { type BatchStream, resultRows } from './result-rows.js';
import { type FlatText, valueText } from './value-text.js';

/** CSV with a header. A null is an empty field, and the empty string is `""`. */
export async function* writeCsv(stream: BatchStream, flatText: FlatText): AsyncGenerator<string> {
  const fields = fieldsFromArrow(stream.schema);
  const texts = fields.map(({ type }) => valueText(type, flatText));
  // The header waits for the first rows, so that a query that fails at once prints nothing.
  let text = `${fields.map(({ name }) => quoted(name)).join()}\n`;
  for await (const rows of resultRows(stream, fields)) {
    for (const row of rows)
      text += `${row.map((value, i) => (value === null ? '' : quoted(texts[i](value)))).join()}\n`;
    yield text;
    text = '';
  }
  if (text) yield text;
}

function quoted(text: string): string {
  return text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

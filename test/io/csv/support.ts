import type { CsvReadOptions } from '../../../src/io/csv/csv-options.js';
import { csvStreamTable, openCsvFile } from '../../../src/io/csv/csv-table.js';
import { memoryFiles } from '../../../src/io/memory-files.js';
import { valueText } from '../../../src/io/output/value-text.js';
import type { Note } from '../../../src/ir/note.js';
import { parseType } from '../../../src/ir/parse-type.js';
import type { Table } from '../../../src/ir/table.js';
import { formatType } from '../../../src/ir/types.js';
import { rowsOfChunk } from '../../../src/ir/vector-values.js';

export const declare = (schema: Record<string, string>) =>
  Object.entries(schema).map(([name, type]) => ({ name, type: parseType(type) }));

export function open(content: string | Uint8Array, options: CsvReadOptions = {}, more = {}) {
  return openCsvFile('t.csv', { files: memoryFiles({ 't.csv': content }), options, ...more });
}

export function openStream(bytes: Uint8Array, size: number, options: CsvReadOptions = {}, more = {}) {
  async function* blocks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return csvStreamTable('t.csv', blocks(), { options, ...more });
}

export async function chunksOf(table: Table, selected = [...table.fields.keys()]) {
  const chunks = [];
  for await (const split of table.scan(selected, new AbortController().signal)) {
    if (split.kind === 'chunk') chunks.push(split.chunk);
  }
  return chunks;
}

export async function rowsOf(table: Table, selected = [...table.fields.keys()]) {
  const types = selected.map((i) => table.fields[i].type);
  return (await chunksOf(table, selected)).flatMap((chunk) => rowsOfChunk(chunk, types));
}

/** The columns as `name:type`, and then the rows as text. */
export async function read(content: string | Uint8Array, options: CsvReadOptions = {}, schema = {}) {
  const table = await open(content, options, { declared: declare(schema) });
  return [table.fields.map(({ name, type }) => `${name}:${formatType(type)}`), ...(await textsOf(table))];
}

/** As `read`, with the names and the rows apart, and with the notes. */
export async function readNoting(
  content: string | Uint8Array,
  options: CsvReadOptions = {},
  schema: Record<string, string> = {},
): Promise<{ names: string[]; rows: (string | null)[][]; notes: Note[] }> {
  const notes: Note[] = [];
  const table = await open(content, options, { declared: declare(schema), onNote: (note: Note) => notes.push(note) });
  return { names: table.fields.map(({ name }) => name), rows: await textsOf(table), notes };
}

async function textsOf(table: Table): Promise<(string | null)[][]> {
  const texts = table.fields.map(({ type }) => valueText(type));
  return (await rowsOf(table)).map((row) => row.map((value, i) => (value === null ? null : texts[i](value))));
}

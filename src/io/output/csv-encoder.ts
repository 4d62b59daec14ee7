import { MillraceError } from '../../ir/errors.js';
import { type Field, isText } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import type { FileEncoder } from '../format/file-format.js';
import { rowBlocks } from './result-rows.js';
import { type ValueText, valueText } from './value-text.js';

export interface CsvWriteOptions {
  /** One character. Default: a comma. */
  readonly delimiter?: string;
  /** Whether the first line names the columns. Default: true. */
  readonly header?: boolean;
  /**
   * Puts an apostrophe before text and column names that a spreadsheet would run as a formula: those that start with
   * a tab, a line break, or `=`, `+`, `-` or `@` after any spaces. Columns of other types stay as they are.
   * Default: false.
   */
  readonly escapeFormulas?: boolean;
}

/** Spreadsheets in East Asian locales also take the full-width signs. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** CSV in UTF-8. */
export function csvEncoder(fields: readonly Field[], options: CsvWriteOptions): FileEncoder {
  const lines = csvLines(fields, options);
  const encoder = new TextEncoder();
  return {
    async group(chunks): Promise<Uint8Array[]> {
      return chunks.flatMap((chunk) => Array.from(rowBlocks(chunk, fields), (rows) => encoder.encode(lines(rows))));
    },
    async finish(): Promise<Uint8Array[]> {
      const header = lines([]);
      return header ? [encoder.encode(header)] : [];
    },
  };
}

/** Spells rows, after the header on the first call. A null is an empty field, and the empty string is `""`. */
export function csvLines(
  fields: readonly Field[],
  { delimiter = ',', header = true, escapeFormulas = false }: CsvWriteOptions,
): (rows: readonly (readonly Value[])[]) => string {
  if (typeof delimiter !== 'string' || !/^[^"\r\n]$/u.test(delimiter)) {
    throw new MillraceError('invalid_plan', 'the CSV delimiter cannot be used', {
      found: JSON.stringify(delimiter),
      expected: 'one character other than a double quote or a line break',
    });
  }
  const own = `\\u{${delimiter.codePointAt(0)!.toString(16)}}`;
  // A file of one column does not show its delimiter, so a reader could take any of the usual ones for it.
  const others = fields.length === 1 ? ',;|\\t' : '';
  // Readers drop a byte-order mark that starts the file.
  const needsQuotes = new RegExp(`^$|^\ufeff|["\\r\\n${own}${others}]`, 'u');
  const cell = (text: string): string => (needsQuotes.test(text) ? quoted(text) : text);
  const textCell = escapeFormulas ? (text: string): string => inertCell(text) ?? cell(text) : cell;
  const cells = fields.map(({ type }): ValueText => {
    const spell = valueText(type);
    const enclose = isText(type) ? textCell : cell;
    return (value) => (value === null ? '' : enclose(spell(value)));
  });

  let pending = header ? `${fields.map(({ name }) => textCell(name)).join(delimiter)}\n` : '';
  return (rows) => {
    let text = pending;
    pending = '';
    for (const row of rows) text += `${row.map((value, i) => cells[i](value)).join(delimiter)}\n`;
    return text;
  };
}

function inertCell(text: string): string | undefined {
  if (FORMULA.test(text)) return quoted(`'${text}`);
  // A spreadsheet may split at more separators than ours, and so start a cell in the middle of bare text.
  return /[,;\t]/.test(text) ? quoted(text) : undefined;
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

import stringWidth from 'string-width';
import { escapeControls } from '../../ir/escape-controls.js';
import { isNumeric } from '../../ir/types.js';
import { fieldsFromArrow } from '../arrow/arrow-types.js';
import { type BatchStream, resultRows } from './result-rows.js';
import { valueText } from './value-text.js';

/** How many rows are held back to find the columns' widths. */
const MEASURED_ROWS = 1000;
/** A longer value is shown whole, but does not make every other row as long. */
const MAX_WIDTH = 200;

interface Cell {
  readonly text: string;
  readonly width: number;
}

/** An aligned table for a terminal, ending with the row count. A late wide value widens its column from there on. */
export async function* writeTable(stream: BatchStream): AsyncGenerator<string> {
  const fields = fieldsFromArrow(stream.schema);
  const texts = fields.map(({ type }) => valueText(type));
  const alignRight = fields.map(({ type }) => isNumeric(type));
  const widths = fields.map(() => 1);

  const cell = (raw: string, column: number): Cell => {
    const text = escapeControls(raw);
    const width = stringWidth(text);
    if (width <= MAX_WIDTH) widths[column] = Math.max(widths[column], width);
    return { text, width };
  };
  const pad = ({ text, width }: Cell, column: number): string => {
    const gap = ' '.repeat(Math.max(0, widths[column] - width));
    return alignRight[column] ? gap + text : column === fields.length - 1 ? text : text + gap;
  };
  const line = (cells: readonly Cell[]): string => `${cells.map(pad).join(' | ')}\n`;

  let header: Cell[] | undefined = fields.map(({ name }, column) => cell(name, column));
  const held: Cell[][] = [];
  const flush = (): string => {
    const top = header ? `${line(header)}${widths.map((width) => '-'.repeat(width)).join('-+-')}\n` : '';
    header = undefined;
    return top + held.splice(0).map(line).join('');
  };

  let count = 0;
  for await (const rows of resultRows(stream, fields)) {
    for (const row of rows) held.push(row.map((value, i) => cell(value === null ? 'NULL' : texts[i](value), i)));
    count += rows.length;
    if (count >= MEASURED_ROWS) yield flush();
  }
  yield `${flush()}(${count} ${count === 1 ? 'row' : 'rows'})\n`;
}

import type { Table } from 'apache-arrow';
import { fieldsFromArrow } from '../io/arrow/arrow-types.js';
import { type Format, formatResult } from '../io/output/format-result.js';
import { resultRows } from '../io/output/result-rows.js';
import { valueText } from '../io/output/value-text.js';
import { formatType, isNumeric } from '../ir/types.js';
import type { Value } from '../ir/values.js';
import { button, count, download, element, note, toolbar } from './dom.js';

const SHOWN_ROWS = 500;

const DOWNLOADS: readonly (readonly [Format, string])[] = [
  ['csv', 'CSV'],
  ['parquet', 'Parquet'],
  ['arrow', 'Arrow'],
  ['jsonl', 'JSON lines'],
];

/** The first rows, and buttons that save all of them. */
export async function resultView(result: Table, onError: (error: unknown) => void): Promise<Node[]> {
  const fields = fieldsFromArrow(result.schema);
  const texts = fields.map(({ type }) => valueText(type));
  const classes = fields.map(({ type }) => (isNumeric(type) ? 'number' : ''));
  const cell = (value: Value, i: number): HTMLElement =>
    element(
      'td',
      { className: value === null ? `${classes[i]} null` : classes[i] },
      value === null ? 'null' : texts[i](value),
    );
  const headings = fields.map(({ name, type }, i) =>
    element('th', { className: classes[i], scope: 'col' }, name, element('small', {}, formatType(type))),
  );
  const body = element('tbody');
  for await (const rows of resultRows(result.slice(0, SHOWN_ROWS), fields)) {
    body.append(...rows.map((row) => element('tr', {}, ...row.map(cell))));
  }
  const extent = result.numRows > SHOWN_ROWS ? `The first ${SHOWN_ROWS} of ` : '';
  const buttons = DOWNLOADS.map(([format, label]) => button(label, () => save(result, format).catch(onError)));
  return [
    toolbar(note(`${extent}${count(result.numRows, 'row')}. Download as`), ...buttons),
    element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body),
  ];
}

async function save(result: Table, format: Format): Promise<void> {
  const output = `result.${format}`;
  const pieces: (string | Uint8Array)[] = [];
  for await (const piece of await formatResult(result, { format, output })) pieces.push(piece);
  download(output, pieces);
}

import type { Note, NotedRow } from '../../ir/note.js';
import { excerpt } from './cell-text.js';
import type { CsvReadOptions, ExtraRowKind } from './csv-options.js';

type RowKind = ExtraRowKind | 'empty' | 'bad';

export const EXTRA_ROW_NAMES: Readonly<Record<ExtraRowKind, string>> = {
  total: 'a total',
  units: 'units',
  header: 'another header',
  footer: 'a footer',
};

const ROWS_KEPT = 100;
const TEXT_KEPT = 1000;
const ROWS_SHOWN = 3;

/** Counts the rows of one scan that are not plain data, and keeps the first of each kind. */
export class RowLog {
  private readonly tallies = new Map<RowKind, { count: number; readonly rows: NotedRow[] }>();

  constructor(
    private readonly file: string,
    private readonly options: CsvReadOptions,
  ) {}

  add(kind: RowKind, row: NotedRow): void {
    let tally = this.tallies.get(kind);
    if (!tally) this.tallies.set(kind, (tally = { count: 0, rows: [] }));
    if (++tally.count <= ROWS_KEPT) tally.rows.push(shortened(row));
  }

  addBad(row: Required<NotedRow>): void {
    this.add('bad', row);
    this.options.onBadRow?.({ file: this.file, ...row });
  }

  /** `isWhole` is whether the scan came to its end. */
  notes(isWhole: boolean): Note[] {
    return [...this.tallies].map(([kind, { count, rows }]) => {
      const message = this.describe(kind, count, listRows(rows, count));
      const caveat = isWhole ? '' : 'before the scan stopped, ';
      return { topic: `csv_${kind}_rows`, message: caveat + message, place: this.file, count, rows };
    });
  }

  private describe(kind: RowKind, count: number, list: string): string {
    if (kind === 'bad') return `set aside ${counted(count, 'bad row')}: ${list}`;
    if (kind === 'empty') {
      return `skipped ${counted(count, 'empty row')}: ${list}; the CSV option keepEmptyRows reads a row of delimiters as nulls`;
    }
    const rows = `${counted(count, 'row')} that ${count === 1 ? 'looks' : 'look'} like ${EXTRA_ROW_NAMES[kind]}`;
    if (this.options.dropRows?.includes(kind)) return `dropped ${rows}: ${list}`;
    return `read as data ${rows}: ${list}; the CSV option dropRows drops such rows with "${kind}"`;
  }
}

/** The first few of `count` rows, for a message. */
export function listRows(rows: readonly NotedRow[], count: number): string {
  const shown = rows
    .slice(0, ROWS_SHOWN)
    .map(({ line, text, reason }) => `line ${line}${text && ` ${excerpt(text)}`}${reason ? ` (${reason})` : ''}`);
  return shown.join(', ') + (count > shown.length ? ` and ${count - shown.length} more` : '');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A slice of a string would keep all of it in memory. */
export function shortened(row: NotedRow): NotedRow {
  return row.text.length > TEXT_KEPT ? { ...row, text: [...row.text.slice(0, TEXT_KEPT), '...'].join('') } : row;
}

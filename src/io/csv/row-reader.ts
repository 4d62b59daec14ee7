import { MillraceError } from '../../ir/errors.js';
import type { NotedRow } from '../../ir/note.js';
import { anyText } from './charset.js';
import type { CsvReadOptions, ExtraRowKind } from './csv-options.js';
import { ExtraRows } from './extra-rows.js';
import type { FileLayout } from './find-layout.js';
import { EXTRA_ROW_NAMES, type RowLog } from './row-log.js';
import { type Row, rowOf } from './sample.js';
import { Tokenizer } from './tokenizer.js';

interface Extent {
  /** The positions between which rows must start. Default: all of the text. */
  readonly first?: number;
  readonly last?: number;
  /** Whether the text stops before the file does. */
  readonly isCutOff?: boolean;
  /** Told of each row between those positions that is not plain data. */
  readonly log?: RowLog;
}

/** Closing totals and footers are looked for in so much of the text's end. */
const END_BYTES = 1 << 12;

/** Gives a file's rows of data, in one pass. Every other row is logged, or is an error. */
export class RowReader {
  readonly row: Tokenizer;
  readonly skipsBadRows: boolean;
  private readonly extras: ExtraRows;
  private readonly nullTexts: readonly Uint8Array[];
  private readonly keepsEmptyRows: boolean;
  private readonly first: number;
  private readonly last: number;
  private readonly log?: RowLog;
  private isAtHeader: boolean;
  private followsEmptyRow = false;
  /** Blank lines that end the file are not worth a note. */
  private lastFilledLine = Infinity;
  /** The current row, if it is read as data and does not look like it. */
  private extra?: { readonly kind: ExtraRowKind; readonly row: NotedRow };

  constructor(
    name: string,
    private readonly layout: FileLayout,
    private readonly options: CsvReadOptions,
    { first = -Infinity, last = Infinity, isCutOff, log }: Extent,
  ) {
    const { columns, hasHeader, dialect } = layout;
    const { nullText = '', keepEmptyRows, badRows } = options;
    this.row = new Tokenizer(name, dialect, isCutOff ? 0 : END_BYTES);
    this.skipsBadRows = badRows === 'skip';
    this.extras = new ExtraRows(layout);
    this.nullTexts = [nullText].flat().map((text) => new TextEncoder().encode(text));
    this.keepsEmptyRows =
      keepEmptyRows ?? (!hasHeader || (columns.length === 1 && columns[0].type?.nullable !== false));
    this.isAtHeader = hasHeader;
    [this.first, this.last, this.log] = [first, last, log];
  }

  push(block: Uint8Array): void {
    this.row.push(block);
  }

  end(): void {
    this.row.end();
    const rest = this.row.rest();
    const rows: Row[] = [];
    try {
      while (nextOrBroken(rest)) if (!rest.fault) rows.push(rowOf(rest));
    } catch (error) {
      // A line that is too long fails again in its turn.
      if (!(error instanceof MillraceError)) throw error;
    }
    this.extras.seeEnd(rows.slice(Number(this.isAtHeader)));
    this.lastFilledLine = rows.filter(({ text }) => !/^[ \t\cZ]*$/.test(text)).at(-1)?.line ?? 0;
  }

  /** Moves to the next row of data, unless that needs more bytes. */
  next(): boolean {
    const { row, skipsBadRows } = this;
    if (this.extra) this.settle();
    while ((skipsBadRows ? nextOrBroken(row) : row.next()) && row.position < this.last) {
      if (skipsBadRows && row.fault) this.setAside(row.fault.reason);
      else if (this.isData() && row.position >= this.first) return true;
    }
    return false;
  }

  /** Logs what was left open about the current row. */
  settle(): void {
    if (this.extra) this.log?.add(this.extra.kind, this.extra.row);
    this.extra = undefined;
  }

  /** Sets the current row aside, or fails. The error has no place yet. */
  reject({ code, reason, found, expected, message }: MillraceError, column?: string): void {
    const kind = this.extra?.kind;
    this.extra = undefined;
    if (this.skipsBadRows) return this.setAside(column ? `${column}: ${message}` : message);
    const remedy = kind
      ? `the row looks like ${EXTRA_ROW_NAMES[kind]}, which the CSV option dropRows drops with "${kind}"`
      : 'the CSV option badRows can set such rows aside';
    const place = column ? `${this.row.place()}, ${column}` : this.row.place();
    throw new MillraceError(code, `${reason}; ${remedy}`, { place, found, expected });
  }

  isNull(field: number): boolean {
    const { row } = this;
    if (row.quoted[field]) return false;
    const start = row.starts[field];
    const length = row.ends[field] - start;
    for (let n = 0; n < this.nullTexts.length; n++) {
      const text = this.nullTexts[n];
      if (text.length !== length) continue;
      let i = 0;
      while (i < length && text[i] === row.bytes[start + i]) i++;
      if (i === length) return true;
    }
    return false;
  }

  private isData(): boolean {
    const { row, extras, followsEmptyRow } = this;
    const { fieldCount, columns } = this.layout;
    if (this.isAtHeader) {
      extras.seeHeader(row);
      return (this.isAtHeader = false);
    }
    if (row.isEmptyFrom(0)) return (this.keepsEmptyRows && row.count === fieldCount) || this.skipEmpty();
    const fits = row.count === columns.length || (row.count === fieldCount && row.isEmptyFrom(columns.length));
    if (!fits && row.count === 1 && isFiller(row.raw())) return this.skipEmpty();
    this.followsEmptyRow = false;
    const kind = extras.kindOf(row, followsEmptyRow);
    if (row.position < this.first) return false;
    if (kind && this.options.dropRows?.includes(kind)) return this.drop(kind);
    if (kind) this.extra = { kind, row: this.noted() };
    if (fits) return true;
    const reason = 'a row has the wrong number of fields';
    const advice = kind || this.skipsBadRows ? '' : '; check it, or the CSV options delimiter, quote and skipLines';
    const details = { found: String(row.count), expected: String(columns.length) };
    this.reject(new MillraceError('invalid_data', reason + advice, details));
    return false;
  }

  private skipEmpty(): false {
    const { line, position } = this.row;
    this.followsEmptyRow = true;
    const isWorthNote = this.options.keepEmptyRows !== false && line <= this.lastFilledLine;
    if (isWorthNote && position >= this.first) this.log?.add('empty', this.noted());
    return false;
  }

  private drop(kind: ExtraRowKind): false {
    const { row } = this;
    if (kind === 'header' && this.extras.movesColumns(rowOf(row))) {
      const reason = 'another header has the columns in another order; split the file there';
      throw new MillraceError('invalid_data', reason, { place: row.place() });
    }
    this.log?.add(kind, this.noted());
    return false;
  }

  private setAside(reason: string): void {
    if (this.row.position >= this.first) this.log?.addBad({ ...this.noted(), reason });
  }

  private noted(): NotedRow {
    return { line: this.row.line, text: anyText(this.row.raw()) };
  }
}

/** As the tokenizer's `next`, but a row that cannot be split is its first line, with a `fault`. */
function nextOrBroken(row: Tokenizer): boolean {
  try {
    return row.next();
  } catch (error) {
    if (error instanceof MillraceError && row.giveUpRow(error)) return row.next();
    throw error;
  }
}

/** Spaces, tabs, or the mark with which DOS ends a file. */
function isFiller(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0x20 || byte === 0x09 || byte === 0x1a);
}

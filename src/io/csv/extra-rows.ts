import { figureColumns, isFigure, isPhrase, isUsualName, isWord } from './cell-text.js';
import { nameKey } from './column-names.js';
import type { ExtraRowKind } from './csv-options.js';
import type { FileLayout } from './find-layout.js';
import { type Row, rowOf } from './sample.js';
import type { Tokenizer } from './tokenizer.js';

const TOTAL_WORDS =
  '(grand |overall )?totals?|sum|average|mean|summe|gesamt(summe)?|insgesamt|totale|totaal|total général|somme|suma|summa|' +
  'razem|итого|всего|合计|合計|总计|総計|합계';
const TOTAL = new RegExp(
  `^(${TOTAL_WORDS})( ?[:(].*| (of|for|all|amount|sum|\\d+)\\b.*)?$|^\\S+( \\S+)? total:?$`,
  'iu',
);
const SUBTOTAL = /^sub[ -]?totals?\b/i;
const BRACKETED = /^[([].*[)\]]$/;
const UNIT =
  /^([%$€£]|°.?|[kmcµ]?[gmlst][23²³]?|[kmg]?wh?|h|min|pcs|eur|usd|gbp|chf|(ton|day|year|unit)\w*|\S+\/\S+)$/i;
const REMARK =
  /^[#*(©]|^[-=]{2}|:|\.$|^(end|page|sources?|notes?|generated|exported|printed|created)\b|\d (rows|records)/i;
const TYPE_NAME = /^(int(eger)?|float|double|decimal|number|numeric|date|time(stamp)?)\d*$/i;
const MAX_UNITS_ROWS = 2;
const LOWER_CASE = 0x20;

/** Recognizes the rows of a table that are no data, by how they differ from its first rows. */
export class ExtraRows {
  private readonly width: number;
  private readonly keys: readonly string[];
  private readonly body: readonly Row[];
  private readonly figures: readonly number[];
  /** By first byte, a bit for the length of each name in the header. */
  private readonly nameLengths = new Int32Array(256);
  /** By line, the kinds that follow from a row's place: below the header, or at the end. */
  private readonly placed = new Map<number, ExtraRowKind>();
  private firstPlaced = Infinity;

  constructor({ columns, rows, hasHeader }: FileLayout) {
    this.width = columns.length;
    this.keys = hasHeader && rows.length > 0 ? this.keysOf(rows[0]) : [];
    const data = rows.slice(Number(hasHeader)).filter(({ filled }) => filled > 0);
    for (const [i, row] of data.slice(0, hasHeader ? MAX_UNITS_ROWS : 0).entries()) {
      const kind = this.kindBelowHeader(row, data.slice(i + 1));
      if (!kind) break;
      this.place(row.line, kind);
    }
    this.body = data.slice(this.placed.size).filter((row) => !this.hasNames(row) && !this.hasTotalLabel(row));
    this.figures = figureColumns(this.body, this.width);
  }

  seeHeader(row: Tokenizer): void {
    for (let i = 0; i < row.count; i++) this.nameLengths[initial(row, i)] |= 1 << (row.ends[i] - row.starts[i]);
  }

  /** Finds the totals and footers that end the text. */
  seeEnd(rows: readonly Row[]): void {
    let closing: [number, ExtraRowKind][] = [];
    let isSetApart = false;
    for (const row of rows) {
      const kind = row.filled === 0 ? undefined : this.closingKind(row, isSetApart);
      if (kind) closing.push([row.line, kind]);
      else if (row.filled > 0) closing = [];
      // In one column, an empty row is a null.
      if (!kind) isSetApart = row.filled === 0 && this.width > 1;
    }
    for (const [line, kind] of closing) this.place(line, kind);
  }

  /** To be called for each row in turn. A few bytes tell most rows to be data. */
  kindOf(row: Tokenizer, followsEmptyRow: boolean): ExtraRowKind | undefined {
    const placed = row.line >= this.firstPlaced ? this.takePlaced(row.line) : undefined;
    if (placed) return placed;
    const isSuspect = followsEmptyRow || row.count < this.width || this.mayBeHeader(row) || mayBeTotal(row);
    return isSuspect ? this.kindAmongData(rowOf(row), followsEmptyRow) : undefined;
  }

  /** Whether the row has one of the header's names in another column, so that the rows below it do not line up. */
  movesColumns(row: Row): boolean {
    return this.keysOf(row).some((key, i) => key !== '' && key !== this.keys[i] && this.keys.includes(key));
  }

  private place(line: number, kind: ExtraRowKind): void {
    if (!this.placed.has(line)) this.placed.set(line, kind);
    this.firstPlaced = Math.min(this.firstPlaced, line);
  }

  private takePlaced(line: number): ExtraRowKind | undefined {
    const kind = this.placed.get(line);
    this.placed.delete(line);
    this.firstPlaced = Math.min(...this.placed.keys());
    return kind;
  }

  private kindAmongData(row: Row, followsEmptyRow: boolean): ExtraRowKind | undefined {
    if (this.hasNames(row) || this.isOtherHeader(row, followsEmptyRow)) return 'header';
    // Elsewhere than at the end, "Total" may well be a name or a category.
    const isSparse = row.filled < this.width && this.body.every(({ filled }) => filled > row.filled);
    return (isSparse && this.hasTotalLabel(row)) || SUBTOTAL.test(labelOf(row)) ? 'total' : undefined;
  }

  private mayBeHeader(row: Tokenizer): boolean {
    const { width, figures } = this;
    // The first field may have a byte-order mark, where files were joined.
    if (this.mayBeName(row, width - 1) && (width < 3 || this.mayBeName(row, 1))) return true;
    if (figures.length < 2) return false;
    const first = initial(row, figures[0]);
    if (first < 0x61) return false;
    const second = initial(row, figures[1]);
    return second >= 0x61 && !(first === second && first === 0x6e); // Both are NA or NULL.
  }

  private mayBeName(row: Tokenizer, field: number): boolean {
    return (this.nameLengths[initial(row, field)] & (1 << (row.ends[field] - row.starts[field]))) !== 0;
  }

  private keysOf({ cells }: Row): string[] {
    return cells.slice(0, this.width).map((cell) => nameKey(cell.replace(/^\ufeff"(.*)"$/, '$1')));
  }

  /** Whether the row has the header's names, in any order. */
  private hasNames(row: Row): boolean {
    const keys = this.keysOf(row);
    return keys.length === this.keys.length && keys.sort().join() === [...this.keys].sort().join();
  }

  private isOtherHeader({ cells }: Row, followsEmptyRow: boolean): boolean {
    const names = cells.slice(0, this.width);
    const hasRoom = this.keys.length > 0 && this.figures.length >= (followsEmptyRow ? 1 : 2) && names.length > 1;
    return hasRoom && names.every(isWord) && new Set(names).size === names.length;
  }

  /** Words above figures are units, or else a second row of names. */
  private kindBelowHeader(row: Row, below: readonly Row[]): ExtraRowKind | undefined {
    const cells = row.cells.slice(0, this.width).map((cell) => cell.trim());
    if (below.length === 0 || cells.length < this.width || cells.some(isFigure) || this.hasNames(row)) return undefined;
    const isBracketed = ({ cells }: Row): boolean => cells.every((cell) => cell === '' || BRACKETED.test(cell));
    if (this.width > 1 && isBracketed(row) && !below.some(isBracketed)) return 'units';
    const words = figureColumns(below, this.width)
      .map((i) => cells[i])
      .filter(isWord);
    if (words.some((word) => BRACKETED.test(word) || UNIT.test(word))) return 'units';
    if (words.length > 0 && cells.includes('')) return 'units';
    const hasName = words.some((word) => TYPE_NAME.test(word)) || cells.some(isUsualName);
    return new Set(words).size > (hasName ? 0 : 1) ? 'header' : undefined;
  }

  private closingKind(row: Row, isSetApart: boolean): ExtraRowKind | undefined {
    if (this.hasTotalLabel(row) || this.isBareTotal(row)) return 'total';
    const first = row.cells[0].trim();
    if (!isWord(first) || this.hasNames(row)) return undefined;
    const isOutOfPlace = this.figures.includes(0) || row.cells.length !== this.width;
    if (row.filled > 1) {
      const isRemark = first.endsWith(':') || (isPhrase(first) && REMARK.test(first) && row.cells.length < this.width);
      return (isRemark && (isSetApart || isOutOfPlace)) || (isSetApart && row.cells.length < this.width)
        ? 'footer'
        : undefined;
    }
    const isAlone = this.width > 1 && this.body.filter(({ filled }) => filled > 1).length * 2 >= this.body.length;
    if (isOutOfPlace) return isSetApart || isPhrase(first) || REMARK.test(first) ? 'footer' : undefined;
    return isAlone && (REMARK.test(first) || (isSetApart && isPhrase(first))) ? 'footer' : undefined;
  }

  private hasTotalLabel(row: Row): boolean {
    const label = labelOf(row);
    return (TOTAL.test(label) || SUBTOTAL.test(label)) && (row.cells.some(isFigure) || /\d/.test(label));
  }

  /** Figures alone, below rows that all start with something. */
  private isBareTotal({ cells, line }: Row): boolean {
    const others = this.body.filter((row) => row.line < line);
    const hasFiguresOnly = cells.every((cell, i) => cell === '' || (isFigure(cell) && this.figures.includes(i)));
    return cells[0] === '' && hasFiguresOnly && others.length > 1 && others.every((row) => row.cells[0] !== '');
  }
}

function labelOf({ cells }: Row): string {
  return cells.find((cell) => cell.trim() !== '')?.trim() ?? '';
}

/** A field's first byte, in lower case if it is a letter. */
function initial({ bytes, starts, ends }: Tokenizer, field: number): number {
  return ends[field] > starts[field] ? bytes[starts[field]] | LOWER_CASE : 0;
}

/** Whether the first field starts like "Total" or "Subtotal", or ends like them. */
function mayBeTotal({ bytes, starts, ends }: Tokenizer): boolean {
  const start = starts[0];
  const end = ends[0];
  if (end - start < 5) return false;
  return isTot(bytes, start) || isTot(bytes, start + 3) || isTot(bytes, end - 5);
}

function isTot(bytes: Uint8Array, at: number): boolean {
  return (
    (bytes[at] | LOWER_CASE) === 0x74 && (bytes[at + 1] | LOWER_CASE) === 0x6f && (bytes[at + 2] | LOWER_CASE) === 0x74
  );
}

import { MillraceError, placed } from '../../ir/errors.js';
import { textDecoder } from '../../ir/shared-bytes.js';
import { Charset } from './charset.js';
import { nameColumns, type NamedColumn, nameKey, positionalName } from './column-names.js';
import type { CsvReadOptions } from './csv-options.js';
import { type Dialect, Tokenizer } from './tokenizer.js';

/** The start of a file's text. */
export interface Sample {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
  readonly isUtf8: boolean;
}

/** Where a file's rows are, and what they consist of. */
export interface FileLayout {
  /** It skips whatever is above the header. */
  readonly dialect: Dialect;
  readonly hasHeader: boolean;
  readonly columns: readonly NamedColumn[];
  /** More than the columns where every row ends in a delimiter. */
  readonly fieldCount: number;
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** The number of cells with more than spaces in them. */
  readonly filled: number;
  readonly isSpaced: boolean;
}

interface Reading {
  readonly dialect: Dialect;
  /** From the header on, without blank lines. */
  readonly rows: readonly Row[];
  readonly score: number;
}

const DEFAULT_MAX_LINE_SIZE = 16 << 20;
const DELIMITERS = [',', ';', '\t', '|'];
const ROWS_TO_SEE = 64;
const STEP = 1 << 16;
const NUMBER_OR_DATE = /^\s*[+-]?\d[\d.,:/ -]*$/;
const lenient = textDecoder('utf-8', { ignoreBOM: true });

/** Finds the delimiter and the header. Gives nothing if the sample holds no whole row and the file goes on. */
export function findLayout(
  sample: Sample,
  options: CsvReadOptions,
  declared: readonly NamedColumn[],
): FileLayout | undefined {
  const { quote = '"', escape = '', maxLineSize = DEFAULT_MAX_LINE_SIZE, header = true } = options;
  const hint = /^"?sep=([^\r\n])"?[\r\n]/i.exec(lenient.decode(sample.bytes.subarray(0, 12)))?.[1];
  const given = options.delimiter ?? hint;
  const isTsv = /\.(tsv|tab)(\.gz)?$/i.test(sample.name);
  const first = isTsv ? '\t' : options.decimalMark === ',' ? ';' : ',';
  const delimiters = given ? [given] : [...new Set([first, ...DELIMITERS])].filter((d) => d !== quote && d !== escape);
  const base = {
    quote,
    escape,
    maxLineSize,
    trim: options.trim ?? false,
    skipLines: options.skipLines ?? (hint ? 1 : 0),
  };
  const { dialect, rows } = delimiters
    .map((delimiter) => tryDialect(sample, { ...base, delimiter }, options, declared))
    .reduce((best, reading) => (reading.score > best.score ? reading : best));
  if (rows.length === 0) {
    // A row that could not be split is reported here.
    if (!firstRow(sample, dialect) && !sample.isWhole) return undefined;
    if (declared.length > 0) return { dialect, hasHeader: header, columns: declared, fieldCount: declared.length };
    throw new MillraceError('invalid_data', 'the file is empty, so it has no columns', { place: sample.name });
  }
  const { cells } = rows[0];
  const data = rows.slice(Number(header)).filter((row) => row.filled > 0);
  const isUnused = (i: number): boolean => data.every((row) => !row.cells[i]);
  let width = cells.length;
  const least = header ? 1 : declared.length || width;
  while (width > least && cells[width - 1] === '' && isUnused(width - 1)) width--;
  const allEndInDelimiter = data.length > 1 && data.every((row) => row.cells.length === width + 1) && isUnused(width);
  const fieldCount = allEndInDelimiter ? width + 1 : cells.length;
  if (header) {
    const atHeader = { ...dialect, skipLines: rows[0].line - 1 };
    const columns = nameColumns(headerNames(sample, atHeader).slice(0, width), declared, sample.name);
    return { dialect: atHeader, hasHeader: true, columns, fieldCount };
  }
  if (declared.length === 0) {
    return { dialect, hasHeader: false, columns: cells.map((_, i) => ({ name: positionalName(i) })), fieldCount };
  }
  return {
    dialect,
    hasHeader: false,
    columns: declared,
    fieldCount: width === declared.length ? fieldCount : declared.length,
  };
}

/** Calls `visit` at each whole row of the sample until it gives false. */
export function visitSample(sample: Sample, dialect: Dialect, visit: (row: Tokenizer) => boolean): void {
  const row = new Tokenizer(sample.name, dialect);
  for (let at = 0; at === 0 || at < sample.bytes.length; at += STEP) {
    row.push(sample.bytes.subarray(at, at + STEP));
    if (sample.isWhole && at + STEP >= sample.bytes.length) row.end();
    while (row.next()) if (!visit(row)) return;
  }
}

function firstRow(sample: Sample, dialect: Dialect): Tokenizer | undefined {
  let first: Tokenizer | undefined;
  visitSample(sample, dialect, (row) => row.isEmptyFrom(0) || !(first = row));
  return first;
}

function headerNames(sample: Sample, dialect: Dialect): string[] {
  const row = firstRow(sample, dialect)!;
  const charset = new Charset(sample.isUtf8);
  try {
    return Array.from({ length: row.count }, (_, i) => charset.decode(row.bytes, row.starts[i], row.ends[i]));
  } catch (error) {
    throw placed(error, row.place());
  }
}

function tryDialect(
  sample: Sample,
  dialect: Dialect,
  options: CsvReadOptions,
  declared: readonly NamedColumn[],
): Reading {
  const all = firstRows(sample, dialect);
  const keys = new Set(declared.map(({ name }) => nameKey(name)));
  const matches = (row: Row): number => new Set(row.cells.map(nameKey).filter((key) => keys.has(key))).size;
  const hasHeader = options.header ?? true;
  const top = all.findIndex((row) => !hasHeader || row.filled > 0);
  if (top < 0) return { dialect, rows: [], score: 0 };
  const seeksTitle = hasHeader && options.skipLines === undefined;
  const start = seeksTitle ? (namedHeader(all, matches) ?? headerBelowTitle(all) ?? top) : top;
  const lines = all.slice(start).filter((row) => row.cells.length > 1 || row.filled > 0);
  const rows = lines.length > 0 ? lines : all;
  if (hasHeader && rows[0].isSpaced && options.trim === undefined && !dialect.trim) {
    return tryDialect(sample, { ...dialect, trim: true }, options, declared);
  }
  const width = rows[0].cells.length;
  const agreement = rows.filter((row) => row.cells.length === width).length / rows.length;
  const known = hasHeader ? matches(rows[0]) : Number(width === declared.length);
  // Declared names count most, then rows of one width, then having no title, then the width itself.
  const shape = width > 1 ? 1 + agreement + (start === top ? 0.01 : 0) - 0.005 / width : 0;
  return { dialect, rows, score: 4 * known + shape };
}

function firstRows(sample: Sample, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  try {
    visitSample(sample, dialect, ({ bytes, starts, ends, quoted, count, line }) => {
      const cells = Array.from({ length: count }, (_, i) => lenient.decode(bytes.subarray(starts[i], ends[i])));
      const filled = cells.filter((cell, i) => quoted[i] || cell.trim() !== '').length;
      const isSpaced = count > 1 && cells.every((cell, i) => i === 0 || (!quoted[i] && cell.startsWith(' ')));
      return rows.push({ line, cells, filled, isSpaced }) < ROWS_TO_SEE;
    });
  } catch (error) {
    // Another delimiter may fit. If none does, reading the rows reports this again.
    if (!(error instanceof MillraceError)) throw error;
  }
  return rows;
}

/** The first row with a declared name, if no row above it is as full. */
function namedHeader(rows: readonly Row[], matches: (row: Row) => number): number | undefined {
  const counts = rows.map(matches);
  const most = Math.max(...counts);
  const index = counts.indexOf(most);
  if (most === 0) return undefined;
  const isSetApart = rows[index - 1]?.filled === 0;
  return isSetApart || rows.slice(0, index).every((row) => row.filled < Math.max(rows[index].filled, most + 1))
    ? index
    : undefined;
}

/** A title must look like one, or else a header with too few fields would be dropped unnoticed. */
function headerBelowTitle(rows: readonly Row[]): number | undefined {
  const widths = rows.filter((row) => row.filled > 1).map((row) => row.cells.length);
  const votes = (width: number): number => widths.filter((other) => other === width).length;
  const width = widths.reduce((best, other) => (votes(other) >= votes(best) ? other : best), 0);
  const index = rows.findIndex((row) => row.cells.length === width && row.filled * 2 > width);
  if (index <= 0) return undefined;
  const above = rows.slice(0, index).filter((row) => row.filled > 0);
  const isSetApart = rows[index - 1].filled === 0;
  const isTitle = ({ cells, filled }: Row): boolean => {
    const isPhrase = /\S\s+\S/.test(cells[0]);
    return cells[0].startsWith('#') || (isSetApart ? isPhrase || width > 2 : isPhrase && filled === 1);
  };
  const numbers = rows[index].cells.filter((cell) => NUMBER_OR_DATE.test(cell));
  const hasNames = numbers.every((cell) => isSetApart && /^(19|20)\d\d$/.test(cell));
  return hasNames && above.every(isTitle) ? index : undefined;
}

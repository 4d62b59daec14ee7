import { MillraceError, placed } from '../../ir/errors.js';
import type { NamedColumn } from '../format/file-format.js';
import { anyText, Charset } from './charset.js';
import { nameColumns, nameKey, positionalName } from './column-names.js';
import type { CsvReadOptions } from './csv-options.js';
import { findHeader } from './find-header.js';
import { firstRows, type Row, type Sample, visitSample } from './sample.js';
import { type Dialect, Tokenizer } from './tokenizer.js';

/** Where a file's rows are, and what they consist of. */
export interface FileLayout {
  /** It skips whatever is above the header. */
  readonly dialect: Dialect;
  readonly hasHeader: boolean;
  readonly columns: readonly NamedColumn[];
  /** More than the columns where every row ends in a delimiter. */
  readonly fieldCount: number;
  /** The title and the empty rows that were found above the header. */
  readonly above: readonly Row[];
  /** The first rows from the header on, without blank lines. */
  readonly rows: readonly Row[];
  /** In a file of one column, a row that could also be a header below a title. */
  readonly rival?: Row;
  /** Whether the header is in Windows-1252. */
  readonly isWestern?: boolean;
}

interface Reading extends Pick<FileLayout, 'dialect' | 'above' | 'rows' | 'rival'> {
  readonly score: number;
}

const DEFAULT_MAX_LINE_SIZE = 16 << 20;
const DELIMITERS = [',', ';', '\t', '|'];

/** Finds the delimiter and the header. Gives nothing if the sample holds no whole row and the file goes on. */
export function findLayout(
  sample: Sample,
  options: CsvReadOptions,
  declared: readonly NamedColumn[],
): FileLayout | undefined {
  const { quote = '"', escape = '', maxLineSize = DEFAULT_MAX_LINE_SIZE, header = true } = options;
  const hint = /^"?sep=([^\r\n])"?[\r\n]/i.exec(anyText(sample.bytes.subarray(0, 12)))?.[1];
  const given = options.delimiter ?? hint;
  const usual = usualDelimiter(sample.name);
  const first = usual === ',' && options.decimalMark === ',' ? ';' : usual;
  const delimiters = given ? [given] : [...new Set([first, ...DELIMITERS])].filter((d) => d !== quote && d !== escape);
  const base = {
    quote,
    escape,
    maxLineSize,
    trim: options.trim ?? false,
    skipLines: options.skipLines ?? (hint ? 1 : 0),
  };
  const readings = delimiters.map((delimiter, i) =>
    tryDialect(sample, { ...base, delimiter }, options, declared, i === 0),
  );
  const { dialect, above, rows } = readings.reduce((best, reading) => (reading.score > best.score ? reading : best));
  const found = { dialect, hasHeader: header, above, rows };
  if (rows.length === 0) {
    // A row that could not be split is reported here.
    if (!firstRow(sample, dialect) && !sample.isWhole) return undefined;
    if (declared.length > 0) return { ...found, columns: declared, fieldCount: declared.length };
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
    const charset = new Charset(sample.isUtf8);
    const columns = nameColumns(headerNames(sample, atHeader, charset).slice(0, width), declared, sample.name);
    const isOpen = width === 1 && !declared.includes(columns[0]) && options.delimiter === undefined;
    const rival = isOpen ? readings.find((reading) => reading.dialect !== dialect && reading.rival)?.rival : undefined;
    return { ...found, dialect: atHeader, columns, fieldCount, rival, isWestern: charset.isWestern };
  }
  if (declared.length === 0) {
    return { ...found, columns: cells.map((_, i) => ({ name: positionalName(i) })), fieldCount };
  }
  return {
    ...found,
    columns: declared,
    fieldCount: width === declared.length ? fieldCount : declared.length,
  };
}

/** The delimiter that a file's name promises. */
export function usualDelimiter(name: string): string {
  return /\.(tsv|tab)(\.gz)?$/i.test(name) ? '\t' : ',';
}

function firstRow(sample: Sample, dialect: Dialect): Tokenizer | undefined {
  const row = new Tokenizer(sample.name, dialect);
  let first: Tokenizer | undefined;
  visitSample(sample, row, () => row.isEmptyFrom(0) || !(first = row));
  return first;
}

function headerNames(sample: Sample, dialect: Dialect, charset: Charset): string[] {
  const row = firstRow(sample, dialect)!;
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
  isExpected: boolean,
): Reading {
  const all = firstRows(sample, dialect);
  const keys = new Set(declared.map(({ name }) => nameKey(name)));
  const matches = (row: Row): number => new Set(row.cells.map(nameKey).filter((key) => keys.has(key))).size;
  const hasHeader = options.header ?? true;
  const top = all.findIndex((row) => !hasHeader || row.filled > 0);
  if (top < 0) return { dialect, above: [], rows: [], score: 0 };
  const seeksTitle = hasHeader && options.skipLines === undefined;
  const found = seeksTitle ? findHeader(all, matches, isExpected || dialect.delimiter === '\t') : undefined;
  const start = found?.isSure ? found.index : top;
  const lines = all.slice(start).filter((row) => row.cells.length > 1 || row.filled > 0);
  const rows = lines.length > 0 ? lines : all;
  if (hasHeader && rows[0].isSpaced && options.trim === undefined && !dialect.trim) {
    const trimmed = tryDialect(sample, { ...dialect, trim: true }, options, declared, isExpected);
    if (trimmed.rows[0]?.line === rows[0].line) return trimmed;
  }
  const width = rows[0].cells.length;
  const agreement = rows.filter((row) => row.cells.length === width).length / rows.length;
  const known = hasHeader ? matches(rows[0]) : Number(width === declared.length);
  // Declared names count most, then rows of one width, then having no title, then the width itself.
  const shape = width > 1 ? 1 + agreement + (start === top ? 0.01 : 0) - 0.005 / width : 0;
  const rival = found && !found.isSure ? all[found.index] : undefined;
  return { dialect, above: all.slice(0, start), rows, rival, score: 4 * known + shape };
}

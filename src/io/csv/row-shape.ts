import { MillraceError } from '../../ir/errors.js';
import type { CsvReadOptions } from './csv-options.js';
import type { FileLayout } from './find-layout.js';
import type { Tokenizer } from './tokenizer.js';

/** Tells rows of data from the header and from empty rows, and nulls from values, in one pass over a file. */
export class RowShape {
  private readonly nullTexts: readonly Uint8Array[];
  private readonly keepsEmptyRows: boolean;
  private isAtHeader: boolean;

  constructor(
    private readonly layout: FileLayout,
    { nullText = '', keepEmptyRows }: CsvReadOptions,
  ) {
    const { columns, hasHeader } = layout;
    this.nullTexts = [nullText].flat().map((text) => new TextEncoder().encode(text));
    this.keepsEmptyRows =
      keepEmptyRows ?? (!hasHeader || (columns.length === 1 && columns[0].type?.nullable !== false));
    this.isAtHeader = hasHeader;
  }

  /** Fails on a row with the wrong number of fields. */
  isData(row: Tokenizer): boolean {
    if (this.isAtHeader) return (this.isAtHeader = false);
    const { fieldCount, columns } = this.layout;
    if (row.isEmptyFrom(0)) return this.keepsEmptyRows && row.count === fieldCount;
    if (row.count === columns.length || (row.count === fieldCount && row.isEmptyFrom(columns.length))) return true;
    if (row.count === 1 && !row.quoted[0] && isFiller(row.bytes.subarray(row.starts[0], row.ends[0]))) return false;
    throw new MillraceError(
      'invalid_data',
      'a row has the wrong number of fields; check it, or the CSV options delimiter, quote and skipLines',
      { place: row.place(), found: String(row.count), expected: String(columns.length) },
    );
  }

  isNull(row: Tokenizer, field: number): boolean {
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
}

/** Spaces, tabs, or the mark with which DOS ends a file. */
function isFiller(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === 0x20 || byte === 0x09 || byte === 0x1a);
}

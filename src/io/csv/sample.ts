import { MillraceError } from '../../ir/errors.js';
import { anyText } from './charset.js';
import { type Dialect, Tokenizer } from './tokenizer.js';

/** The start of a file's text. */
export interface Sample {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isWhole: boolean;
  readonly isUtf8: boolean;
}

/** A row as text, for judging what it is. */
export interface Row {
  readonly line: number;
  readonly text: string;
  readonly cells: readonly string[];
  /** The number of cells with more than spaces in them. */
  readonly filled: number;
  /** Whether a space follows each delimiter. */
  readonly isSpaced: boolean;
}

const ROWS_TO_SEE = 64;
const STEP = 1 << 16;

/** Calls `visit` at each whole row of the sample until it gives false. */
export function visitSample(
  sample: Sample,
  rows: Pick<Tokenizer, 'push' | 'end' | 'next'>,
  visit: () => boolean,
): void {
  for (let at = 0; at === 0 || at < sample.bytes.length; at += STEP) {
    rows.push(sample.bytes.subarray(at, at + STEP));
    if (sample.isWhole && at + STEP >= sample.bytes.length) rows.end();
    while (rows.next()) if (!visit()) return;
  }
}

/** The first rows, up to one that is malformed. */
export function firstRows(sample: Sample, dialect: Dialect): Row[] {
  const rows: Row[] = [];
  const row = new Tokenizer(sample.name, dialect);
  try {
    visitSample(sample, row, () => rows.push(rowOf(row)) < ROWS_TO_SEE);
  } catch (error) {
    // Another delimiter may fit. If none does, reading the rows reports this again.
    if (!(error instanceof MillraceError)) throw error;
  }
  return rows;
}

export function rowOf(row: Tokenizer): Row {
  const { bytes, starts, ends, quoted, count, line } = row;
  const cells = Array.from({ length: count }, (_, i) => anyText(bytes.subarray(starts[i], ends[i])));
  const filled = cells.filter((cell, i) => quoted[i] || cell.trim() !== '').length;
  const isSpaced = count > 1 && cells.every((cell, i) => i === 0 || (!quoted[i] && cell.startsWith(' ')));
  return { line, text: anyText(row.raw()), cells, filled, isSpaced };
}

import { MillraceError } from '../../ir/errors.js';
import { type Field, isNumeric, scaleOf } from '../../ir/types.js';
import { Charset } from './charset.js';
import { ColumnEvidence, isInstantType } from './column-evidence.js';
import type { CsvReadOptions } from './csv-options.js';
import type { DateOrder } from './date-text.js';
import type { FileLayout } from './find-layout.js';
import type { DecimalMark } from './number-text.js';
import { RowReader } from './row-reader.js';
import { type Sample, visitSample } from './sample.js';

export interface CsvColumn extends Field {
  readonly isInferred: boolean;
  /** Whether the sample had no value to infer the type from. */
  readonly isEmpty: boolean;
  /** Whether more rows might settle what the sample left ambiguous. */
  readonly isInDoubt: boolean;
  /** Where there are two, a value must mean the same by both, or have a meaning by only one. */
  readonly marks: readonly DecimalMark[];
  /** Whether 1.234 has a decimal point even though `marks` has two. */
  readonly trustsPoint: boolean;
  readonly orders: readonly DateOrder[];
  readonly isOrderGiven: boolean;
}

/** A column's own values settle its decimal mark and date order; failing that, those of the other columns. */
export function inferColumns(sample: Sample, layout: FileLayout, options: CsvReadOptions): CsvColumn[] {
  const evidence = gatherEvidence(sample, layout, options);
  const fileMarks = shown(
    evidence.filter((column) => isNumeric(column.type(column.marks[0]))).map(({ marks }) => marks),
  );
  const fileOrders = shown(evidence.filter((column) => isInstantType(column.type())).map(({ orders }) => orders));
  const { delimiter } = layout.dialect;
  return layout.columns.map(({ name, type: declared, isInferred = !declared }, i) => {
    const own = evidence[i];
    // A decimal comma in a file of commas is too unusual to carry over to other columns.
    const borrows = own.marks.length > 1 && fileMarks.length === 1 && !(delimiter === ',' && fileMarks[0] === ',');
    const marks = borrows ? fileMarks : own.marks;
    const type = own.type(marks[0]);
    const expectsPoint = delimiter === ',' || (delimiter !== ';' && scaleOf(type) >= 3);
    return {
      name,
      type,
      isInferred,
      isEmpty: own.isEmpty,
      isInDoubt: own.hasAmbiguous && !own.isSettled,
      marks,
      trustsPoint: expectsPoint && !fileMarks.includes(','),
      orders: own.orders.length > 1 && fileOrders.length === 1 ? fileOrders : own.orders,
      isOrderGiven: options.dateOrder !== undefined,
    };
  });
}

/** The choices that some column leaves as its only one. */
function shown<T>(choices: readonly (readonly T[])[]): T[] {
  return [...new Set(choices.filter(({ length }) => length === 1).flat())];
}

function gatherEvidence(sample: Sample, layout: FileLayout, options: CsvReadOptions): ColumnEvidence[] {
  const evidence = layout.columns.map(({ type }) => new ColumnEvidence(type, options));
  const reader = new RowReader(sample.name, layout, options, { isCutOff: !sample.isWhole });
  const { row } = reader;
  const charset = new Charset(sample.isUtf8);
  const textOf = (bytes: Uint8Array, start: number, end: number): string => {
    try {
      return charset.decode(bytes, start, end).trim();
    } catch {
      // It is text in any case, and fails only a query that reads it.
      return '\ufffd';
    }
  };
  let open = [...evidence.keys()].filter((i) => !evidence[i].isSettled);
  try {
    visitSample(sample, reader, () => {
      for (const i of open) {
        if (reader.isNull(i) || evidence[i].seeBytes(row.bytes, row.starts[i], row.ends[i])) continue;
        const text = textOf(row.bytes, row.starts[i], row.ends[i]);
        if (text !== '') evidence[i].see(text);
        if (evidence[i].isSettled) open = open.filter((other) => other !== i);
      }
      return open.length > 0;
    });
  } catch (error) {
    // A scan reports a malformed row when it gets there.
    if (!(error instanceof MillraceError)) throw error;
  }
  return evidence;
}

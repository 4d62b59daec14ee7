import type { Note, NotedRow } from '../../ir/note.js';
import { isNumeric } from '../../ir/types.js';
import { excerpt, figureColumns, isFigure, isYear } from './cell-text.js';
import { isInstantType } from './column-evidence.js';
import { usualDelimiter } from './find-layout.js';
import type { CsvColumn } from './infer-columns.js';
import type { CsvFile } from './read-chunks.js';
import { counted, listRows, shortened } from './row-log.js';
import type { Row } from './sample.js';
import type { TextSource } from './text-source.js';

/** What was detected about a file, other than the plain defaults and what the options say. */
export function layoutNotes(file: CsvFile, { recoding }: TextSource): Note[] {
  const { name, layout, request } = file;
  const encoding = layout.isWestern ? 'windows-1252' : recoding === 'gzip' ? undefined : recoding;
  const isDetected = encoding !== undefined && request.options.encoding === undefined;
  const notes = [...dialectNotes(file), ...headerNotes(file), ...valueNotes(file)];
  return [...(isDetected ? [encodingNote(name, encoding)] : []), ...notes.map((note) => ({ ...note, place: name }))];
}

export function encodingNote(place: string, value: string): Note {
  return { topic: 'csv_encoding', message: `read the text as ${value}; the CSV option encoding sets it`, place, value };
}

function* dialectNotes({ name, layout, request: { options } }: CsvFile): Generator<Note> {
  const { delimiter: value, trim } = layout.dialect;
  if (options.delimiter === undefined && value !== usualDelimiter(name)) {
    const message = `took ${value === '\t' ? 'a tab' : excerpt(value)} as the delimiter; the CSV option delimiter sets it`;
    yield { topic: 'csv_delimiter', message, value };
  }
  if (trim && options.trim === undefined) {
    const message = 'dropped the spaces around fields, as the header has them too; the CSV option trim sets that';
    yield { topic: 'csv_trim', message };
  }
}

function* headerNotes(file: CsvFile): Generator<Note> {
  const { above, rival, rows } = file.layout;
  const title = above.filter(({ filled }) => filled > 0);
  if (title.length > 0) {
    yield about('csv_title', title, (list) => {
      return `skipped ${counted(title.length, 'line')} as a title: ${list}; the CSV option skipLines sets how many, from 0`;
    });
  } else if (above.length > 0) {
    yield about('csv_empty_rows', above, (list) => `skipped ${counted(above.length, 'empty row')} at the top: ${list}`);
  }
  if (rival) {
    yield about('csv_one_column', [rival], (list) => {
      return `read every line as one column; if ${list} is the header, set the CSV option skipLines to ${rival.line - 1}`;
    });
  }
  if (headerLooksLikeData(file)) {
    yield about('csv_header', [rows[0]], (list) => {
      return `took ${list} as the header, though it looks like data; if it is, turn off the CSV option header`;
    });
  }
}

function about(topic: string, lines: readonly Row[], describe: (list: string) => string): Note {
  const rows = lines.map(({ line, text }): NotedRow => shortened({ line, text }));
  return { topic, message: describe(listRows(rows, rows.length)), count: rows.length, rows };
}

/** Whether each column of figures has one as its name too. Years are usual names. */
function headerLooksLikeData({ layout: { hasHeader, rows, columns }, request }: CsvFile): boolean {
  if (!hasHeader || rows.length === 0 || request.options.header !== undefined) return false;
  if (columns.some(({ type, isInferred }) => type && !isInferred)) return false;
  const names = figureColumns(rows.slice(Number(rows.length > 1)), columns.length).map((i) => rows[0].cells[i]);
  return names.every(isFigure) && !names.every(isYear);
}

function* valueNotes({ columns, request: { options } }: CsvFile): Generator<Note> {
  const where = (test: (column: CsvColumn) => boolean): boolean => columns.some(test);
  if (!options.decimalMark && where(({ type, marks }) => isNumeric(type) && marks.join() === ',')) {
    const message = 'read numbers with a decimal comma; the CSV option decimalMark sets the mark';
    yield { topic: 'csv_decimal_mark', message, value: ',' };
  }
  for (const value of options.dateOrder ? [] : ['dmy', 'mdy']) {
    if (!where(({ type, orders }) => isInstantType(type) && orders.join() === value)) continue;
    const message = `read dates with the ${value === 'dmy' ? 'day' : 'month'} first; the CSV option dateOrder sets the order`;
    yield { topic: 'csv_date_order', message, value };
  }
}

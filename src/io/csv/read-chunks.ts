import type { Chunk } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import type { OpenRequest } from '../format/file-format.js';
import { Charset } from './charset.js';
import { ColumnBuilder } from './column-builder.js';
import type { CsvReadOptions } from './csv-options.js';
import { AmbiguousValue } from './field-parser.js';
import type { FileLayout } from './find-layout.js';
import type { CsvColumn } from './infer-columns.js';
import { encodingNote } from './layout-notes.js';
import { RowLog } from './row-log.js';
import { RowReader } from './row-reader.js';
import type { Blocks, TextSource } from './text-source.js';

export type CsvRequest = Omit<OpenRequest<CsvReadOptions>, 'files'>;

/** All that is known of a file before its rows are read. */
export interface CsvFile {
  readonly name: string;
  readonly request: CsvRequest;
  readonly layout: FileLayout;
  readonly columns: readonly CsvColumn[];
}

const DEFAULT_BATCH_ROWS = 1 << 16;
/** A chunk of long rows ends after this much text. */
const MAX_CHUNK_TEXT = 8 << 20;
const STEP = 1 << 18;

/**
 * A row belongs to the range that holds its first byte. Only the text before a line end tells whether it is inside
 * quotes, so the rows before the range are split too, though not converted.
 */
export async function* readChunks(
  file: CsvFile,
  source: TextSource,
  selected: readonly number[],
): AsyncGenerator<Chunk> {
  const { name, request, layout, columns } = file;
  const { batchRows = DEFAULT_BATCH_ROWS, range } = request;
  const [first, last] = range ? [range.start - source.offset, range.end - source.offset] : [0, Infinity];
  const log = new RowLog(name, request.options);
  const reader = new RowReader(name, layout, request.options, { first, last, log });
  const { row } = reader;
  const charset = new Charset(source.isUtf8);
  // Which rows are set aside must not depend on the query, so then the other columns are converted too.
  const unread = reader.skipsBadRows ? [...columns.keys()].filter((index) => !selected.includes(index)) : [];
  const fields = [...selected, ...unread];
  const builders = fields.map((index) => new ColumnBuilder(columns[index], charset));
  let rowCount = 0;
  let chunkStart = 0;

  /** Converts the fields from the `i`th on, and tells whether the row was good. */
  function appendRow(i: number): boolean {
    try {
      for (; i < fields.length; i++) {
        const field = fields[i];
        if (reader.isNull(field)) builders[i].appendNull(row.starts[field] === row.ends[field]);
        else builders[i].append(row.bytes, row.starts[field], row.ends[field]);
      }
      return true;
    } catch (error) {
      return afterFailure(error, i);
    }
  }

  function afterFailure(error: unknown, i: number): boolean {
    if (!(error instanceof MillraceError)) throw error;
    const column = `column ${fields[i] + 1} "${columns[fields[i]].name}"`;
    if (error instanceof AmbiguousValue) {
      if (i >= selected.length) return appendRow(i + 1);
      throw placed(error, `${row.place()}, ${column}`);
    }
    reader.reject(error, column);
    for (const builder of builders) builder.truncate(rowCount);
    return false;
  }

  /** Tells whether the chunk is full. */
  function fill(): boolean {
    while (reader.next()) {
      if (rowCount === 0) chunkStart = row.position;
      if (appendRow(0) && (++rowCount >= batchRows || row.position - chunkStart >= MAX_CHUNK_TEXT)) return true;
    }
    return false;
  }

  function take(): Chunk {
    const chunk = { rowCount, vectors: selected.map((_, i) => builders[i].take()) };
    for (const builder of builders) builder.truncate(0);
    rowCount = 0;
    return chunk;
  }

  let isWhole = false;
  try {
    for await (const block of inSteps(source.blocks)) {
      reader.push(block);
      while (fill()) yield take();
      if (row.position >= last) break;
    }
    if (row.position < last) {
      reader.end();
      while (fill()) yield take();
    }
    isWhole = true;
  } finally {
    // A scan that stops early has left rows out too.
    reader.settle();
    if (charset.isWestern && !layout.isWestern) request.onNote?.(encodingNote(name, 'windows-1252'));
    for (const note of log.notes(isWhole)) request.onNote?.(note);
  }
  if (rowCount > 0) yield take();
}

async function* inSteps(blocks: Blocks): Blocks {
  for await (const block of blocks) for (let at = 0; at < block.length; at += STEP) yield block.subarray(at, at + STEP);
}

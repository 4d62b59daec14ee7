import type { Chunk } from '../../ir/chunk.js';
import { placed } from '../../ir/errors.js';
import type { OpenRequest } from '../dataset/file-format.js';
import { Charset } from './charset.js';
import { ColumnBuilder } from './column-builder.js';
import type { CsvReadOptions } from './csv-options.js';
import type { FileLayout } from './find-layout.js';
import type { CsvColumn } from './infer-columns.js';
import { RowShape } from './row-shape.js';
import type { Blocks, TextSource } from './text-source.js';
import { Tokenizer } from './tokenizer.js';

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
  const row = new Tokenizer(name, layout.dialect);
  const shape = new RowShape(layout, request.options);
  const charset = new Charset(source.isUtf8);
  const builders = selected.map((index) => new ColumnBuilder(columns[index], charset, request.text));
  let rowCount = 0;
  let chunkStart = 0;

  function appendRow(): void {
    let i = 0;
    try {
      for (; i < selected.length; i++) {
        const field = selected[i];
        if (shape.isNull(row, field)) builders[i].appendNull(row.starts[field] === row.ends[field]);
        else builders[i].append(row.bytes, row.starts[field], row.ends[field]);
      }
    } catch (error) {
      throw placed(error, `${row.place()}, column ${selected[i] + 1} "${columns[selected[i]].name}"`);
    }
  }

  /** Tells whether the chunk is full. */
  function fill(): boolean {
    while (row.next() && row.position < last) {
      if (!shape.isData(row) || row.position < first) continue;
      if (rowCount === 0) chunkStart = row.position;
      appendRow();
      if (++rowCount >= batchRows || row.position - chunkStart >= MAX_CHUNK_TEXT) return true;
    }
    return false;
  }

  function take(): Chunk {
    const chunk = { rowCount, vectors: builders.map((builder) => builder.take()) };
    rowCount = 0;
    return chunk;
  }

  for await (const block of inSteps(source.blocks)) {
    row.push(block);
    while (fill()) yield take();
    if (row.position >= last) break;
  }
  if (row.position < last) {
    row.end();
    while (fill()) yield take();
  }
  if (rowCount > 0) yield take();
}

async function* inSteps(blocks: Blocks): Blocks {
  for await (const block of blocks) for (let at = 0; at < block.length; at += STEP) yield block.subarray(at, at + STEP);
}

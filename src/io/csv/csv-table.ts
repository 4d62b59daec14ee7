import type { Chunk } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import type { Split, Table } from '../../ir/table.js';
import { scanBatches } from '../arrow/stream-table.js';
import { changedDuringScan, type ReadableFile, withFile } from '../file-system.js';
import type { FileTable, OpenFile } from '../format/file-format.js';
import { checkCsvOptions, type CsvReadOptions } from './csv-options.js';
import { findLayout } from './find-layout.js';
import { inferColumns } from './infer-columns.js';
import { layoutNotes } from './layout-notes.js';
import { type CsvFile, type CsvRequest, readChunks } from './read-chunks.js';
import type { Sample } from './sample.js';
import { type Blocks, openText, peek, type TextSource } from './text-source.js';

const BLOCK_BYTES = 1 << 20;
const SHORT_SAMPLE = 1 << 20;
const LONG_SAMPLE = 16 << 20;
const BYTES_TO_MEASURE = 1 << 16;

export const openCsvFile: OpenFile<CsvReadOptions> = (path, given) => {
  const { files } = given;
  return withFile(files, path, async (handle) => {
    const options = checkCsvOptions(given.options, path);
    const { byteLength, version } = handle;
    const isPart = given.range !== undefined && (given.range.start > 0 || given.range.end < byteLength);
    const request = { ...given, options, range: isPart ? given.range : undefined };
    const source = await openText(path, blocksOf(handle), options.encoding);
    const { file, sample, blocks } = await describe(path, source, request, LONG_SAMPLE);
    await release(blocks);
    tellLayout(file, source);

    async function* read(selected: readonly number[]): AsyncGenerator<Chunk> {
      const handle = await files.open(path);
      try {
        if (handle.version !== version || handle.byteLength !== byteLength) {
          throw changedDuringScan(path);
        }
        yield* readChunks(file, await openText(path, blocksOf(handle), options.encoding), selected);
      } finally {
        await handle.close();
      }
    }
    const { start = 0, end = byteLength } = request.range ?? {};
    const textBytes = source.recoding && sample.isWhole ? sample.bytes.length : Math.min(end, byteLength) - start;
    return tableOf(file, read, estimateRows(sample, Math.max(0, textBytes)));
  });
};

/** Reads the first rows at once, for the columns. The table can be scanned once. */
export async function csvStreamTable(name: string, bytes: Blocks, given: CsvRequest): Promise<Table> {
  const request = { ...given, options: checkCsvOptions(given.options, name) };
  const input = bytes[Symbol.asyncIterator]();
  let closing: Promise<unknown> | undefined;
  const close = (): Promise<unknown> => (closing ??= Promise.resolve(input.return?.()));
  try {
    const unclosable = { [Symbol.asyncIterator]: () => ({ next: () => input.next() }) };
    const source = await openText(name, unclosable, request.options.encoding);
    const { file, blocks } = await describe(name, source, request, SHORT_SAMPLE);
    tellLayout(file, source);
    let isRead = false;
    return tableOf(file, (selected) => {
      if (isRead) throw new MillraceError('invalid_data', 'a stream can be read only once', { place: name });
      isRead = true;
      const chunks = readChunks(file, { ...source, blocks }, selected);
      return {
        next: () => chunks.next(),
        // The input is closed directly, since the readers above it may be waiting for it.
        async return(): Promise<IteratorResult<Chunk>> {
          await Promise.all([close(), chunks.return(undefined)]);
          return { done: true, value: undefined };
        },
      };
    });
  } catch (error) {
    close().catch(() => undefined);
    throw error;
  }
}

/** Finds the columns from the first bytes, and gives all of the text again. */
async function describe(
  name: string,
  source: TextSource,
  request: CsvRequest,
  inferenceBytes: number,
): Promise<{ file: CsvFile; sample: Sample; blocks: Blocks }> {
  const { options, declared = [], range } = request;
  if (range && source.recoding) {
    throw new MillraceError('unsupported', `a byte range of a CSV file in ${source.recoding} cannot be read`, {
      place: name,
    });
  }
  let { blocks } = source;
  for (let length = options.sampleBytes ?? SHORT_SAMPLE; ;) {
    const [head, again] = await peek(blocks, length + 1);
    blocks = again;
    // The same bytes make the sample however they arrive, so that the types are the same too.
    const sample = { name, bytes: head.subarray(0, length), isWhole: head.length <= length, isUtf8: source.isUtf8 };
    const layout = findLayout(sample, options, declared);
    if (!layout) {
      length *= 2;
      continue;
    }
    const columns = inferColumns(sample, layout, options);
    const isOpen = columns.some((column) => column.isInferred || column.isInDoubt);
    if (!isOpen || sample.isWhole || length >= (options.sampleBytes ?? inferenceBytes)) {
      return { file: { name, request, layout, columns }, sample, blocks };
    }
    length = inferenceBytes;
  }
}

function tellLayout(file: CsvFile, source: TextSource): void {
  const { onNote } = file.request;
  if (onNote) for (const note of layoutNotes(file, source)) onNote(note);
}

function tableOf(
  { name, columns }: CsvFile,
  read: (selected: readonly number[]) => AsyncIterator<Chunk>,
  rowCount?: number,
): FileTable {
  return {
    name,
    fields: columns.map(({ name, type }) => ({ name, type })),
    emptyFields: [...columns.keys()].filter((index) => columns[index].isEmpty),
    rowCount,
    scan: (selected, signal) =>
      scanBatches(
        () => read(selected),
        (chunk): Split => ({ kind: 'chunk', chunk }),
        signal,
      ),
  };
}

async function* blocksOf(file: ReadableFile): Blocks {
  for (let at = 0; at < file.byteLength; at += BLOCK_BYTES) {
    yield await file.slice(at, Math.min(at + BLOCK_BYTES, file.byteLength));
  }
}

/** A generator runs its `finally` only if it has started. */
async function release(blocks: Blocks): Promise<void> {
  const iterator = blocks[Symbol.asyncIterator]();
  await iterator.next();
  await iterator.return?.();
}

function estimateRows({ bytes }: Sample, textBytes: number): number {
  const head = bytes.subarray(0, BYTES_TO_MEASURE);
  const count = (lineEnd: number): number => head.reduce((sum, byte) => sum + Number(byte === lineEnd), 0);
  const lines = count(0x0a) || count(0x0d);
  return Math.max(1, Math.round((lines * textBytes) / Math.max(1, head.length)) - 1);
}

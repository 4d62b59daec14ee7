import { type Chunk, layoutTreeOf } from '../../ir/chunk.js';
import { cancelled } from '../../ir/errors.js';
import type { Producer } from '../../runtime/pull.js';
import { withSlashes } from '../dataset/paths.js';
import type { WritableFileSystem } from '../file-system.js';
import type { FileEncoder } from '../format/file-format.js';
import { PartitionFiles } from './partition-files.js';
import { RowQueue } from './row-queue.js';
import { type ColumnRoles, splitRows } from './split-rows.js';
import { StagedFiles } from './staged-files.js';
import type { WriteSettings, WrittenFile } from './write-options.js';

export interface WriteRequest {
  readonly files: WritableFileSystem;
  readonly columns: ColumnRoles;
  readonly settings: WriteSettings;
  /** For the stored columns. */
  readonly createEncoder: () => FileEncoder;
}

/** Chunks are split many at a time, so that each of a thousand partitions gets more than a handful of rows. */
const BATCH = { rows: 2 ** 18, bytes: 2 ** 24 };

/** A disk joins the syncs that wait together into one flush. */
const CONCURRENCY = 16;

/** Writes all of the rows, or else leaves the file system as it was. */
export async function writeDataset(
  produce: Producer<Chunk>,
  request: WriteRequest,
  signal: AbortSignal,
): Promise<WrittenFile[]> {
  const { files, settings, columns } = request;
  const staged = new StagedFiles(
    {
      files,
      base: await withSlashes(settings.baseDir, files),
      behavior: settings.existingDataBehavior,
      concurrency: Math.min(CONCURRENCY, settings.maxOpenFiles),
      signal,
    },
    columns.keys.length,
  );
  let written: WrittenFile[];
  try {
    await staged.begin();
    written = await writeDrafts(produce, request, staged, signal);
    await staged.commit();
  } catch (error) {
    throw await staged.discard(error);
  }
  await staged.clearUp();
  return written;
}

async function writeDrafts(
  produce: Producer<Chunk>,
  { columns, settings, createEncoder }: WriteRequest,
  staged: StagedFiles,
  signal: AbortSignal,
): Promise<WrittenFile[]> {
  const layouts = columns.fields.map(({ type }) => layoutTreeOf(type));
  const storedLayouts = columns.stored.map((index) => layouts[index]);
  const partitions = new PartitionFiles(staged, storedLayouts, createEncoder, settings, signal);
  // The batch is part of the budget.
  const batchRows = Math.min(BATCH.rows, Math.floor(settings.maxRowsQueued / 4));
  const batchBytes = Math.min(BATCH.bytes, Math.floor(settings.maxBytesQueued / 4));
  const budget = { rows: settings.maxRowsQueued - batchRows, bytes: settings.maxBytesQueued - batchBytes };
  const batch = new RowQueue(layouts);

  const distribute = async (): Promise<void> => {
    const parts = splitRows(batch.take(batch.rows), columns, (folders) => partitions.partitionAt(folders));
    for (const [partition, chunk] of parts) await partitions.add(partition, chunk);
  };
  const accept = async (chunk: Chunk): Promise<void> => {
    if (chunk.rowCount === 0) return;
    batch.push(chunk);
    if (batch.rows < batchRows && batch.bytes < batchBytes) return;
    await distribute();
    await partitions.shrinkTo(budget);
  };

  // Even with no rows there is then a file, which keeps the schema.
  if (columns.keys.length === 0) partitions.partitionAt([]);
  let writing = Promise.resolve();
  try {
    await produce((chunk) => (writing = writing.then(() => accept(chunk))), signal);
  } finally {
    // A producer that fails need not wait for its last chunk, but cleaning up must.
    await writing.catch(() => undefined);
  }
  await writing;
  if (signal.aborted) throw cancelled(signal);
  if (batch.rows > 0) await distribute();
  return partitions.finish();
}

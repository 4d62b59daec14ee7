import type { Chunk, LayoutTree } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { WritableFile } from '../file-system.js';
import type { FileEncoder } from '../format/file-format.js';
import { type QueueSize, RowQueue } from './row-queue.js';
import type { StagedFiles } from './staged-files.js';
import type { WriteSettings, WrittenFile } from './write-options.js';

export interface Partition {
  readonly folders: readonly string[];
  readonly queue: RowQueue;
  fileCount: number;
}

interface OpenFile {
  readonly path: string;
  readonly file: WritableFile;
  readonly encoder: FileEncoder;
  rows: number;
  bytes: number;
}

/** Pieces of a group that is smaller than this go out in one write. */
const JOINED_BYTES = 2 ** 20;

/** Queues each partition's rows, and decides when they become row groups and when files end. */
export class PartitionFiles {
  readonly #partitions = new Map<string, Partition>();
  readonly #open = new Map<Partition, OpenFile>();
  readonly #queued: QueueSize = { rows: 0, bytes: 0 };
  readonly #written: WrittenFile[] = [];

  constructor(
    private readonly staged: StagedFiles,
    private readonly layouts: readonly LayoutTree[],
    private readonly createEncoder: () => FileEncoder,
    private readonly settings: WriteSettings,
    private readonly signal: AbortSignal,
  ) {}

  partitionAt(folders: readonly string[]): Partition {
    const key = folders.join('/');
    let partition = this.#partitions.get(key);
    if (partition) return partition;
    const { maxPartitions } = this.settings;
    if (this.#partitions.size === maxPartitions) {
      const expected = 'keys with fewer values, or a larger maxPartitions';
      throw new MillraceError('limit', `the rows fall into more than ${maxPartitions} partitions`, { expected });
    }
    partition = { folders, queue: new RowQueue(this.layouts, this.#queued), fileCount: 0 };
    this.#partitions.set(key, partition);
    return partition;
  }

  /** Queues the rows, and writes the groups that they fill. */
  async add(partition: Partition, chunk: Chunk): Promise<void> {
    partition.queue.push(chunk);
    while (partition.queue.rows >= this.#groupRoom(partition)) await this.#writeGroup(partition);
  }

  /** Writes the largest queues, which make the largest groups and files, until the rest fit. */
  async shrinkTo(limit: QueueSize): Promise<void> {
    const fits = (): boolean => this.#queued.rows <= limit.rows && this.#queued.bytes <= limit.bytes;
    if (fits()) return;
    for (const partition of [...this.#partitions.values()].sort((a, b) => b.queue.bytes - a.queue.bytes)) {
      const { rows } = partition.queue;
      // Only a file's last group may be short.
      if (rows >= Math.max(1, this.settings.minRowsPerGroup)) await this.#writeGroup(partition);
      else if (rows > 0) await this.#endFile(partition);
      if (fits()) return;
    }
  }

  /** Writes what is queued and closes every file. A partition that never had a row gets a file with none. */
  async finish(): Promise<WrittenFile[]> {
    for (const partition of [...this.#open.keys(), ...this.#partitions.values()]) {
      if (partition.fileCount === 0) await this.#fileOf(partition);
      await this.#endFile(partition);
    }
    return this.#written;
  }

  /** Between calls, a queue is always shorter than this. */
  #groupRoom(partition: Partition): number {
    const { maxRowsPerGroup, maxRowsPerFile } = this.settings;
    return Math.min(maxRowsPerGroup, maxRowsPerFile - (this.#open.get(partition)?.rows ?? 0));
  }

  async #writeGroup(partition: Partition): Promise<void> {
    const open = await this.#fileOf(partition);
    const rows = Math.min(partition.queue.rows, this.#groupRoom(partition));
    await this.#append(open, await open.encoder.group(partition.queue.take(rows)));
    open.rows += rows;
    if (open.rows === this.settings.maxRowsPerFile) await this.#close(partition);
  }

  async #endFile(partition: Partition): Promise<void> {
    if (partition.queue.rows > 0) await this.#writeGroup(partition);
    await this.#close(partition);
  }

  async #fileOf(partition: Partition): Promise<OpenFile> {
    if (this.signal.aborted) throw cancelled(this.signal);
    let open = this.#open.get(partition);
    if (open) return open;
    if (this.#open.size === this.settings.maxOpenFiles) {
      const [fullest] = [...this.#open].reduce((most, entry) => (entry[1].rows > most[1].rows ? entry : most));
      await this.#endFile(fullest);
    }
    const name = this.settings.basenameTemplate.replace('{i}', String(partition.fileCount++));
    open = { ...(await this.staged.create(partition.folders, name)), encoder: this.createEncoder(), rows: 0, bytes: 0 };
    this.#open.set(partition, open);
    return open;
  }

  async #close(partition: Partition): Promise<void> {
    const open = this.#open.get(partition);
    if (!open) return;
    await this.#append(open, await open.encoder.finish());
    await open.file.close();
    this.#open.delete(partition);
    this.#written.push({ path: open.path, rows: open.rows, bytes: open.bytes });
  }

  async #append(open: OpenFile, pieces: readonly Uint8Array[]): Promise<void> {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    for (const piece of length < JOINED_BYTES ? [joined(pieces, length)] : pieces) {
      if (piece.length > 0) await open.file.write(piece);
    }
    open.bytes += length;
  }
}

function joined(pieces: readonly Uint8Array[], length: number): Uint8Array {
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

import { type Chunk, chunkBytes } from '../../ir/chunk.js';
import type { SpillFile } from '../host/platform.js';
import { chunkIn, partsOf } from './block-format.js';

/** A chunk that is kept in memory or in the spill file. */
export interface Block {
  readonly rowCount: number;
  readonly bytes: number;
  read(): Promise<Chunk>;
  /** It will not be read again. */
  drop(): void;
}

/** One query's rows between its stages. It keeps the first in memory, up to a budget, and appends the rest to a file. */
export class SpillStore {
  private file: Promise<SpillFile> | undefined;
  private end = 0;

  constructor(
    private readonly open: () => Promise<SpillFile>,
    private room: number,
  ) {}

  get writtenBytes(): number {
    return this.end;
  }

  /** The chunks may share their buffers, so they stay in memory or go to the file together. */
  async put(chunks: readonly Chunk[]): Promise<Block[]> {
    const bytes = chunks.reduce((sum, chunk) => sum + chunkBytes(chunk), 0);
    if (bytes <= this.room) return this.hold(chunks, bytes);
    const opening = (this.file ??= this.open());
    const start = this.end;
    const parts = chunks.map(partsOf);
    const blocks = chunks.map((chunk, i) => {
      const length = parts[i].reduce((sum, part) => sum + part.length, 0);
      this.end += length;
      return new WrittenBlock(chunk.rowCount, chunkBytes(chunk), opening, this.end - length, length);
    });
    await (await opening).write(parts.flat(), start);
    return blocks;
  }

  /** Removes the file. */
  async close(): Promise<void> {
    await (await this.file?.catch(() => undefined))?.close();
  }

  private hold(chunks: readonly Chunk[], bytes: number): Block[] {
    const held = new Map(chunks.entries());
    this.room -= bytes;
    return chunks.map((chunk, i) => this.heldBlock(held, i, chunk.rowCount, chunkBytes(chunk), bytes));
  }

  /** Made apart from `hold`, so that only the map keeps the chunk alive. */
  private heldBlock(held: Map<number, Chunk>, key: number, rowCount: number, bytes: number, allBytes: number): Block {
    const drop = (): void => {
      if (held.delete(key) && held.size === 0) this.room += allBytes;
    };
    return { rowCount, bytes, read: async () => held.get(key)!, drop };
  }
}

/** A class, since a large query has very many. */
class WrittenBlock implements Block {
  constructor(
    readonly rowCount: number,
    readonly bytes: number,
    private readonly file: Promise<SpillFile>,
    private readonly start: number,
    private readonly length: number,
  ) {}

  async read(): Promise<Chunk> {
    return chunkIn(await (await this.file).read(this.start, this.length), this.rowCount);
  }

  drop(): void {}
}

import { type Chunk, chunkBytes, type Vector } from '../../ir/chunk.js';
import type { SpillFile } from '../../platform.js';

/** A chunk that is kept in memory or in the spill file. */
export interface Block {
  readonly rowCount: number;
  readonly bytes: number;
  read(): Promise<Chunk>;
  /** It will not be read again. */
  drop(): void;
}

const PARTS_PER_VECTOR = 3;
const ABSENT = -1;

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

  async put(chunk: Chunk): Promise<Block> {
    const { rowCount } = chunk;
    const bytes = chunkBytes(chunk);
    if (bytes <= this.room) {
      let held: Chunk | undefined = chunk;
      this.room -= bytes;
      const drop = (): void => {
        this.room += held ? bytes : 0;
        held = undefined;
      };
      return { rowCount, bytes, read: async () => held!, drop };
    }
    const parts = chunk.vectors.flatMap(partsOf);
    const lengths = parts.map((part) => part?.length ?? ABSENT);
    const padded = parts.flatMap((part) =>
      part ? [part, PADDING.subarray(0, paddedLength(part.length) - part.length)] : [],
    );
    const [start, length] = [this.end, padded.reduce((sum, part) => sum + part.length, 0)];
    this.end += length;
    const file = await (this.file ??= this.open());
    await file.write(padded, start);
    return this.stored(file, { rowCount, bytes }, start, length, lengths);
  }

  /** Removes the file. */
  async close(): Promise<void> {
    await (await this.file?.catch(() => undefined))?.close();
  }

  /** Made apart from `put`, so that it does not keep the chunk alive. */
  private stored(
    file: SpillFile,
    size: Pick<Block, 'rowCount' | 'bytes'>,
    start: number,
    length: number,
    lengths: readonly number[],
  ): Block {
    const read = async (): Promise<Chunk> => ({
      rowCount: size.rowCount,
      vectors: vectorsIn(await file.read(start, length), lengths),
    });
    return { ...size, read, drop: () => undefined };
  }
}

const PADDING = new Uint8Array(8);

function paddedLength(length: number): number {
  return Math.ceil(length / 8) * 8;
}

function partsOf({ validity, values, offsets }: Vector): (Uint8Array | undefined)[] {
  if (!offsets) return [validity, values, undefined];
  const first = offsets[0];
  const rebased = first === 0 ? offsets : offsets.map((offset) => offset - first);
  return [
    validity,
    values.subarray(first, offsets.at(-1)),
    new Uint8Array(rebased.buffer, rebased.byteOffset, rebased.byteLength),
  ];
}

function vectorsIn(bytes: Uint8Array, lengths: readonly number[]): Vector[] {
  let at = 0;
  const parts = lengths.map((length) => {
    if (length === ABSENT) return undefined;
    at += paddedLength(length);
    return bytes.subarray(at - paddedLength(length)).subarray(0, length);
  });
  return Array.from({ length: parts.length / PARTS_PER_VECTOR }, (_, i) => {
    const [validity, values, offsets] = parts.slice(i * PARTS_PER_VECTOR);
    return {
      validity,
      values: values!,
      offsets: offsets && new Int32Array(offsets.buffer, offsets.byteOffset, offsets.length / 4),
    };
  });
}

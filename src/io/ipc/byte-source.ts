import { MillraceError } from '../../ir/errors.js';
import type { ReadableFile } from '../file-system.js';
import { damaged } from './damage.js';

/** Gives exactly the bytes from `start` up to `end` of some section. */
export type ReadBytes = (start: number, end: number) => Promise<Uint8Array>;

/** Bytes in order. Nothing is allocated for a length until that many bytes are known to exist. */
export interface ByteSource {
  readonly position: number;
  /** The next bytes, which stay unread. Fewer than `length` only at the end. */
  peek(length: number): Promise<Uint8Array>;
  /** Moves past a section, which must be whole. A file reads only the parts that are then asked for. */
  take(length: number): Promise<ReadBytes>;
}

export class FileSource implements ByteSource {
  constructor(
    private readonly file: ReadableFile,
    public position = 0,
    private readonly end = file.byteLength,
  ) {}

  async peek(length: number): Promise<Uint8Array> {
    const end = Math.min(this.position + length, this.end);
    return end > this.position ? this.file.slice(this.position, end) : new Uint8Array();
  }

  take(length: number): Promise<ReadBytes> {
    const base = this.position;
    if (base + length > this.end) return Promise.reject(cutShort(this.end));
    this.position += length;
    return Promise.resolve(async (start, end) =>
      end > start ? this.file.slice(base + start, base + end) : new Uint8Array(),
    );
  }
}

export class StreamSource implements ByteSource {
  position = 0;
  private readonly pieces: Uint8Array[] = [];
  private held = 0;
  private ended = false;

  constructor(private readonly iterator: AsyncIterator<Uint8Array>) {}

  async peek(length: number): Promise<Uint8Array> {
    while (this.held < length && !this.ended) await this.pull();
    const bytes = new Uint8Array(Math.min(length, this.held));
    for (let index = 0, at = 0; at < bytes.length; at += this.pieces[index++].length) {
      bytes.set(this.pieces[index].subarray(0, bytes.length - at), at);
    }
    return bytes;
  }

  async take(length: number): Promise<ReadBytes> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw cutShort(this.position + bytes.length);
    let used = 0;
    let left = length;
    while (left > 0 && left >= this.pieces[used].length) left -= this.pieces[used++].length;
    this.pieces.splice(0, used);
    if (left > 0) this.pieces[0] = this.pieces[0].subarray(left);
    this.held -= length;
    this.position += length;
    return (start, end) => Promise.resolve(bytes.subarray(start, end));
  }

  private async pull(): Promise<void> {
    const step = await this.iterator.next();
    if (step.done) {
      this.ended = true;
    } else if (step.value instanceof Uint8Array) {
      this.pieces.push(step.value);
      this.held += step.value.length;
    } else {
      throw new MillraceError('invalid_data', 'a byte stream must give Uint8Arrays', { found: typeof step.value });
    }
  }
}

export function cutShort(end: number): MillraceError {
  return damaged(`it is cut short at byte ${end}`);
}

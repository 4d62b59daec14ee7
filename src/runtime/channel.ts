import { type Chunk, chunkBytes } from '../ir/chunk.js';
import { Gate } from './gate.js';

export interface Buffering<T> {
  sizeOf(value: T): number;
  /** The producer waits while more than this is buffered. */
  readonly pauseAbove: number;
  /** It goes on once no more than this is. */
  readonly resumeBelow: number;
}

/** A chunk counts for a little more than its buffers, so that small ones cannot pile up without bound. */
export const CHUNK_BUFFERING: Buffering<Chunk> = {
  sizeOf: (chunk) => chunkBytes(chunk) + 1024,
  pauseAbove: 2 ** 20,
  resumeBelow: 2 ** 19,
};

/** A queue from any number of producers to one consumer. */
export class Channel<T> {
  /** Producers wait here. */
  readonly room = new Gate();
  /** Called when `room` opens again. */
  onResume: (() => void) | undefined;
  readonly #buffering: Buffering<T>;
  readonly #queue: { readonly value: T; readonly size: number }[] = [];
  #buffered = 0;
  #ended = false;
  #wakeConsumer: (() => void) | undefined;

  constructor(buffering: Buffering<T>) {
    this.#buffering = buffering;
  }

  push(value: T): void {
    const size = this.#buffering.sizeOf(value);
    this.#queue.push({ value, size });
    this.#buffered += size;
    if (this.#buffered > this.#buffering.pauseAbove) this.room.shut();
    this.#wakeConsumer?.();
  }

  /** Pushes, and waits for room until `scope` aborts. */
  readonly send = (value: T, scope: AbortSignal): Promise<void> => {
    this.push(value);
    return this.room.pass(scope);
  };

  /** No more values will come. Those in the queue can still be read. */
  end(): void {
    this.#ended = true;
    this.#wakeConsumer?.();
  }

  async *values(): AsyncGenerator<T, void, undefined> {
    while (!this.#ended || this.#queue.length > 0) {
      const next = this.#queue.shift();
      if (!next) {
        await new Promise<void>((resolve) => (this.#wakeConsumer = resolve));
        continue;
      }
      this.#buffered -= next.size;
      if (this.room.isShut && this.#buffered <= this.#buffering.resumeBelow) {
        this.room.open();
        this.onResume?.();
      }
      yield next.value;
    }
  }
}

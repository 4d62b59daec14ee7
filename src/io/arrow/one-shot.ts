import { type RecordBatch, RecordBatchReader, type Schema } from 'apache-arrow';
import { MillraceError } from '../../ir/errors.js';
import { hasMethod } from './duck-types.js';
import { closeSource, iteratorOf } from './stream-table.js';

type Step = IteratorResult<unknown>;

const known = new WeakMap<object, OneShot>();

/** A stream that can be read only once: a generator, a reader, a web stream or a Node stream. */
export class OneShot {
  readonly #stream: object;
  #iterator: AsyncIterator<unknown> | Iterator<unknown> | undefined;
  #peeked: Step | undefined;
  #schema: Promise<Schema | undefined> | undefined;
  #owner: object | undefined;
  #taken = false;
  #closing: Promise<Step> | undefined;

  /** The same for each use of one stream, so that a second use is noticed. Nothing for an array or a function. */
  static of(value: unknown): OneShot | undefined {
    if (![Symbol.asyncIterator, 'next', 'getReader'].some((method) => hasMethod(value, method))) return undefined;
    const stream = value as object;
    if (!known.has(stream)) known.set(stream, new OneShot(stream));
    return known.get(stream);
  }

  private constructor(stream: object) {
    this.#stream = stream;
  }

  /** Makes `plan` the one that reads and closes the stream, unless another is already. */
  claim(plan: object): void {
    this.#owner ??= plan;
  }

  refuseIfUsed(plan: object, place: string): void {
    if (this.#taken || this.#closing || (this.#owner ?? plan) !== plan) throw usedTwice(place);
  }

  /** Reads as far as the schema, if the stream has one. Whoever takes the stream still gets every batch. */
  schema(): Promise<Schema | undefined> {
    return (this.#schema ??= this.#readSchema());
  }

  /** Its `return` closes the stream, even before the first `next` or during one. */
  take(plan: object, place: string): AsyncIterableIterator<unknown> {
    this.refuseIfUsed(plan, place);
    this.#taken = true;
    const iterator: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => iterator,
      next: () => this.#read(),
      return: () => this.#close(),
    };
    return iterator;
  }

  /** Closes the stream, unless its scan did or it belongs to another plan. */
  async release(plan: object): Promise<void> {
    this.claim(plan);
    if (this.#owner !== plan || this.#closing) return;
    await closeSource({ return: () => this.#close() }, AbortSignal.abort());
  }

  async #read(): Promise<Step> {
    const peeked = this.#peeked;
    this.#peeked = undefined;
    return peeked ?? (this.#iterator ??= iterate(this.#stream)).next();
  }

  async #readSchema(): Promise<Schema | undefined> {
    if (hasMethod(this.#stream, 'readAll')) return (await (this.#stream as RecordBatchReader).open()).schema;
    const first = await this.#read();
    if (!ArrayBuffer.isView(first.value)) {
      this.#peeked = first;
      return (first.value as RecordBatch | undefined)?.schema;
    }
    const bytes = this.#iterator!;
    const reader = await RecordBatchReader.from(prepend(first.value as Uint8Array, bytes));
    this.#iterator = { next: async () => reader.next(), return: async () => (await bytes.return?.()) as Step };
    return (await reader.open()).schema;
  }

  #close(): Promise<Step> {
    return (this.#closing ??= this.#shut().then(() => ({ done: true, value: undefined })));
  }

  async #shut(): Promise<void> {
    const stream = this.#stream as { destroy(): void; cancel(): unknown };
    // The iterators of Node's streams and Arrow's readers do not always close them.
    if (hasMethod(stream, 'destroy')) stream.destroy();
    await (this.#iterator ??= iterate(stream)).return?.();
    if (hasMethod(stream, 'readAll')) await stream.cancel();
  }
}

export function usedTwice(place: string): MillraceError {
  return new MillraceError('invalid_plan', 'a stream can be read only once', {
    place,
    found: 'one that is in use or closed',
    expected: 'a new stream, or a function that returns one for each scan',
  });
}

function iterate(stream: object): AsyncIterator<unknown> | Iterator<unknown> {
  if (!hasMethod(stream, 'getReader')) {
    return hasMethod(stream, 'next')
      ? (stream as Iterator<unknown>)
      : iteratorOf(stream as Iterable<unknown>, 'source');
  }
  // Not every browser can iterate a web stream, and only its reader can cancel a pending read.
  const reader = (stream as ReadableStream<unknown>).getReader();
  return {
    next: () => reader.read() as Promise<Step>,
    return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
  };
}

async function* prepend(
  first: Uint8Array,
  rest: AsyncIterator<unknown> | Iterator<unknown>,
): AsyncIterable<Uint8Array> {
  yield first;
  for (let step; !(step = await rest.next()).done;) yield step.value as Uint8Array;
}

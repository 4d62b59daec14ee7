import * as arrow from 'apache-arrow';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Split, Table } from '../../ir/table.js';
import { isText } from '../../ir/types.js';
import { fieldsFromArrow } from './arrow-types.js';
import { chunkFromBatch } from './from-arrow.js';

export interface BatchSource {
  readonly schema: arrow.Schema;
  /** Called once for each scan. `signal` aborts when the query does. */
  batches(options: { signal: AbortSignal }): AsyncIterable<arrow.RecordBatch> | Iterable<arrow.RecordBatch>;
}

type BatchIterator<B> = AsyncIterator<B> | Iterator<B>;

/** How long an aborted scan waits for its source to close. A generator stuck in `next` never does. */
const CLOSING_GRACE_MS = 1000;
const SKIPS_PER_TURN = 1024;

/** A table that pulls batches from its source on demand. The source's own errors pass through unchanged. */
export function streamTable(name: string, source: BatchSource): Table {
  const fields = fieldsFromArrow(source.schema);
  const isCoded = (field: number): boolean =>
    source.schema.fields[field].type.typeId === arrow.Type.Dictionary && isText(fields[field].type);
  const split = (batch: arrow.RecordBatch, selected: readonly number[]): Split | undefined => {
    const chunk = chunkFromBatch(batch, fields, selected, name, isCoded);
    return chunk.rowCount > 0 ? { kind: 'chunk', chunk } : undefined;
  };
  return {
    name,
    fields,
    encoding: (field) => (isCoded(field) ? { layout: 'bytes', hasNulls: true, carriesDictionary: true } : undefined),
    scan: (selected, signal) =>
      scanBatches(
        () => iteratorOf(source.batches({ signal }), name),
        (batch) => split(batch, selected),
        signal,
      ),
  };
}

/** The splits of a source, without the batches that `toSplit` skips. However it ends, the source is closed by then. */
export async function* scanBatches<B>(
  open: () => BatchIterator<B>,
  toSplit: (batch: B) => Split | undefined,
  signal: AbortSignal,
): AsyncGenerator<Split> {
  if (signal.aborted) throw cancelled(signal);
  const iterator = open();
  let closing: Promise<unknown> | undefined;
  const close = (): Promise<unknown> => (closing ??= closeSource(iterator, signal));
  // The source is released on abort even if nobody resumes this scan.
  const closeQuietly = (): Promise<unknown> => close().catch(() => undefined);
  const onAbort = (): void => void closeQuietly();
  signal.addEventListener('abort', onAbort);
  let failed = false;
  try {
    for (let skipped = 0; !signal.aborted;) {
      const step = await untilAborted(iterator.next(), signal, 0);
      if (!step) break;
      if (step.done) return;
      const split = toSplit(step.value);
      if (split) yield split;
      // An endless run of skipped batches must not keep a timer from aborting the query.
      else if (++skipped % SKIPS_PER_TURN === 0) await new Promise((resolve) => setTimeout(resolve));
    }
    throw cancelled(signal);
  } catch (error) {
    failed = true;
    throw signal.aborted ? cancelled(signal) : error;
  } finally {
    signal.removeEventListener('abort', onAbort);
    // A failure to close must not hide the reason for stopping.
    await (failed || signal.aborted ? closeQuietly() : close());
  }
}

export function iteratorOf<B>(batches: AsyncIterable<B> | Iterable<B>, table: string): BatchIterator<B> {
  if (typeof batches === 'object' && batches !== null) {
    if (Symbol.asyncIterator in batches) return batches[Symbol.asyncIterator]();
    if (Symbol.iterator in batches) return batches[Symbol.iterator]();
  }
  throw new MillraceError('invalid_data', 'batches() must return an iterable or an async iterable', {
    place: `table "${table}"`,
  });
}

export async function closeSource(
  iterator: Pick<BatchIterator<unknown>, 'return'>,
  signal: AbortSignal,
): Promise<void> {
  // The abort may come from inside the source, and a generator cannot be closed while it runs.
  await Promise.resolve();
  await untilAborted(iterator.return?.(), signal, CLOSING_GRACE_MS);
}

/** The outcome of `work`, or undefined if it is still pending `graceMs` after the signal aborts. */
export async function untilAborted<T>(
  work: T | Promise<T>,
  signal: AbortSignal,
  graceMs: number,
): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let onAbort!: () => void;
  const abandoned = new Promise<undefined>((resolve) => {
    onAbort = (): void => {
      if (graceMs === 0) resolve(undefined);
      else timer = setTimeout(() => resolve(undefined), graceMs);
    };
  });
  if (signal.aborted) onAbort();
  else signal.addEventListener('abort', onAbort);
  try {
    return await Promise.race([abandoned, work]);
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', onAbort);
  }
}

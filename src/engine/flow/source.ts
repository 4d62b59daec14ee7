import type * as arrow from 'apache-arrow';
import { hasMethod, isArrowTable } from '../../io/arrow/duck-types.js';
import { OneShot } from '../../io/arrow/one-shot.js';
import type { SourceBatch } from './source-batch.js';

export type Batches = AsyncIterable<SourceBatch> | Iterable<SourceBatch> | ReadableStream<SourceBatch>;

export interface StreamSource {
  readonly schema: arrow.Schema;
  /** An array or a function may be read many times, and the function's `signal` aborts with the plan. A stream, once. */
  readonly batches: Batches | ((options: { signal: AbortSignal }) => Batches);
}

/** It holds record batches, or the bytes of Arrow's IPC format. The schema comes from its start. */
type SelfDescribingStream = ReadableStream<arrow.RecordBatch> | ReadableStream<Uint8Array>;

export type SourceOptions =
  | StreamSource
  /** An Arrow table, or the name of a registered one. */
  | { readonly table: arrow.Table | string }
  | { readonly reader: arrow.RecordBatchReader }
  | { readonly stream: SelfDescribingStream };

export type Source = arrow.Table | string | arrow.RecordBatchReader | SelfDescribingStream | SourceOptions;

export function sourceOptionsOf(source: Source): SourceOptions {
  if (typeof source === 'string' || isArrowTable(source)) return { table: source };
  if (hasMethod(source, 'getReader')) return { stream: source as SelfDescribingStream };
  if (hasMethod(source, 'readAll')) return { reader: source as arrow.RecordBatchReader };
  return source as SourceOptions;
}

/** The streams that a source's options hand over, whether or not the options are right. */
export function streamsOf(options: unknown): OneShot[] {
  const { batches, reader, stream } = (options ?? {}) as Record<string, unknown>;
  return [batches, reader, stream].flatMap((value) => OneShot.of(value) ?? []);
}

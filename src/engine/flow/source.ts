import type * as arrow from 'apache-arrow';
import { hasMethod } from '../../io/arrow/has-method.js';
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

export function isArrowTable(value: unknown): value is arrow.Table {
  return hasMethod(value, 'getChildAt') && Array.isArray((value as arrow.Table).batches);
}

import type { RecordBatch, Schema } from 'apache-arrow';
import { checkThat, optional } from '../../compiler/declare/check-options.js';
import type { OrderByOptions, SelectKOptions } from '../../compiler/declare/node-options.js';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import type { WriteOptions } from '../../io/dataset-writer/write-options.js';
import type { WritableFileSystem } from '../../io/file-system.js';
import { cancelled } from '../../ir/errors.js';
import { CHUNK_BUFFERING } from '../../runtime/channel.js';
import type { Sink } from '../statement/statement.js';

export interface SinkOptions {
  /** The plan pauses while more bytes than this are unread. Default: 1 MiB, or twice `resumeBelow`. */
  readonly pauseAbove?: number;
  /** It goes on once no more than this are. Default: half of `pauseAbove`. */
  readonly resumeBelow?: number;
}

export interface ConsumingSinkOptions {
  /** Called for each batch in order, and awaited before the next. `signal` aborts when the plan is stopped or cancelled. */
  consume(batch: RecordBatch, options: { signal: AbortSignal }): unknown;
  /** Called and awaited after the last batch, unless the plan stopped or failed. */
  finish?(schema: Schema): unknown;
}

export interface SinkNodeOptions {
  sink: SinkOptions;
  consuming_sink: ConsumingSinkOptions;
  order_by_sink: OrderByOptions & SinkOptions;
  select_k_sink: SelectKOptions & SinkOptions;
  table_sink: Record<string, never>;
  write: WriteOptions;
}

type Options = Readonly<Record<string, unknown>>;

interface SinkKind {
  /** Absent where `open` knows them. */
  readonly options?: readonly string[];
  /** A node that the rows pass first. It takes the options that are not the sink's own. */
  readonly after?: string;
  /** Checks the options, and starts nothing. */
  open(options: Options, place: string, files: WritableFileSystem): Sink | Promise<Sink>;
}

const aSize = checkThat<number>('a number of bytes from 0', (value) => typeof value === 'number' && value >= 0);
const aFunction = checkThat('a function', (value) => typeof value === 'function');

const BUFFERED: SinkKind = { options: ['pauseAbove', 'resumeBelow'], open: bufferedSink };

export const SINKS: Readonly<Record<keyof SinkNodeOptions, SinkKind>> = {
  sink: BUFFERED,
  consuming_sink: { options: ['consume', 'finish'], open: consumingSink },
  order_by_sink: { ...BUFFERED, after: 'order_by' },
  select_k_sink: { ...BUFFERED, after: 'select_k' },
  table_sink: { options: [], open: () => ({ buffering: { ...CHUNK_BUFFERING, pauseAbove: Infinity } }) },
  write: { open: async (...site) => (await import('./write-sink.js')).writeSink(...site) },
};

export function isSink(node: unknown): node is keyof SinkNodeOptions {
  return typeof node === 'string' && Object.hasOwn(SINKS, node);
}

function bufferedSink(options: Options, place: string): Sink {
  const resume = optional(aSize)(options.resumeBelow, `${place}, resumeBelow`);
  const pauseAbove =
    optional(aSize)(options.pauseAbove, `${place}, pauseAbove`) ??
    Math.max(CHUNK_BUFFERING.pauseAbove, 2 * (resume ?? 0));
  const withinPause = checkThat<number>(`at most ${pauseAbove}`, (value) => (value as number) <= pauseAbove);
  const resumeBelow = withinPause(resume ?? pauseAbove / 2, `${place}, resumeBelow`);
  return { buffering: { ...CHUNK_BUFFERING, pauseAbove, resumeBelow } };
}

function consumingSink(options: Options, place: string): Sink {
  aFunction(options.consume, `${place}, consume`);
  optional(aFunction)(options.finish, `${place}, finish`);
  const consumer = options as unknown as ConsumingSinkOptions;
  return {
    name: 'consuming_sink',
    effect: 'calls a consumer',
    async run(produce, fields, signal) {
      const schema = schemaToArrow(fields);
      await produce(async (chunk, scope) => {
        if (scope.aborted) throw cancelled(scope);
        await consumer.consume(batchFromChunk(chunk, fields, schema), { signal });
      }, signal);
      if (!signal.aborted) await consumer.finish?.(schema);
    },
  };
}

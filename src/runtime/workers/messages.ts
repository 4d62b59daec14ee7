import { type Chunk, type Vector, withDescendants } from '../../ir/chunk.js';
import { type ErrorCode, type ErrorDetails, messageOf, MillraceError } from '../../ir/errors.js';
import { isShared } from '../../ir/shared-bytes.js';
import type { LaneSetup, Work } from '../lane/work.js';

/** Either end of the channel between the engine and a worker. */
export interface Port<Sent, Received> {
  post(message: Sent, transfer?: readonly ArrayBuffer[]): void;
  listen(receive: (message: Received) => void): void;
}

export type ToWorker =
  /** A memory is sent once, and named by its id after that. */
  | {
      readonly kind: 'open';
      readonly memoryId: number;
      readonly memory?: WebAssembly.Memory;
      readonly lane: number;
      readonly setup: LaneSetup;
    }
  | { readonly kind: 'close'; readonly memoryId: number; readonly forget: boolean }
  | { readonly kind: 'start'; readonly task: number; readonly memoryId: number; readonly work: Work }
  | { readonly kind: 'resume' | 'stop'; readonly task: number };

/** A task waits after each `output` for `resume` or `stop`. It ends with exactly one `done` or `failed`. */
export type FromWorker =
  | { readonly kind: 'output'; readonly task: number; readonly chunk: Chunk }
  | { readonly kind: 'done'; readonly task: number; readonly chunk?: Chunk; readonly spent: readonly ArrayBuffer[] }
  | { readonly kind: 'failed'; readonly task: number; readonly error: SentError };

/** A structured clone would drop an error's class and code. */
export interface SentError extends ErrorDetails {
  readonly code: ErrorCode;
  readonly reason: string;
}

export function sendError(error: unknown): SentError {
  if (!(error instanceof MillraceError)) {
    return {
      code: 'execution',
      reason: `a worker failed: ${messageOf(error)}`,
      cause: error instanceof Error ? error.stack : undefined,
    };
  }
  const { code, reason, place, found, expected } = error;
  return { code, reason, place, found, expected };
}

export function receiveError({ code, reason, ...details }: SentError): MillraceError {
  return new MillraceError(code, reason, details);
}

/** Copies just the rows out of any buffer that is not shared, since cloning a view would copy all of its buffer. */
export function portable({ rowCount, vectors }: Chunk): Chunk {
  const own = (bytes: Uint8Array): Uint8Array => (isShared(bytes) ? bytes : new Uint8Array(bytes));
  const copy = ({ validity, values, offsets, children, dictionary }: Vector): Vector => {
    const flags = validity && own(validity);
    if (dictionary) return { validity: flags, values: own(values), dictionary };
    if (children) {
      const bounds = offsets && (isShared(offsets) ? offsets : offsets.slice());
      return { validity: flags, values: new Uint8Array(), offsets: bounds, children: children.map(copy) };
    }
    if (!offsets || (isShared(offsets) && isShared(values))) return { validity: flags, values: own(values), offsets };
    const first = offsets[0];
    return {
      validity: flags,
      values: own(values.subarray(first, offsets.at(-1))),
      offsets: offsets.map((offset) => offset - first),
    };
  };
  return { rowCount, vectors: vectors.map(copy) };
}

/** The buffers to transfer with a chunk that owns them. */
export function buffersOf(chunk: Chunk | undefined): ArrayBuffer[] {
  const vectors = chunk?.vectors.flatMap(withDescendants) ?? [];
  const views = vectors.flatMap(({ validity, values, offsets, children }) => [
    validity,
    children ? undefined : values,
    offsets,
  ]);
  return [...new Set(views.flatMap((view) => (view && !isShared(view) ? [view.buffer as ArrayBuffer] : [])))];
}

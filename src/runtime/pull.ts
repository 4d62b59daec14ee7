import { cancelled } from '../ir/errors.js';

/** Gives values to `emit`, waiting for each until `scope` aborts, and stops soon after `signal` does. */
export type Producer<T> = (emit: (value: T, scope: AbortSignal) => Promise<void>, signal: AbortSignal) => Promise<void>;

export interface Buffering<T> {
  sizeOf(value: T): number;
  /** The producer waits while more than this is buffered. */
  readonly pauseAbove: number;
  /** It goes on once no more than this is. */
  readonly resumeBelow: number;
}

/** Iterates over what a producer pushes. However the iteration ends, the producer has settled by then. */
export async function* pull<T>(
  produce: Producer<T>,
  buffering: Buffering<T>,
  outside?: AbortSignal,
): AsyncGenerator<T, void, undefined> {
  if (outside?.aborted) throw cancelled(outside);
  const controller = new AbortController();
  const { signal } = controller;
  const queue: { value: T; size: number }[] = [];
  let buffered = 0;
  let ended = false;
  let wakeConsumer = (): void => undefined;
  let wakeProducer = (): void => undefined;
  const abort = (): void => controller.abort(outside?.reason);
  const emit = async (value: T, scope: AbortSignal): Promise<void> => {
    const size = buffering.sizeOf(value);
    queue.push({ value, size });
    buffered += size;
    wakeConsumer();
    if (buffered > buffering.pauseAbove && !scope.aborted) {
      await new Promise<void>((resolve) => scope.addEventListener('abort', (wakeProducer = () => resolve())));
      scope.removeEventListener('abort', wakeProducer);
    }
    if (scope.aborted) throw cancelled(scope);
  };
  outside?.addEventListener('abort', abort);
  const production = produce(emit, signal);
  const settled = production
    .catch(() => undefined)
    .then(() => {
      ended = true;
      wakeConsumer();
    });
  try {
    while (!ended || queue.length > 0) {
      if (signal.aborted) throw cancelled(signal);
      const next = queue.shift();
      if (!next) {
        await new Promise<void>((resolve) => (wakeConsumer = resolve));
        continue;
      }
      buffered -= next.size;
      if (buffered <= buffering.resumeBelow) wakeProducer();
      yield next.value;
    }
    await production;
  } finally {
    outside?.removeEventListener('abort', abort);
    abort();
    await settled;
  }
}

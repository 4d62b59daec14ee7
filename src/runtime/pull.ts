import { cancelled } from '../ir/errors.js';
import { onAbort } from '../ir/on-abort.js';
import { type Buffering, Channel } from './channel.js';

/** Gives values to `emit`, waiting for each until `scope` aborts, and stops soon after `signal` does. */
export type Producer<T> = (emit: (value: T, scope: AbortSignal) => Promise<void>, signal: AbortSignal) => Promise<void>;

/** Iterates over what a producer pushes. However the iteration ends, the producer has settled by then. */
export function pull<T>(
  produce: Producer<T>,
  buffering: Buffering<T>,
  outside?: AbortSignal,
): AsyncGenerator<T, void, undefined> {
  const channel = new Channel(buffering);
  return drain(channel, (signal) => produce(channel.send, signal), outside);
}

/** Like `pull`, for a producer that works the channel itself. */
export async function* drain<T>(
  channel: Channel<T>,
  fill: (signal: AbortSignal) => Promise<void>,
  outside?: AbortSignal,
): AsyncGenerator<T, void, undefined> {
  if (outside?.aborted) throw cancelled(outside);
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort(outside?.reason);
  const forget = onAbort(outside, abort);
  const production = fill(signal);
  const settled = production.catch(() => undefined).then(() => channel.end());
  try {
    for await (const value of channel.values()) {
      if (signal.aborted) throw cancelled(signal);
      yield value;
    }
    await production;
  } finally {
    forget();
    abort();
    await settled;
  }
}

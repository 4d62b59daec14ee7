import type { FromWorker } from '../runtime/workers/messages.js';
import type { WorkerHandle } from '../runtime/workers/remote-worker.js';

/** The browser gives no reason. */
const NOT_LOADED =
  "its script could not be loaded. Check that the bundler has emitted Millrace's worker.js, that it is served with " +
  "the page's Cross-Origin-Embedder-Policy, and that the content security policy allows it; or set threads to 1";

/** A Web Worker outlives its errors and never says that it has ended, so this ends it and says so. */
export function handleOf(worker: Worker): WorkerHandle {
  let exited: ((cause: unknown) => void) | undefined;
  const end = (cause: string): void => {
    worker.terminate();
    const tell = exited;
    exited = undefined;
    tell?.(cause);
  };
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    end(event.message || NOT_LOADED);
  });
  worker.addEventListener('messageerror', () => end('its message could not be read'));
  return {
    post: (message, transfer = []) => worker.postMessage(message, [...transfer]),
    listen: (receive) => worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => receive(data)),
    onExit: (callback) => void (exited = callback),
    setBusy: () => undefined,
    terminate: async () => end('it was ended'),
  };
}

import { cancelled } from '../ir/errors.js';
import { onAbort } from '../ir/on-abort.js';
import { type FileSystem, locate, type ReadableFile } from './file-system.js';

/** How long a file system has to act on an abort, before it is no longer waited for. */
const GRACE_MS = 250;

/**
 * Gives each call that has no signal the current one of `source`, and fails it as `cancelled` when that aborts, also if
 * the file system pays no heed.
 */
export function interruptibleFiles(files: FileSystem, source: { readonly signal: AbortSignal }): FileSystem {
  return {
    isPortable: (path) => files.isPortable?.(path) ?? false,
    blobAt: (path) => files.blobAt?.(path),
    locate: (path) => locate(files, path),
    resolve: files.resolve && ((path) => abortable(() => files.resolve!(path), source.signal)),
    kindOf: (path, signal = source.signal) => abortable(() => files.kindOf(path, signal), signal),
    list: (path, signal = source.signal) => abortable(() => files.list(path, signal), signal),
    async open(path, signal = source.signal): Promise<ReadableFile> {
      const closeLate = (late: ReadableFile): Promise<void> => late.close();
      const file = await abortable(() => files.open(path, signal), signal, closeLate);
      return {
        byteLength: file.byteLength,
        version: file.version,
        slice: (start, end) => abortable(() => file.slice(start, end), signal),
        close: () => withinGrace(file.close(), signal),
      };
    },
  };
}

/** The outcome of `start`, or `cancelled` soon after the signal aborts. A value that comes too late goes to `discard`. */
export async function abortable<T>(
  start: () => Promise<T>,
  signal: AbortSignal | undefined,
  discard?: (late: T) => unknown,
): Promise<T> {
  if (!signal) return start();
  if (signal.aborted) throw cancelled(signal);
  const work = Promise.resolve(start());
  try {
    return await withinGrace(work, signal);
  } catch (error) {
    work.then(discard).catch(() => undefined);
    throw signal.aborted ? cancelled(signal) : error;
  }
}

function withinGrace<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const giveUp = (): void => void (timer = setTimeout(() => reject(cancelled(signal)), GRACE_MS));
    const forget = onAbort(signal, giveUp);
    if (signal.aborted) giveUp();
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => (forget(), clearTimeout(timer)));
  });
}

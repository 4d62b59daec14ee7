import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { cancelled, MillraceError } from '../ir/errors.js';
import { localFiles } from '../node/local-files.js';
import { systemError } from './system-error.js';
import { untilAborted } from './until-aborted.js';

export type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

/** Takes the next piece only when the last is written, so a slow reader slows the query. */
export async function writeToStream(pieces: Pieces, stream: Writable, signal: AbortSignal): Promise<void> {
  for await (const piece of pieces) {
    const written = new Promise<void>((resolve, reject) => {
      stream.write(piece, (error) => (error ? reject(systemError('write the output', error)) : resolve()));
    });
    await untilAborted(written, signal);
  }
}

/** Writes beside `path` and then renames, so that a failure leaves what was there before. */
export async function writeToFile(pieces: Pieces, path: string, signal: AbortSignal): Promise<void> {
  const fail = (error: unknown): never => {
    throw systemError(`write ${path}`, error);
  };
  const existing = await stat(path).catch(() => undefined);
  // A device or a named pipe must not be replaced.
  const inPlace = existing !== undefined && !existing.isFile();
  const target = existing?.isFile() ? await realpath(path).catch(fail) : path;
  const draft = inPlace ? path : join(dirname(target), `.millrace-${crypto.randomUUID()}.tmp`);
  const file = await open(draft, inPlace ? 'w' : 'wx').catch(fail);
  try {
    if (existing?.isFile()) await file.chmod(existing.mode).catch(fail);
    for await (const piece of pieces) await file.writeFile(piece).catch(fail);
    if (!inPlace) await file.sync().catch(fail);
    await file.close().catch(fail);
    if (signal.aborted) throw cancelled(signal);
    if (!inPlace) await rename(draft, target).catch(fail);
  } catch (error) {
    await file.close().catch(() => {});
    if (!inPlace) await rm(draft, { force: true });
    throw error;
  }
  if (!inPlace) await localFiles.sync!(dirname(target));
}

/** Whether the reader of our output has gone, as `head` does when it has enough. */
export function isClosedPipe(error: unknown): boolean {
  return error instanceof MillraceError && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
}

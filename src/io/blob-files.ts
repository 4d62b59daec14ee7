import { messageOf, MillraceError } from '../ir/errors.js';
import type { FileSystem, ReadableFile, SentBlob } from './file-system.js';

/**
 * A Blob never changes, so its identity is its version. Its name and size could be another's too. Engines share these
 * numbers, which say nothing of a Blob's content.
 */
const versions = new WeakMap<Blob, string>();
let versionCount = 0;

/** By its tag, as a Blob from another frame is no instance of this one's class. */
export function isBlob(value: unknown): value is Blob {
  return /^\[object (Blob|File)]$/.test(Object.prototype.toString.call(value));
}

/** A file system in which every path leads to the Blob. */
export function blobFiles(blob: Blob, isPortable: boolean): FileSystem {
  if (!versions.has(blob)) versions.set(blob, `blob ${++versionCount}`);
  const sent = { blob, version: versions.get(blob)! };
  return {
    kindOf: async () => 'file',
    list: async () => [],
    open: async (path) => openBlob(sent, path),
    isPortable: () => isPortable,
    blobAt: () => sent,
  };
}

export function openBlob({ blob, version }: SentBlob, path: string): ReadableFile {
  const unreadable = (reason: string, cause?: unknown): MillraceError =>
    new MillraceError('io', `cannot read ${path}: ${reason}`, { cause });
  return {
    byteLength: blob.size,
    version,
    async slice(start, end) {
      const reading = blob.slice(start, end).arrayBuffer();
      const buffer = await reading.catch((cause: unknown) => Promise.reject(unreadable(reasonOf(cause), cause)));
      if (buffer.byteLength !== end - start) throw unreadable(`it ends before byte ${end}`);
      return new Uint8Array(buffer);
    },
    close: async () => undefined,
  };
}

function reasonOf(error: unknown): string {
  const isStale = error instanceof Error && (error.name === 'NotReadableError' || error.name === 'NotFoundError');
  return isStale ? 'it has changed, moved or become unreadable since it was chosen' : messageOf(error);
}

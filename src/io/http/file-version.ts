import type { ReadableFile } from '../file-system.js';
import type { Target } from './request.js';
import type { Validator } from './response-headers.js';
import { unreadable } from './retry.js';

export const CHANGED = 'it changed while it was being read';

/** Enough for most footers, which describe the rest of their file. */
const TAIL_BYTES = 1 << 14;
const MOST_REREAD_BYTES = 64 << 20;

/**
 * Gives handles whose version tells one content from another. Without a strong validator, that takes the file's last
 * bytes. Where the server `mayChangeUnseen`, each handle reads those again as it closes, and since text has no footer,
 * also what it has read in sequence from the start.
 */
export async function versioned(
  file: Pick<ReadableFile, 'byteLength' | 'slice'>,
  validator: Validator,
  mayChangeUnseen: boolean,
  { url, signal }: Target,
): Promise<() => ReadableFile> {
  const { byteLength } = file;
  const close = async (): Promise<void> => undefined;
  if (validator.isStrong) return () => ({ ...file, version: `${byteLength} ${validator.text}`, close });
  const tailStart = Math.max(0, byteLength - TAIL_BYTES);
  const tail = await file.slice(tailStart, byteLength);
  const version = `${byteLength} ${validator.text} ${checksum(tail)}`;
  if (!mayChangeUnseen) return () => ({ ...file, version, close });
  const expectSame = async (start: number, end: number, sum: number): Promise<void> => {
    if (checksum(await file.slice(start, end)) !== sum) throw unreadable(url, CHANGED);
  };
  return () => {
    const blocks: [start: number, end: number, sum: number][] = [];
    let [hasAsked, hasFailed] = [false, false];
    return {
      byteLength,
      version,
      async slice(start, end): Promise<Uint8Array> {
        if (start >= tailStart && end <= byteLength) return tail.slice(start - tailStart, end - tailStart);
        hasAsked = true;
        const bytes = await file.slice(start, end).catch((error: unknown) => {
          hasFailed = true;
          throw error;
        });
        if (start === (blocks.at(-1)?.[1] ?? 0) && start < MOST_REREAD_BYTES)
          blocks.push([start, end, checksum(bytes)]);
        return bytes;
      },
      async close(): Promise<void> {
        if (!hasAsked || hasFailed || signal?.aborted) return;
        hasAsked = false;
        // Nothing was read after the last block, so that cannot be the older part of a mixture.
        for (const block of blocks.slice(0, -1)) await expectSame(...block);
        await expectSame(tailStart, byteLength, checksum(tail));
      },
    };
  };
}

/** FNV-1a. */
function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

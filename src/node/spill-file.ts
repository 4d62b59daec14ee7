import { randomUUID } from 'node:crypto';
import { open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SpillFile } from '../engine/host/platform.js';
import { messageOf, MillraceError } from '../ir/errors.js';

/** Only its owner can read it, and it loses its name at once, so nothing is left even if the process is killed. */
export async function openSpillFile(folder = tmpdir()): Promise<SpillFile> {
  const fail = (cause: unknown): never => {
    throw new MillraceError('io', `cannot spill to ${folder}: ${messageOf(cause)}`, { cause });
  };
  const path = join(folder, `millrace-${randomUUID()}.spill`);
  const handle = await open(path, 'wx+', 0o600).catch(fail);
  await unlink(path).catch((error: unknown) => handle.close().then(() => fail(error)));
  return {
    async write(parts, position) {
      const { bytesWritten } = await handle.writev([...parts], position).catch(fail);
      if (bytesWritten < parts.reduce((sum, { length }) => sum + length, 0)) fail('the disk is full');
    },
    async read(position, length) {
      const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
      if ((await handle.read(bytes, 0, length, position).catch(fail)).bytesRead < length) fail('the file is cut short');
      return bytes;
    },
    close: () => handle.close(),
  };
}

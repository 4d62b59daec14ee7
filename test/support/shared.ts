import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

const folder = fileURLToPath(new URL('../../../shared', import.meta.url));

export const sharedPath = (...parts: string[]) => join(folder, ...parts);

/** A suite that reads ../shared. Without that folder it is skipped and says so; in CI it fails. */
export function describeShared(name: string, suite: () => void) {
  if (existsSync(folder)) return describe(name, suite);
  if (process.env.CI) {
    return it(name, () => {
      throw new Error('../shared is missing, and CI needs it');
    });
  }
  process.stderr.write(`Skipped "${name}": it needs ../shared\n`);
  return it.skip(`${name} (needs ../shared)`);
}

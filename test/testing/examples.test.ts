import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';

const FOLDER = 'examples/rules';

it.each(readdirSync(FOLDER))('%s prints what it says', async (file) => {
  const path = resolve(FOLDER, file);
  const [, promised] = readFileSync(path, 'utf8').split('// Prints:\n');
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  await import(path);
  expect(log.mock.calls.map(([line]) => `// ${line}\n`).join('')).toBe(promised);
});

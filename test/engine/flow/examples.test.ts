import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { RELATIONAL_NODES } from '../../../src/compiler/declare/node-names.js';
import { SINKS } from '../../../src/engine/flow/sinks.js';

const FOLDER = 'examples/nodes';
const files = readdirSync(FOLDER);

it('has an example of every node', () => {
  for (const node of ['source', ...RELATIONAL_NODES, ...Object.keys(SINKS)]) {
    expect(files).toContain(`${node.replaceAll('_', '-')}.js`);
  }
});

it.each(files)('%s prints what it says', async (file) => {
  const path = resolve(FOLDER, file);
  const [, promised] = readFileSync(path, 'utf8').split('// Prints:\n');
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  await import(path);
  expect(log.mock.calls.map(([line]) => `// ${line}\n`).join('')).toBe(promised);
});

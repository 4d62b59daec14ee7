import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const TEXT = readFileSync('CONTRIBUTING.md', 'utf8');
const named = (pattern: RegExp) => [...new Set(Array.from(TEXT.matchAll(pattern), ([, name]) => name))];

it('names only paths that exist', () => {
  const paths = named(/[`( ]((?:src|test|docs|api|proto|\.ci)\/[\w./-]*)/g);
  expect(paths).toEqual(expect.arrayContaining(['src/kernels/define.ts', 'test/kernels', 'docs/architecture.md']));
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

it('names only scripts that exist', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const commands = named(/npm run ([\w:]+)/g);
  expect(commands).toContain('lint');
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(commands));
});

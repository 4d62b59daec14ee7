import { parse } from 'yaml';
import { expect, it } from 'vitest';
import { LIBRARY_AGGREGATES, LIBRARY_SCALARS } from '../../src/kernels/library/library.js';
import { libraryExtension } from './library-extension.js';
import { supportPage } from './support-page.js';

it('docs/support.md is current (run `npm run docs:support`)', async () => {
  await expect(supportPage()).toMatchFileSnapshot('../../docs/support.md');
});

it('extensions/functions_library.yaml is current (run `npm run docs:support`)', async () => {
  await expect(libraryExtension()).toMatchFileSnapshot('../../extensions/functions_library.yaml');
  expect(parse(libraryExtension()).scalar_functions).toContainEqual(expect.objectContaining({ name: 'cot' }));
});

it('each function of the library has a summary', () => {
  const overloads = [...LIBRARY_SCALARS, ...LIBRARY_AGGREGATES];
  const summarised = new Set(overloads.filter(({ summary }) => summary).map(({ name }) => name));
  expect(overloads.map(({ name }) => name).filter((name) => !summarised.has(name))).toEqual([]);
});

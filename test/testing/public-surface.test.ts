import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as testing from '../../src/testing.js';

// Programs rely on every name here. Add to the list; never take from it.
it('millrace/testing exports just these values', () => {
  expect(Object.keys(testing).sort()).toEqual([
    'UnsupportedCase',
    'arbitraryCase',
    'arbitraryTable',
    'differentialTest',
    'interpret',
  ]);
});

it('no other entry needs fast-check', () => {
  const others = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter(
    (path) => path.endsWith('.ts') && !path.startsWith('testing'),
  );
  const reachesIt = /(from |import\()'(fast-check'|[./]+\/testing[./])/;
  expect(others.length).toBeGreaterThan(100);
  expect(others.filter((path) => reachesIt.test(readFileSync(`src/${path}`, 'utf8')))).toEqual([]);
});

import { expect, it } from 'vitest';
import { findByName } from '../../src/compiler/bind/names.js';

it.each([
  [['a', 'A'], 'A', 1],
  [['x', 'Name'], 'NAME', 1],
  [['ab', 'AB'], 'Ab', -1],
  [['a'], 'b', -1],
])('in %j, %s is at %i', (candidates, name, index) => {
  expect(findByName(candidates, name)).toBe(index);
});

import { expect, it } from 'vitest';
import * as millrace from '../../src/index.js';

// Programs rely on every name here. Add to the list; never take from it.
it('exports just these values', () => {
  expect(Object.keys(millrace).sort()).toEqual([
    'Expr',
    'MillraceError',
    'call',
    'createEngine',
    'declare',
    'defineNode',
    'field',
    'literal',
    'memoryFiles',
    'nursery',
    'sequence',
    'taskGroup',
    'throttle',
    'when',
  ]);
});

import { expect, it } from 'vitest';
import * as millrace from '../../src/index.js';
import * as ir from '../../src/ir.js';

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
    'parameter',
    'sequence',
    'taskGroup',
    'throttle',
    'when',
  ]);
});

it('exports just these values from millrace/ir', () => {
  expect(Object.keys(ir).sort()).toEqual([
    'RULE_NAMES',
    'aggregate',
    'aggregateCall',
    'and',
    'call',
    'canFail',
    'cast',
    'childrenOf',
    'columnRef',
    'columnsRead',
    'conditional',
    'conjuncts',
    'expressionsOf',
    'fetchRows',
    'filter',
    'formatRelation',
    'formatType',
    'inList',
    'inputsOf',
    'join',
    'literal',
    'mapChildren',
    'mapExpressions',
    'mapInputs',
    'newColumn',
    'or',
    'orderBy',
    'parseType',
    'passThrough',
    'project',
    'rewriteExpressions',
    'rewriteUp',
    'selectK',
    'union',
    'values',
  ]);
});

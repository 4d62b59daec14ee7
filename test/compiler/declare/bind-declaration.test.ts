import { describe, expect, it } from 'vitest';
import type { RawDeclaration } from '../../../src/compiler/declare/bound-node.js';
import { field } from '../../../src/compiler/declare/expr.js';
import { boundRows, node, rowsNode } from './bound-rows.js';

const left = rowsNode({ k: 'i32?', v: 'string' }, [
  [1, 'a'],
  [null, 'b'],
  [2, 'c'],
]);
const right = rowsNode({ k: 'i64', v: 'string', w: 'i8' }, [
  [2n, 'x', 5],
  [3n, 'y', 6],
]);
const join = (options: object) => node('hash_join', { leftKeys: ['k'], rightKeys: ['k'], ...options }, left, right);

describe('bindDeclaration', () => {
  it('names projected columns', async () => {
    const options = { expressions: ['v', 0, field('k').add(1), 'v'], names: [undefined, 'key'] };
    const { names, rows } = await boundRows(node('project', options, left));
    expect(names).toEqual(['v', 'key', 'k + 1', 'v']);
    expect(rows[0]).toEqual(['a', 1, 2, 'a']);
  });

  it('replaces and adds columns beside those of the input', async () => {
    const options = { expressions: ['k', field('k').neg()], names: ['old', 'k'], keepInput: true };
    const { names, rows } = await boundRows(node('project', options, left));
    expect([names, rows[0]]).toEqual([
      ['k', 'v', 'old'],
      [-1, 'a', 1],
    ]);
  });

  it('adds suffixes to the names on both sides of a join, also for its filter', async () => {
    expect((await boundRows(join({}))).names).toEqual(['k', 'v', 'k_right', 'v_right', 'w']);
    const suffixes = { outputSuffixForLeft: '_l', outputSuffixForRight: '_r' };
    const chosen = { leftOutput: ['v', 'k'], rightOutput: [1], filter: field('v_l').lt(field('v_r')) };
    expect(await boundRows(join({ ...suffixes, ...chosen }))).toMatchObject({
      names: ['v_l', 'k', 'v_r'],
      rows: [['c', 2, 'x']],
    });
  });

  it('makes the padded side of a join nullable', async () => {
    expect((await boundRows(join({ joinType: 'right_outer' }))).types).toEqual([
      'i32?',
      'string?',
      'i64',
      'string',
      'i8',
    ]);
  });

  it('coalesces the keys of a full join', async () => {
    const { names, rows } = await boundRows(join({ joinType: 'full_outer', coalesceKeys: true }));
    expect(names).toEqual(['k', 'v', 'v_right', 'w']);
    expect(rows.map(([k]) => k).sort()).toEqual([1n, 2n, 3n, null]);
  });

  it('gives a declaration that is used twice its own columns each time', async () => {
    const { root, rows } = await boundRows(node('hash_join', { leftKeys: [0], rightKeys: [0] }, left, left));
    expect(new Set(root.columns.map(({ id }) => id)).size).toBe(4);
    expect(rows).toEqual([
      [1, 'a', 1, 'a'],
      [2, 'c', 2, 'c'],
    ]);
  });

  it.each<[string, object, string]>([
    ['order_by', { sortKeys: ['k'] }, 'acb'],
    ['order_by', { sortKeys: [field('k').desc()] }, 'cab'],
    ['order_by', { sortKeys: ['k'], nullPlacement: 'at_start' }, 'bac'],
    ['order_by', { sortKeys: [field('k').asc('at_end')], nullPlacement: 'at_start' }, 'acb'],
    ['select_k', { k: 2, sortKeys: [{ target: 'v', order: 'descending' }] }, 'cb'],
    ['fetch', { offset: 1 }, 'bc'],
    ['fetch', { offset: 1, count: 1 }, 'b'],
    ['filter', { filterExpression: field('k').ne(1) }, 'c'],
  ])('%s %j keeps its rows in order', async (name, options, expected) => {
    const { rows } = await boundRows(node(name, options, left));
    expect(rows.map(([, v]) => v).join('')).toBe(expected);
  });

  it('describes each node', async () => {
    const { bound } = await boundRows({
      ...node('select_k', { k: 2, sortKeys: [field('w').desc()] }, join({})),
      label: 'top',
    });
    expect(bound).toMatchObject({
      label: 'top',
      description: '2 by w desc',
      inputs: [{ description: 'inner on k = k' }],
    });
  });

  const loop = { node: 'fetch', options: {}, inputs: [] as RawDeclaration[] };
  loop.inputs.push(loop);

  it.each<[RawDeclaration, string]>([
    [node('fliter', {}, left), 'unknown node (did you mean "filter"?)'],
    [node('fetch', {}, node('sink', {}, left)), 'it can only be the last node (at fetch > sink)'],
    [node('fetch', {}), 'wrong number of inputs: found 0, expected 1 (at fetch)'],
    [node('union', {}, left), 'found 1, expected 2 or more'],
    [node('fetch', {}, 'left' as never), 'found "left", expected a declaration'],
    [loop, 'a node is its own input'],
    [node('fetch', { ofset: 1 }, left), 'unknown option (did you mean "offset"?)'],
    [node('fetch', { count: -1 }, left), 'found -1, expected a whole number from 0 (at fetch, count)'],
    [node('select_k', { sortKeys: ['k'] }, left), 'a value is missing'],
    [node('order_by', { sortKeys: [] }, left), 'expected an array of at least 1'],
    [node('order_by', { sortKeys: [{ target: 'k', order: 'desc' }] }, left), 'expected one of ascending, descending'],
    [node('filter', { filterExpression: true }, left), 'found true, expected an expression'],
    [node('filter', { filterExpression: field('k') }, left), 'a condition is not boolean'],
    [node('project', { expressions: ['k'], names: ['a', 'b'] }, left), 'more names than expressions'],
    [node('aggregate', { aggregates: [] }, left), 'needs a key or an aggregate'],
    [
      node('union', {}, left, right),
      'differ in schema: found (k: i64, v: string, w: i8), expected (k: i32?, v: string)',
    ],
    [node('union', {}, left, rowsNode({ k: 'i32', u: 'string' }, [])), 'found (u: string), expected (v: string)'],
    [join({ rightKeys: ['k', 'v'] }), 'rightKeys and leftKeys differ in length'],
    [join({ rightKeys: ['v'] }), 'wrong arguments for equal: found (i32?, string)'],
    [join({ joinType: 'left_semi', rightOutput: ['w'] }), 'a left_semi join outputs no column of this input'],
    [join({ outputSuffixForRight: '', filter: field('v').isNull() }), 'several columns have this name'],
    [
      node('union', {}, left, { ...node('order_by', { sortKeys: ['kk'] }, left), label: 'late' }),
      '(did you mean "k"?): found "kk", expected one of k, v (at union > input 1: order_by "late", sortKeys[0])',
    ],
  ])('refuses bad declaration %#', async (declaration, message) => {
    await expect(boundRows(declaration)).rejects.toThrow(message);
    await expect(boundRows(declaration)).rejects.toMatchObject({ code: 'invalid_plan' });
  });
});

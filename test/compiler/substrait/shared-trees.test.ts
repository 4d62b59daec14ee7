import { describe, expect, it } from 'vitest';
import { forEachRelation } from '../../../src/compiler/optimize/plan/subqueries.js';
import { bound, expectRows, pairs } from '../../support/both-ways.js';
import * as p from '../../support/plans.js';
import { anchored, ddl, forest, lateral, outerAt, ref } from '../../support/statements.js';

const { field, fn, i32 } = p;
const a = pairs([
  [2, 0],
  [1, 5],
  [null, 5],
]);
const keys = p.emit(a, 0);
const twice = (i: number) => p.set('UNION_ALL', ref(i), ref(i));
const chain = (links: number, link: (i: number) => p.Json) => [a, ...Array.from({ length: links }, (_, i) => link(i))];

describe('references', () => {
  it('keeps the order where it shows, and shares the rows where it does not', async () => {
    await expectRows(forest(p.sort(keys, p.sortKey(field(0))), twice(0)), [[1], [2], [null], [1], [2], [null]], true);
    const kinds: string[] = [];
    forEachRelation(bound(forest(a, p.cross(ref(0), ref(0)))), ({ kind }) => kinds.push(kind));
    expect(kinds).toEqual(['with', 'values', 'join', 'reuse', 'reuse']);
  });

  it('runs a doubling chain, also one that can fail inside a subquery', async () => {
    const joined = chain(30, (i) => p.emit(p.join('INNER', ref(i), ref(i), fn('equal', field(0), field(2))), 0, 3));
    await expectRows(forest(...joined), [
      [2, 0],
      [1, 5],
    ]);
    const added = chain(20, (i) =>
      p.emit(
        p.project(p.join('INNER', ref(i), ref(i), fn('equal', field(0), field(2))), fn('add', field(1), field(3))),
        0,
        4,
      ),
    );
    await expectRows(forest(...added, p.filter(keys, p.inSubquery([field(0)], p.emit(p.project(ref(20)), 0)))), [
      [2],
      [1],
    ]);
  });

  it('runs a doubling chain of unions whose rows a filter drops', async () => {
    const links = chain(25, (i) => p.filter(twice(i), fn('gt', field(0), i32(9))));
    await expectRows(forest(...links, p.aggregate(ref(25), [], p.measure('count'))), [[0]]);
  });

  it('bounds the copies that order needs', () => {
    expect(() => bound(forest(...chain(40, (i) => p.fetch(twice(i), 2))))).toThrow(/more than 1000 copies/);
  });

  it('leaves a failing subtree under its guards', async () => {
    const failing = p.aggregate(a, [], p.measure('max', [fn('divide', i32(1), field(1))]));
    const guarded = p.ifThen([[fn('gt', field(0), i32(9)), fn('add', p.scalar(ref(0)), p.scalar(ref(0)))]], i32(0));
    await expectRows(forest(failing, p.emit(p.project(keys, guarded), 1)), [[0], [0], [0]]);
  });

  it('finds an outer row by anchor from any depth', async () => {
    const greater = p.filter(a, fn('gt', field(0), outerAt(7, 0)));
    const both = fn('and', p.exists(ref(0)), p.exists(p.filter(a, p.exists(ref(0)))));
    await expectRows(forest(greater, anchored(p.filter(keys, both), 7)), [[1]]);
    await expectRows(forest(greater, anchored(p.virtual('k:i32', [i32(1)], [i32(2)]), 7), p.filter(ref(1), both)), [
      [1],
    ]);
  });

  it('refuses cycles, missing trees and changes that would not run', () => {
    const rooted = (...trees: p.Json[]) => ({
      relations: [...trees.map((rel) => ({ rel })), { root: { input: ref(0), names: ['a', 'b'] } }],
    });
    expect(() => bound(rooted(ref(1), ref(0)))).toThrow('cycle: found relations[0] to relations[1] to relations[0]');
    expect(() => bound(rooted(ref(5)))).toThrow('no target');
    expect(() => bound(rooted(a, ddl('DROP', 'TABLE', 't')))).toThrow('does not reach');
  });

  it('runs the chosen one of several roots', () => {
    const json = {
      relations: [
        { root: { input: a, names: ['a', 'b'] } },
        { root: { input: p.emit(p.project(ref(0)), 1), names: ['b'] } },
      ],
    };
    expect(() => bound(json)).toThrow('more than one root');
    expect([0, 1].map((root) => bound(json, { root }).columns.length)).toEqual([2, 1]);
  });
});

describe('exchange', () => {
  const list = p.lit({ list: { values: [{ i32: 0 }] } });
  const exchange = (fields: p.Json) => forest({ exchange: { input: keys, partitionCount: 2, ...fields } });

  it.each([
    { scatterByFields: { fields: [p.reference(0)] } },
    { singleTarget: { expression: field(0) } },
    { multiTarget: { expression: list } },
    { roundRobin: { exact: true } },
    { broadcast: {} },
  ])('keeps the rows (%#)', (kind) => expectRows(exchange(kind), [[2], [1], [null]], true));

  it.each([
    [{ scatterByFields: { fields: [p.reference(1)] } }, 'out of range'],
    [{ singleTarget: { expression: list } }, 'wrong type'],
    [{ multiTarget: { expression: field(0) } }, 'wrong type'],
    [{ broadcast: {}, targets: [{ uri: 'elsewhere' }] }, 'exchange target'],
    [{}, 'exchange is empty'],
  ])('checks its fields (%#)', (fields, message) => expect(() => bound(exchange(fields))).toThrow(message));
});

describe('outer rows', () => {
  it('does not count a lateral join as a step out', async () => {
    const right = p.filter(a, fn('and', fn('equal', field(0), p.outer(0)), fn('equal', field(1), outerAt(1, 1))));
    await expectRows(forest(p.filter(keys, p.exists(lateral('INNER', 1, pairs([[0, 5]]), right)))), [[1]]);
    expect(() => bound(forest(lateral('RIGHT', 1, a, a)))).toThrow('wrong type for a lateral join');
  });

  it("finds an anchored input from a join's condition", async () => {
    const test = p.exists(p.filter(a, fn('gt', field(0), outerAt(3, 1))));
    await expectRows(forest(p.join('INNER', pairs([[7, 8]]), anchored(a, 3), test)), [[7, 8, 2, 0]]);
  });

  it('decides UNIQUE, where nulls repeat nothing', async () => {
    const rows = p.filter(
      pairs([
        [1, 1],
        [1, 1],
        [2, null],
        [2, null],
        [2, 3],
      ]),
      fn('equal', field(0), p.outer(0)),
    );
    const unique = { subquery: { setPredicate: { predicateOp: 'PREDICATE_OP_UNIQUE', tuples: rows } } };
    await expectRows(forest(p.project(keys, unique)), [
      [2, true],
      [1, false],
      [null, true],
    ]);
  });
});

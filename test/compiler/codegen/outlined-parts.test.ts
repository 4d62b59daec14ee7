import { describe, it } from 'vitest';
import { expectRows } from '../../support/both-ways.js';
import * as p from '../../support/plans.js';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
/** More than any list that is written inline. */
const WIDTH = 520;
const COLUMNS = range(WIDTH);
const KEYS = [3, null, 1, 3, 8];

const numbers = (values: readonly (number | null)[]) =>
  p.virtual('a:i32?', ...values.map((a) => [a === null ? p.nullOf('i32?') : p.i32(a)]));
const cell = (a: number | null, i: number) => (a === null ? null : i % 2 === 0 ? a + i : String(a + i));
const wideRow = (a: number | null) => [a, ...COLUMNS.map((i) => cell(a, i))];
const sum = (i: number) => p.fn('add', p.field(0), p.i32(i));
const WIDE = p.project(numbers(KEYS), ...COLUMNS.map((i) => (i % 2 === 0 ? sum(i) : p.cast(sum(i), 'string?'))));
const named = (rel: p.Json, width: number) => p.plan(rel, ...range(width).map((i) => `c${i}`));

describe('wide rows', () => {
  const sorted = p.sort(WIDE, p.sortKey(p.field(WIDTH - 1)));

  it('are sorted', () => expectRows(named(sorted, WIDTH + 1), [1, 3, 3, 8, null].map(wideRow), true));

  it('go through a select_k', () => expectRows(named(p.fetch(sorted, 2), WIDTH + 1), [1, 3].map(wideRow), true));

  it('are padded on both sides of a join', () => {
    const joined = p.join('OUTER', WIDE, WIDE, p.fn('equal', p.field(0), p.fn('add', p.field(WIDTH + 1), p.i32(2))));
    const pairs = [
      [3, 1],
      [3, 1],
      [null, null],
      [1, null],
      [8, null],
      [null, 3],
      [null, 3],
      [null, 8],
      [null, null],
    ];
    return expectRows(
      named(joined, 2 * WIDTH + 2),
      pairs.map((pair) => pair.flatMap(wideRow)),
    );
  });

  it('are scanned from a table', () => {
    const row = (a: number) => COLUMNS.map((i) => p.i32(a + i));
    const table = p.virtual(COLUMNS.map((i) => `c${i}:i32`).join(', '), row(1), row(5), row(9));
    const kept = [5, 9].map((a) => COLUMNS.map((i) => a + i));
    return expectRows(named(p.filter(table, p.fn('gt', p.field(0), p.i32(1))), WIDTH), kept, true);
  });

  it('are aggregated by group, from several inputs', () => {
    const measures = COLUMNS.map((i) => p.measure('max', [p.field(i + 1)]));
    const groups = p.aggregate(p.set('UNION_ALL', WIDE, WIDE), [p.field(0)], ...measures, p.measure('count'));
    return expectRows(
      named(groups, WIDTH + 2),
      [3, null, 1, 8].map((a) => [...wideRow(a), a === 3 ? 4 : 2]),
    );
  });

  it('pass through many projections, of which a sort needs the last', () => {
    const [width, depth] = [130, 40];
    const columns = range(width);
    const step = (input: p.Json, inputs: number) =>
      p.emit(
        p.project(input, ...columns.map((i) => p.fn('add', p.field(i % inputs), p.i32(1)))),
        ...columns.map((i) => inputs + i),
      );
    const last = range(depth - 1).reduce((input) => step(input, width), step(numbers([2, 1]), 1));
    return expectRows(
      named(p.sort(last, p.sortKey(p.field(width - 1))), width),
      [1, 2].map((a) => columns.map(() => a + depth)),
      true,
    );
  });
});

it('a long IN list is sorted across its runs', () => {
  const members = range(10_000).map((i) => (i * 7919) % 20_011);
  const probes = range(200).map((i) => 100 * i);
  return expectRows(
    p.plan(p.filter(numbers(probes), p.inList(p.field(0), ...members.map(p.i32))), 'a'),
    probes.filter((a) => members.includes(a)).map((a) => [a]),
  );
});

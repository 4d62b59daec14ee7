// Flows over the tables of large-plan-shapes.js, with sizes like those of the plans there.
import { field } from '../dist/index.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const a = field('a');

/** A thousand at a time, since a call's arguments must fit on the stack. */
function anyOf(conditions) {
  const thousands = range(Math.ceil(conditions.length / 1000)).map((i) => conditions.slice(1000 * i, 1000 * (i + 1)));
  return thousands.reduce((any, some) => any.or(...some), a.isNull());
}

export const LARGE_FLOWS = [
  {
    name: 'items of an IN list',
    size: 10_000,
    largest: 900_000,
    build: (t, n) => t.filter(a.isIn(range(n).map((i) => 3 * i))),
  },
  {
    name: 'ORs of sums',
    size: 5000,
    largest: 100_000,
    build: (t, n) => t.filter(anyOf(range(n).map((i) => a.add(i).eq(4 * i)))),
  },
  {
    name: 'columns',
    size: 2000,
    largest: 70_000,
    build: (t, n) =>
      t.project(
        range(n).map((i) => a.add(i)),
        range(n).map((i) => `c${i}`),
      ),
  },
  {
    name: 'inputs of a union',
    size: 200,
    largest: 25_000,
    build: (t, n) => t.union(...range(n - 1).map((i) => t.filter(a.eq(i)))),
  },
];

import { MillraceError } from '../../../ir/errors.js';
import { type DataType, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { type ScalarOverload, total } from '../../define.js';
import { asFloat, FP64 } from '../../parameters.js';
import { sum } from './folds.js';
import { floats, type List, listOf } from './parameters.js';

type Point = readonly number[];

/** Lists of numbers as points in space. Two lists must be of one length. */
export const GEOMETRY_FUNCTIONS: readonly ScalarOverload[] = [
  measure('list_inner_product', 'The sum of the products of two lists, or null if an element is.', dot),
  measure('list_distance', 'The Euclidean distance of two lists, or null if an element is.', (a, b) => {
    const difference = a.map((x, i) => x - b[i]);
    return Math.sqrt(dot(difference, difference));
  }),
  measure('list_cosine_distance', 'One minus the cosine of two lists, or null for a null or only zeros.', (a, b) => {
    const [x, y] = [dot(a, a), dot(b, b)];
    return x === 0 || y === 0 ? null : 1 - dot(a, b) / (Math.sqrt(x) * Math.sqrt(y));
  }),
  pairwise('list_add', 'The sums of the elements at each position of two lists.', (x, y) => x + y),
  pairwise('list_subtract', 'The differences of the elements at each position of two lists.', (x, y) => x - y),
  total('list_scale', [floats, asFloat], ({ args }) => args[0], scaled, {
    summary: 'The elements of a list, each times a factor.',
  }),
  total('list_normalize', [floats], listOf(FP64), normalized, {
    summary: 'A list scaled to a Euclidean length of 1, or null for a null or only zeros.',
    nullable: true,
  }),
];

function dot(a: Point, b: Point): number {
  return sum(a.map((x, i) => x * b[i]));
}

function scaled(elements: List, factor: number): Value {
  return elements.map((x) => (x === null ? null : (x as number) * factor));
}

function normalized(elements: List): Value {
  if (elements.includes(null)) return null;
  const point = elements as Point;
  const length = Math.sqrt(dot(point, point));
  return length === 0 && point.length > 0 ? null : point.map((x) => x / length);
}

function measure(name: string, summary: string, body: (a: Point, b: Point) => Value): ScalarOverload {
  return ofTwo(name, summary, FP64, (a, b) =>
    a.includes(null) || b.includes(null) ? null : body(a as Point, b as Point),
  );
}

function pairwise(name: string, summary: string, body: (x: number, y: number) => number): ScalarOverload {
  return ofTwo(name, summary, listOf(withNullable(FP64, true)), (a, b) =>
    a.map((x, i) => (x === null || b[i] === null ? null : body(x as number, b[i] as number))),
  );
}

function ofTwo(name: string, summary: string, returns: DataType, body: (a: List, b: List) => Value): ScalarOverload {
  const checked = (a: List, b: List): Value => {
    if (a.length === b.length) return body(a, b);
    throw new MillraceError('execution', `the lists of ${name} have ${a.length} and ${b.length} elements`);
  };
  return total(name, [floats, floats], returns, checked, { summary, nullable: true, canFail: true });
}

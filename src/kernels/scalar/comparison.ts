import { type DataType, directlyComparable, isExact, MAX_DECIMAL_PRECISION, scaleOf } from '../../ir/types.js';
import { compareValues, toInteger, type Value } from '../../ir/values.js';
import { commonType, wholeDigits } from '../../values/common-type.js';
import { rescale } from '../../values/exact.js';
import { scalar, type ScalarDefinition, type ScalarOverload, total } from '../define.js';
import { anyType, asFloat, BOOL, bool, matching } from '../parameters.js';

const comparable = matching('comparable value', () => true);
const NEVER_NULL = { acceptsNull: true, nullable: false };

export const comparisonFunctions: readonly ScalarOverload[] = [
  comparison('equal', ieeeOrder, (order) => order === 0),
  comparison('not_equal', ieeeOrder, (order) => order !== 0),
  comparison('lt', ieeeOrder, (order) => order < 0),
  comparison('lte', ieeeOrder, (order) => order <= 0),
  comparison('gt', ieeeOrder, (order) => order > 0),
  comparison('gte', ieeeOrder, (order) => order >= 0),
  comparison('is_not_distinct_from', compareValues, (order) => order === 0, NEVER_NULL),
  comparison('is_distinct_from', compareValues, (order) => order !== 0, NEVER_NULL),
  // Where no bound can be null, a null argument gives null, and the optimizer makes use of that.
  between({
    variant: 'bounded',
    unify: (types) => (types[1].nullable || types[2].nullable ? undefined : comparableTypes(types)),
  }),
  between({ acceptsNull: true }),
  total('is_null', [anyType], BOOL, (x: Value) => x === null, NEVER_NULL),
  total('is_not_null', [anyType], BOOL, (x: Value) => x !== null, NEVER_NULL),
  total('is_true', [bool], BOOL, (x: Value) => x === true, NEVER_NULL),
  total('is_not_true', [bool], BOOL, (x: Value) => x !== true, NEVER_NULL),
  total('is_false', [bool], BOOL, (x: Value) => x === false, NEVER_NULL),
  total('is_not_false', [bool], BOOL, (x: Value) => x !== false, NEVER_NULL),
  total('is_nan', [asFloat], BOOL, (x: number) => Number.isNaN(x)),
  total('is_finite', [asFloat], BOOL, (x: number) => Number.isFinite(x)),
  total('is_infinite', [asFloat], BOOL, (x: number) => Math.abs(x) === Infinity),
];

/** As `compareValues`, but NaN where either side is NaN, so that only `not_equal` holds. */
export function ieeeOrder(a: Value, b: Value): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : compareValues(a, b);
}

/** As `and` of two comparisons: one that is false decides, even if the other bound is null. */
function between(rest: Partial<ScalarDefinition>): ScalarOverload {
  return scalar({
    name: 'between',
    takes: [comparable, comparable, comparable],
    unify: comparableTypes,
    returns: BOOL,
    canFail: false,
    implement: ({ args: types }) => {
      const align = aligner(types);
      return (args) => {
        const [x, low, high] = align(args);
        const sides = [atMost(low, x), atMost(x, high)];
        return sides.includes(false) ? false : sides.includes(null) ? null : true;
      };
    },
    ...rest,
  });
}

function atMost(a: Value, b: Value): boolean | null {
  return a === null || b === null ? null : ieeeOrder(a, b) <= 0;
}

function comparison(
  name: string,
  compare: (a: Value, b: Value) => number,
  holds: (order: number) => boolean,
  rest: Partial<ScalarDefinition> = {},
): ScalarOverload {
  return scalar({
    name,
    takes: [comparable, comparable],
    unify: comparableTypes,
    returns: BOOL,
    canFail: false,
    implement: ({ args: types }) => {
      const align = aligner(types);
      return (args) => {
        const [a, b] = align(args);
        return holds(compare(a, b));
      };
    },
    ...rest,
  });
}

/** Casts only the arguments that need it, and none where no decimal holds them all. */
function comparableTypes(types: readonly DataType[]): readonly DataType[] | undefined {
  const common = commonType(types);
  if (!common) return undefined;
  const tooWide = isExact(common) && types.some((type) => wholeDigits(type) + scaleOf(common) > MAX_DECIMAL_PRECISION);
  return tooWide ? types : types.map((type) => (directlyComparable(type, common) ? type : common));
}

/** Brings exact numbers to one scale. */
function aligner(types: readonly DataType[]): (args: readonly Value[]) => readonly Value[] {
  const scales = types.map(scaleOf);
  const scale = Math.max(...scales);
  if (scales.every((own) => own === scale)) return (args) => args;
  return (args) => args.map((value, i) => (value === null ? null : rescale(toInteger(value), scales[i], scale)));
}

import { type DataType, directlyComparable, type ListType } from '../../ir/types.js';
import { compareValues, type Value } from '../../ir/values.js';
import { commonType } from '../../values/common-type.js';
import { scalar, type ScalarOverload } from '../define.js';
import { anyType, I64, ofKind } from '../parameters.js';
import { ieeeOrder } from './comparison.js';

/** Functions that find one value among several. */
export const selectionFunctions: readonly ScalarOverload[] = [
  extreme('least', -1),
  extreme('greatest', 1),
  { ...extreme('least_skip_null', -1), acceptsNull: true },
  { ...extreme('greatest_skip_null', 1), acceptsNull: true },
  scalar({
    name: 'index_in',
    takes: [anyType, ofKind('list')],
    options: { nan_equality: ['NAN_IS_NAN', 'NAN_IS_NOT_NAN'] },
    unify: ([needle, haystack]) => searchTypes(needle, haystack as ListType),
    returns: I64,
    nullable: true,
    canFail: false,
    implement: ({ options }) => {
      const compare = options.nan_equality ? ieeeOrder : compareValues;
      return ([needle, haystack]) => {
        const index = (haystack as readonly Value[]).findIndex((element) => compare(needle, element) === 0);
        return index < 0 ? null : BigInt(index);
      };
    },
  }),
];

/** In the order of sorting, where NaN is the greatest. Of equal values the first wins. */
function extreme(name: string, direction: 1 | -1): ScalarOverload {
  const better = (best: Value, x: Value): Value =>
    best === null || (x !== null && direction * compareValues(x, best) > 0) ? x : best;
  return scalar({
    name,
    takes: [anyType],
    variadic: true,
    unify: (args) => {
      const type = commonType(args);
      return type && args.map(() => type);
    },
    returns: ({ args }) => args[0],
    canFail: false,
    implement: () => (args) => args.reduce(better),
  });
}

function searchTypes(needle: DataType, haystack: ListType): readonly DataType[] | undefined {
  const { element } = haystack;
  const common = commonType([needle, element]);
  if (!common) return undefined;
  const comparable = (type: DataType): DataType => (directlyComparable(type, common) ? type : common);
  return [comparable(needle), { ...haystack, element: comparable(element) }];
}

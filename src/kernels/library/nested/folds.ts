import { MillraceError } from '../../../ir/errors.js';
import { decimalType, isExact, MAX_DECIMAL_PRECISION, rangeOf, scaleOf } from '../../../ir/types.js';
import { toInteger, type Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload, total, type Typing } from '../../define.js';
import { FP64, I64, type Parameter } from '../../parameters.js';
import { elementType, floats, type List, list, listAs } from './parameters.js';

const anElement: Typing['returns'] = ({ args }) => elementType(args[0]);

/** As aggregates do, they skip nulls, and give null if nothing is left. */
export const FOLD_FUNCTIONS: readonly ScalarOverload[] = [
  fold('list_any_value', 'The first element of a list that is not null.', list, anElement, (all: List) => all[0]),
  scalar({
    name: 'list_sum',
    variant: 'exact',
    summary: 'The sum of the elements of a list.',
    takes: [listAs('list of integers or decimals', isExact)],
    returns: ({ args }) => {
      const element = elementType(args[0]);
      return element.kind === 'decimal' ? decimalType(MAX_DECIMAL_PRECISION, scaleOf(element)) : I64;
    },
    nullable: true,
    canFail: true,
    implement: ({ result }) => {
      const { min, max } = rangeOf(result)!;
      return ([elements]) => {
        const terms = present(elements as List).map(toInteger);
        const all = terms.reduce((a, b) => a + b, 0n);
        if (all < min || all > max) throw new MillraceError('execution', 'overflow in list_sum');
        return terms.length > 0 ? all : null;
      };
    },
  }),
  fold('list_sum', 'The sum of the elements of a list.', floats, FP64, sum),
  fold('list_avg', 'The mean of the elements of a list.', floats, FP64, (all: number[]) => sum(all) / all.length),
  fold('list_product', 'The product of the elements of a list.', floats, FP64, (all: number[]) =>
    all.reduce((a, b) => a * b, 1),
  ),
];

function fold<T extends Value>(
  name: string,
  summary: string,
  parameter: Parameter,
  returns: Typing['returns'],
  body: (elements: T[]) => Value,
): ScalarOverload {
  const apply = (elements: List): Value => {
    const all = present(elements);
    return all.length > 0 ? body(all as T[]) : null;
  };
  return total(name, [parameter], returns, apply, { summary, nullable: true });
}

function present(elements: List): Value[] {
  return elements.filter((element) => element !== null);
}

export function sum(terms: readonly number[]): number {
  return terms.reduce((a, b) => a + b, 0);
}

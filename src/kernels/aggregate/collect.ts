import type { Accumulator } from '../../ir/functions.js';
import { type DataType, withNullable } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { anyType } from '../parameters.js';

export const collectAggregates: readonly AggregateOverload[] = [
  aggregate({
    name: 'list',
    takes: [anyType],
    returns: ({ args: [type], options }) => listOf(options.ignore_nulls ? withNullable(type, false) : type),
    nullable: ({ options }) => 'on_empty' in options,
    options: { ignore_nulls: ['FALSE', 'TRUE'], on_empty: ['EMPTY_LIST', 'NULL'] },
    ordered: true,
    implement: ({ options }) =>
      collect((values) => {
        const kept = values.filter((value) => value !== null || !options.ignore_nulls);
        return kept.length === 0 && options.on_empty ? null : kept;
      }),
  }),
];

/** Keeps every value of the first argument in order, nulls too. */
export function collect(finish: (values: readonly Value[]) => Value): Accumulator<Value[]> {
  return {
    create: () => [],
    update(values, [value]) {
      values.push(value);
      return values;
    },
    merge(values, later) {
      for (const value of later) values.push(value);
      return values;
    },
    finish,
  };
}

export function listOf(element: DataType): DataType {
  return { kind: 'list', element, nullable: false };
}

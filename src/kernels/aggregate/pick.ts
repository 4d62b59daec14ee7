import type { Accumulator, Signature } from '../../ir/functions.js';
import type { DataType } from '../../ir/types.js';
import { compareValues, type Value } from '../../ir/values.js';
import { isInstant } from '../../values/common-type.js';
import { converter } from '../../values/conversion.js';
import { aggregate, type AggregateOverload, type CallShape } from '../define.js';
import { anyType } from '../parameters.js';
import { declaredNumberOr, fold } from './fold.js';

type End = 'first' | 'last';

/** Aggregates that give one of their inputs, converted at the end where another type is declared. */
export const pickAggregates: readonly AggregateOverload[] = [
  extreme('min', (order) => order < 0),
  extreme('max', (order) => order > 0),
  positional('any_value', 'first', false),
  positional('first', 'first', true),
  positional('last', 'last', true),
];

function extreme(name: string, replaces: (order: number) => boolean): AggregateOverload {
  return aggregate({
    name,
    takes: [anyType],
    returns: pickedType,
    compact: true,
    implement: (signature) =>
      fold((best, next) => (replaces(compareValues(next, best)) ? next : best), toResult(signature)),
  });
}

function positional(name: string, end: End, ordered: boolean): AggregateOverload {
  return aggregate({
    name,
    takes: [anyType],
    returns: pickedType,
    options: { ignore_nulls: ['TRUE', 'FALSE'] },
    ordered,
    compact: true,
    implement: (signature) =>
      signature.options.ignore_nulls
        ? rowAt(end, signature)
        : fold((earlier, later) => (end === 'first' ? earlier : later), toResult(signature)),
  });
}

function rowAt(end: End, signature: Signature): Accumulator<readonly Value[]> {
  const convert = toResult(signature);
  const merge = (held: readonly Value[], later: readonly Value[]): readonly Value[] =>
    later.length === 0 || (end === 'first' && held.length > 0) ? held : [...later];
  return {
    create: () => [],
    update: merge,
    merge,
    finish: ([value = null]) => (value === null ? null : convert(value)),
  };
}

function pickedType({ args: [type], declared }: CallShape): DataType {
  return declared && isInstant(declared) && isInstant(type) ? declared : declaredNumberOr(type, declared);
}

function toResult({ args: [type], result }: Signature): (value: Value) => Value {
  return converter(type, result);
}

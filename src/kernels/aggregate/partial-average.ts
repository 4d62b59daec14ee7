import type { Accumulator, Signature } from '../../ir/functions.js';
import {
  type DataType,
  decimalType,
  isFloat,
  isInteger,
  MAX_DECIMAL_PRECISION,
  scaleOf,
  withNullable,
} from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { fitter, OVERFLOW } from '../../values/exact.js';
import { aggregate, type AggregateOverload, type CallShape } from '../define.js';
import { FP64, I64, integer, numeric } from '../parameters.js';
import { declaredNumberOr } from './fold.js';
import { AVERAGE_OPTIONS, derivedType, exactResult } from './sum.js';

/** The phases of `avg`. Each takes values, or sums with their counts. */
export const partialAverages: readonly AggregateOverload[] = [
  aggregate({
    name: 'sum_and_count',
    takes: [numeric, integer],
    optional: 1,
    returns: stateType,
    nullable: false,
    compact: true,
    options: { overflow: OVERFLOW },
    implement: (signature) => {
      const [type] = signature.args;
      const sumType = signature.result.kind === 'struct' ? signature.result.fields[0].type : signature.result;
      const divide = quotient('sum', { ...signature, result: sumType });
      const fitCount = fitter('avg', I64, signature.options.overflow);
      return totals(type, ({ sum, count }) => [divide(sum ?? (isFloat(type) ? 0 : 0n), 1n), fitCount(count)]);
    },
  }),
  aggregate({
    name: 'avg_of_sums',
    takes: [numeric, integer],
    returns: ({ args: [type], declared }) => declaredNumberOr(derivedType('avg', type), declared),
    compact: true,
    options: AVERAGE_OPTIONS,
    implement: (signature) => {
      const [type] = signature.args;
      const divide = quotient('avg', signature);
      const fitSum = fitter('avg', decimalType(MAX_DECIMAL_PRECISION, scaleOf(type)), signature.options.overflow);
      return totals(type, ({ sum, count }) => {
        const total = typeof sum === 'bigint' ? (fitSum(sum) as bigint) : sum;
        return total === null || count <= 0n ? null : divide(total, count);
      });
    },
  }),
];

function stateType({ args: [type], declared }: CallShape): DataType {
  const stated = declared?.kind === 'struct' ? declared.fields.at(0)?.type : undefined;
  const fields = [
    { name: 'sum', type: withNullable(declaredNumberOr(derivedType('sum', type), stated), false) },
    { name: 'count', type: I64 },
  ];
  return { kind: 'struct', fields, nullable: false };
}

type Sum = number | bigint;

interface Totals {
  readonly sum: Sum | null;
  readonly count: bigint;
}

function totals(type: DataType, finish: (totals: Totals) => Value): Accumulator<Totals> {
  const add = (a: Sum | null, b: Sum): Sum =>
    isFloat(type) ? ((a ?? 0) as number) + (b as number) : toInteger(a ?? 0n) + toInteger(b);
  const merge = (state: Totals, { sum, count }: Totals): Totals => ({
    sum: sum === null ? state.sum : add(state.sum, sum),
    count: state.count + count,
  });
  return {
    create: () => ({ sum: null, count: 0n }),
    update: (state, [sum, count = Number(sum !== null)]) =>
      merge(state, { sum: sum as Sum | null, count: toInteger(count ?? 0) }),
    merge,
    finish,
  };
}

function quotient(name: 'sum' | 'avg', signature: Signature): (sum: Sum, count: bigint) => Value {
  const [type] = signature.args;
  if (!isFloat(type)) {
    const divide = exactResult(name, scaleOf(type), signature);
    return (sum, count) => divide(sum as bigint, count);
  }
  const convert = converter(FP64, signature.result);
  const truncates = name === 'avg' && isInteger(signature.result);
  return (sum, count) => convert((truncates ? Math.trunc : Number)((sum as number) / Number(count)));
}

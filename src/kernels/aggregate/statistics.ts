import type { FunctionOptions } from '../../ir/functions.js';
import { type DataType, withNullable } from '../../ir/types.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { anyType, asFloat, FP64, I64, numeric } from '../parameters.js';
import { collect, listOf } from './collect.js';
import { frequencies } from './frequencies.js';
import { blends, exactQuantiles, type Interpolation, INTERPOLATIONS } from './interpolation.js';
import { variance } from './moments.js';
import { type DigestSize, tDigest } from './t-digest.js';

/** Arrow's statistics. Their numeric options (`ddof`, `n`, `q`, `delta`, `buffer_size`) arrive as checked text. */
export const statisticsAggregates: readonly AggregateOverload[] = [
  spread('variance_ddof', (squared) => squared),
  spread('stddev_ddof', Math.sqrt),
  aggregate({
    name: 'modes',
    takes: [anyType],
    returns: ({ args: [type] }) => listOf(modeAndCount(type)),
    nullable: false,
    implement: ({ options: { n = '1' } }) =>
      frequencies((ranked) => ranked.slice(0, Number(n)).map(({ value, count }) => [value, BigInt(count)])),
  }),
  aggregate({
    name: 'quantiles',
    takes: [numeric],
    returns: ({ args: [type], options }) => listOf(withNullable(blends(interpolationOf(options)) ? FP64 : type, true)),
    nullable: false,
    options: { interpolation: INTERPOLATIONS },
    implement: ({ args: [type], options }) =>
      collect((values) => exactQuantiles(values, type, fractionsOf(options), interpolationOf(options))),
  }),
  aggregate({
    name: 'tdigest',
    takes: [asFloat],
    returns: listOf(withNullable(FP64, true)),
    nullable: false,
    compact: true,
    implement: ({ options }) => tDigest(sizeOf(options), (estimate) => fractionsOf(options).map(estimate)),
  }),
  aggregate({
    name: 'approximate_median',
    takes: [asFloat],
    returns: FP64,
    compact: true,
    implement: ({ options }) => tDigest(sizeOf(options), (estimate) => estimate(0.5)),
  }),
];

function spread(name: string, finish: (variance: number) => number): AggregateOverload {
  return aggregate({
    name,
    takes: [numeric],
    returns: FP64,
    compact: true,
    implement: ({ args: [type], options: { ddof = '0' } }) => variance(type, Number(ddof), finish),
  });
}

function modeAndCount(type: DataType): DataType {
  const fields = [
    { name: 'mode', type: withNullable(type, false) },
    { name: 'count', type: I64 },
  ];
  return { kind: 'struct', fields, nullable: false };
}

export function fractionsOf({ q = '0.5' }: FunctionOptions): number[] {
  return q.split(',').map(Number);
}

export function interpolationOf({ interpolation = INTERPOLATIONS[0] }: FunctionOptions): Interpolation {
  return interpolation as Interpolation;
}

export function sizeOf({ delta = '100', buffer_size: bufferSize = '500' }: FunctionOptions): DigestSize {
  return { delta: Number(delta), bufferSize: Number(bufferSize) };
}

import type { Accumulator } from '../../../ir/functions.js';
import type { DataType } from '../../../ir/types.js';
import { counting } from '../../aggregate/count.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import {
  addHash,
  estimateCount,
  mergeSketches,
  RANK_BITS,
  REGISTERS,
  type Sketch,
} from '../../aggregate/hyperloglog.js';
import { exactResult } from '../../aggregate/sum.js';
import { aggregate, type AggregateOverload, type CallShape } from '../../define.js';
import { anyType, bool, I64, matching, numeric } from '../../parameters.js';
import { foldHash, isFoldHashed } from './fold-hash.js';

export const counts: readonly AggregateOverload[] = [
  aggregate({
    name: 'count',
    variant: 'several',
    summary: 'The number of rows in which no argument is null.',
    takes: [anyType, anyType],
    variadic: true,
    returns: countType,
    nullable: false,
    compact: true,
    implement: counting,
  }),
  aggregate({
    name: 'regr_count',
    summary: 'The number of pairs without a null.',
    takes: [numeric, numeric],
    returns: countType,
    nullable: false,
    compact: true,
    implement: counting,
  }),
  aggregate({
    name: 'count_if',
    summary: 'The number of true values.',
    takes: [bool],
    returns: countType,
    nullable: ({ options }) => !options.on_empty,
    options: { on_empty: ['NULL', 'ZERO'] },
    compact: true,
    implement(signature): Accumulator<number | null> {
      const convert = exactResult('count_if', 0, signature);
      const merge = (count: number | null, later: number | null): number | null =>
        later === null ? count : (count ?? 0) + later;
      return {
        create: () => (signature.options.on_empty ? 0 : null),
        update: (count, [value]) => (value === null ? count : merge(count, Number(value))),
        merge,
        finish: (count) => (count === null ? null : convert(BigInt(count))),
      };
    },
  }),
  aggregate({
    name: 'hyperloglog_count',
    summary: 'The number of distinct values, as 16,384 HyperLogLog registers estimate it from their foldhash.',
    takes: [matching('integer, decimal, temporal, text or binary', isFoldHashed)],
    returns: countType,
    nullable: false,
    compact: true,
    implement(signature): Accumulator<Sketch> {
      const convert = exactResult('hyperloglog_count', 0, signature);
      return {
        create: () => [],
        update: (sketch, [value]) =>
          value === null ? sketch : addHash(sketch, registerAndRank(foldHash(value, signature.args[0]))),
        merge: mergeSketches,
        finish: (sketch) => convert(BigInt(estimateCount(mergeSketches(new Uint8Array(REGISTERS), sketch)))),
      };
    },
  }),
];

/** The lowest bits choose the register, and the zeros above them give the rank. A sketch reads both from the top. */
function registerAndRank(hash: bigint): number {
  const [register, rest] = [Number(hash % BigInt(REGISTERS)), hash / BigInt(REGISTERS)];
  const lowestOne = Number(rest & -rest) || Infinity;
  return register * 2 ** RANK_BITS + Math.floor(2 ** (RANK_BITS - 1) / lowestOne);
}

function countType({ declared }: CallShape): DataType {
  return declaredNumberOr(I64, declared);
}

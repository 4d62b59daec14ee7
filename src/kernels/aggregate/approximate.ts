import type { Accumulator, Signature } from '../../ir/functions.js';
import { simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { anyType, I64, ofKind } from '../parameters.js';
import { declaredNumberOr } from './fold.js';
import { addValue, decodeSketch, encodeSketch, estimateCount, mergeSketches, type Sketch } from './hyperloglog.js';
import { exactResult } from './sum.js';

/** `approx_count_distinct`, and its phases, whose intermediate value is an encoded sketch. */
export const approximateAggregates: readonly AggregateOverload[] = [
  sketching('approx_count_distinct', 'values', 'count'),
  sketching('distinct_sketch', 'values', 'sketch'),
  sketching('distinct_sketch_union', 'sketches', 'sketch'),
  sketching('distinct_sketch_count', 'sketches', 'count'),
];

function sketching(name: string, from: 'values' | 'sketches', to: 'count' | 'sketch'): AggregateOverload {
  const add = from === 'values' ? addValue : addEncoded;
  return aggregate({
    name,
    takes: [from === 'values' ? anyType : ofKind('binary')],
    returns: to === 'count' ? ({ declared }) => declaredNumberOr(I64, declared) : simpleType('binary'),
    nullable: false,
    compact: true,
    implement: (signature): Accumulator<Sketch> => ({
      create: () => [],
      update: (sketch, [value]) => (value === null ? sketch : add(sketch, value)),
      merge: mergeSketches,
      finish: to === 'count' ? counter(signature) : encodeSketch,
    }),
  });
}

function addEncoded(sketch: Sketch, bytes: Value): Sketch {
  return mergeSketches(sketch, decodeSketch(bytes as Uint8Array));
}

function counter(signature: Signature): (sketch: Sketch) => Value {
  const convert = exactResult('approx_count_distinct', 0, signature);
  return (sketch) => convert(BigInt(estimateCount(sketch)));
}

import { fromInteger, toInteger } from '../../../ir/values.js';
import { converter } from '../../../values/conversion.js';
import { declaredNumberOr, fold } from '../../aggregate/fold.js';
import { aggregate, type AggregateOverload } from '../../define.js';
import { integer } from '../../parameters.js';

export const bitFolds: readonly AggregateOverload[] = [
  bitFold('bit_and', 'The bits that are set in every integer.', (a, b) => a & b),
  bitFold('bit_or', 'The bits that are set in any integer.', (a, b) => a | b),
  bitFold('bit_xor', 'The bits that are set in an odd number of the integers.', (a, b) => a ^ b),
];

function bitFold(name: string, summary: string, combine: (a: bigint, b: bigint) => bigint): AggregateOverload {
  return aggregate({
    name,
    summary,
    takes: [integer],
    returns: ({ args: [type], declared }) => declaredNumberOr(type, declared),
    compact: true,
    flatType: ([type]) => type,
    implement: ({ args: [type], result }) =>
      fold((a, b) => fromInteger(combine(toInteger(a), toInteger(b)), type), converter(type, result)),
  });
}

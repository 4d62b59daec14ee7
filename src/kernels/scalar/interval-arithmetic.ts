import { type DataType, isInteger, powerOfTen, simpleType } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { isInterval, secondDigits } from '../../values/common-type.js';
import { intervalParts } from '../../values/conversion.js';
import { overflow } from '../../values/picoseconds.js';
import { intervalOf } from '../../values/text-parser.js';
import { type CallShape, scalar, type ScalarOverload } from '../define.js';
import { integer, type Parameter } from '../parameters.js';
import { interval } from './datetime-parameters.js';

/** Each operation applies to the months, and separately to the rest. */
export const intervalArithmetic: readonly ScalarOverload[] = [
  partwise('add_intervals', 'intervals', [interval, interval], (x, y) => x + y),
  partwise('add', 'intervals', [interval, interval], (x, y) => x + y),
  partwise('subtract', 'intervals', [interval, interval], (x, y) => x - y),
  partwise('multiply', 'interval', [integer, interval], (x, y) => x * y),
  partwise('multiply', 'interval_first', [interval, integer], (x, y) => x * y),
  partwise('negate', 'interval', [interval], (x) => -x),
];

function partwise(
  name: string,
  variant: string,
  takes: readonly Parameter[],
  operation: (...operands: bigint[]) => bigint,
): ScalarOverload {
  return scalar({
    name,
    variant,
    takes,
    returns: widestInterval,
    canFail: true,
    implement: (signature) => (args) => {
      const { args: types, result } = signature;
      const parts = args.map((value, i) => partsOf(value, types[i], secondDigits(result)));
      const [months, units] = [0, 1].map((part) => operation(...parts.map((operand) => operand[part])));
      return intervalOf(months, units, result) ?? overflow(name, signature, args);
    },
  });
}

function widestInterval({ args }: CallShape): DataType {
  const intervals = args.filter(isInterval);
  const all = (kind: DataType['kind']): boolean => intervals.every((type) => type.kind === kind);
  if (all('interval_year')) return simpleType('interval_year');
  const precision = Math.max(...intervals.map(secondDigits));
  return { kind: all('interval_day') ? 'interval_day' : 'interval_compound', precision, nullable: false };
}

/** A factor counts for both parts. */
function partsOf(value: Value, type: DataType, precision: number): readonly [bigint, bigint] {
  if (isInteger(type)) return [toInteger(value), toInteger(value)];
  const [months, units] = intervalParts(value, type);
  return [BigInt(months), units * powerOfTen(precision - secondDigits(type))];
}

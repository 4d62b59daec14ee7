import { MillraceError } from '../../../ir/errors.js';
import { columnRef } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import { type DataType, powerOfTen, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { commonType, isInterval, secondDigits } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import { call } from '../../calls.js';
import { cast } from '../../coerce.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { implementBody } from '../../lambda.js';
import { I64, matching, text } from '../../parameters.js';
import { instant } from '../../scalar/datetime-parameters.js';
import { asI64, checkListLength, type List, listOf } from './parameters.js';

const interval = matching('interval', isInterval);

export const SERIES_FUNCTIONS: readonly ScalarOverload[] = [
  ...series('range', 'up to an end that is left out', false),
  ...series('generate_series', 'up to an end that is included', true),
];

function series(name: string, extent: string, includesEnd: boolean): ScalarOverload[] {
  /** How many values there are if all steps are equal. */
  const count = (start: bigint, end: bigint, step: bigint, limits?: Limits): number => {
    if (step === 0n) throw new MillraceError('execution', `the step of ${name} is 0`);
    const [distance, stride] = step < 0n ? [start - end, -step] : [end - start, step];
    const reach = includesEnd ? distance : distance - 1n;
    const length = reach < 0n ? 0 : Number(reach / stride) + 1;
    checkListLength(name, length, limits);
    return length;
  };
  const evenly = (start: bigint, end: bigint, step: bigint, limits?: Limits): List =>
    Array.from({ length: count(start, end, step, limits) }, (_, i) => start + BigInt(i) * step);
  return [
    scalar({
      name,
      summary: `A list of the integers from a start, or from 0, in steps ${extent}.`,
      takes: [asI64, asI64, asI64],
      optional: 2,
      returns: listOf(I64),
      canFail: true,
      implement: (_, limits) => (args) => {
        const [start, end, step = 1n] = (args.length === 1 ? [0n, ...args] : args) as bigint[];
        return evenly(start, end, step, limits);
      },
    }),
    scalar({
      name,
      variant: 'timestamp',
      summary: `A list of timestamps from a start, each an interval after the one before in UTC or a given zone, ${extent}.`,
      takes: [instant, instant, interval, text],
      optional: 1,
      unify: ([start, end, step, ...zone]) => {
        const type = commonType([start, end, { kind: 'timestamp', precision: secondDigits(step), nullable: false }])!;
        return zone.length > 0 && type.kind !== 'timestamp_tz' ? undefined : [type, type, step, ...zone];
      },
      returns: ({ args }) => listOf(withNullable(args[0], false)),
      canFail: true,
      implement: ({ args: [type, , ...stepTypes] }, limits) => {
        const add = adder(type, stepTypes);
        const unit = powerOfTen(secondDigits(type) - secondDigits(stepTypes[0]));
        return (args): List => {
          const [start, end, ...step] = args as [bigint, bigint, ...Value[]];
          const [months, units] = intervalParts(step[0], stepTypes[0]);
          if (months === 0) return evenly(start, end, units * unit, limits);
          const first = add(start, step) - start;
          count(start, end, first, limits);
          const sign = first < 0n ? -1n : 1n;
          const values: bigint[] = [];
          for (let at = start; sign * (end - at) >= (includesEnd ? 0n : 1n);) {
            values.push(at);
            const next = add(at, step);
            if (sign * (next - at) <= 0n) throw new MillraceError('execution', `the step of ${name} turns back`);
            at = next;
          }
          return values;
        };
      },
    }),
  ];
}

/** A step is an interval, and perhaps a zone. */
function adder(given: DataType, step: readonly DataType[]): (at: bigint, step: List) => bigint {
  const type: DataType = given.kind === 'timestamp_tz' ? { ...given, zone: undefined } : given;
  const parameters = [type, ...step].map((each, id) => ({ id, name: 'operand', type: each }));
  const body = implementBody({ parameters, captured: [], body: cast(call('add', parameters.map(columnRef)), type) });
  return (at, step) => body([at, ...step]) as bigint;
}

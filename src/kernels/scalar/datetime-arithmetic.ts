import { MillraceError } from '../../ir/errors.js';
import type { Signature } from '../../ir/functions.js';
import { type DataType, formatType, isInteger, withNullable } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { isInstant, isInterval, secondDigits } from '../common-type.js';
import { type CallShape, scalar, type ScalarOverload } from '../define.js';
import { integer, matching, ofKind, type Parameter } from '../parameters.js';
import { addMonths, unitsPerDay } from '../values/calendar.js';
import { intervalParts } from '../values/conversion.js';
import { floorDivide, floorModulo } from '../values/exact.js';
import { within } from '../values/text-parser.js';
import { toText } from '../values/to-text.js';

const instant = matching('date or timestamp', isInstant);
const interval = matching('interval', isInterval);

/** Months move first, keeping the day where the month has it. Timestamps with a zone move in UTC. */
export const datetimeArithmetic: readonly ScalarOverload[] = [
  shift('add', 'interval', [instant, interval]),
  shift('subtract', 'interval', [instant, interval]),
  shift('add', 'days', [ofKind('date'), integer]),
  shift('subtract', 'days', [ofKind('date'), integer]),
];

function shift(name: 'add' | 'subtract', variant: string, takes: readonly Parameter[]): ScalarOverload {
  return scalar({
    name,
    variant,
    takes,
    returns: shiftedType,
    canFail: true,
    implement: (signature) => {
      const move = mover(signature, name === 'add' ? 1 : -1);
      return (args) => {
        const moved = within(move(args), signature.result);
        if (moved !== undefined) return moved;
        const operands = args.map((value, i) => toText(value, signature.args[i])).join(name === 'add' ? ' + ' : ' - ');
        const target = formatType(withNullable(signature.result, false));
        throw new MillraceError('execution', `overflow in ${name}: ${operands} does not fit ${target}`);
      };
    },
  });
}

function shiftedType({ args: [start, step], declared }: CallShape): DataType {
  if (declared && isInstant(declared)) return declared;
  if (step.kind === 'interval_year' || isInteger(step)) return start;
  const precision = Math.max(secondDigits(start), secondDigits(step));
  return { kind: start.kind === 'timestamp_tz' ? start.kind : 'timestamp', precision, nullable: false };
}

/** Works in picoseconds, the finest unit, and gives the unit of the result type that the exact instant lies in. */
function mover({ args: [start, step], result }: Signature, sign: 1 | -1): (args: readonly Value[]) => bigint {
  const day = unitsPerDay({ kind: 'timestamp', precision: 12, nullable: false });
  const startUnit = day / unitsPerDay(start);
  const stepUnit = isInteger(step) ? day : day / unitsPerDay(step);
  const resultUnit = day / unitsPerDay(result);
  return ([from, by]) => {
    const [months, units] = isInteger(step) ? [0, toInteger(by)] : intervalParts(by, step);
    const exact = toInteger(from) * startUnit;
    const days = BigInt(addMonths(Number(floorDivide(exact, day)), sign * months));
    return floorDivide(days * day + floorModulo(exact, day) + BigInt(sign) * units * stepUnit, resultUnit);
  };
}

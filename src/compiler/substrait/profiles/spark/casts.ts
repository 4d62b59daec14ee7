import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, decimalType, isFloat, isInteger, isNumeric, isText, rangeOf } from '../../../../ir/types.js';
import { fromInteger } from '../../../../ir/values.js';
import { canFail } from '../../../../ir/walk-expression.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../../kernels/parameters.js';
import { isInstant } from '../../../../values/common-type.js';
import { tryConverting } from '../../../lower/try-cast.js';
import type { CastMeaning } from '../../dialect/profile.js';
import { decimalText, floatText, I32, wrapped } from '../java-functions.js';
import { fromSessionClock, onSessionClock } from '../session-clock.js';
import { fromText } from './text-casts.js';

const MICROSECONDS = 1_000_000;
const MICROSECOND = literal(1n, { kind: 'interval_day', precision: 6, nullable: false });

const intoText: CastMeaning = (input, type, place, site) => {
  if (!isText(type) || isText(input.type)) return undefined;
  if (isFloat(input.type)) return cast(floatText(input, place), type, place);
  return cast(decimalText(input, cast(onSessionClock(input, place, site), STRING, place), place), type, place);
};

/** An integer keeps the low bits of the whole part. A decimal that is too small for the number is null. */
const betweenNumbers: CastMeaning = (input, type, place, site) => {
  const from = input.type;
  if (!isNumeric(from)) return undefined;
  if (type.kind === 'decimal') {
    const convert = (value: Expression): Expression => cast(isFloat(from) ? cast(value, FP64) : value, type, place);
    return canFail(convert(literal(null, from))) ? tryConverting(site.ids, input, convert) : undefined;
  }
  if (!isInteger(type)) return undefined;
  if (isFloat(from)) return wrapped(saturated(cast(input, FP64), type.kind === 'i64' ? I64 : I32, place), type, place);
  return wrapped(
    from.kind === 'decimal' ? wholePart(input, place, decimalType(from.precision, 0)) : input,
    type,
    place,
  );
};

/** As Java converts a float: NaN gives 0, and a number beyond the range its nearer end. */
function saturated(x: Expression, type: DataType, place: string): Expression {
  const { min, max } = rangeOf(type)!;
  const end = (comparison: string, bound: bigint): { when: Expression; then: Expression } => ({
    when: call(comparison, [x, literal(Number(bound), FP64)]),
    then: literal(fromInteger(bound, type), type),
  });
  const nan = { when: call('is_nan', [x]), then: literal(fromInteger(0n, type), type) };
  return conditional([nan, end('lte', min), end('gte', max)], cast(wholePart(x, place), type, place));
}

function wholePart(x: Expression, place: string, declared?: DataType): Expression {
  return call('round', [x, literal(0, I32)], { options: { rounding: ['TRUNCATE'] }, declared, place });
}

/** The number of a timestamp counts seconds, and a date has none. */
const temporal: CastMeaning = (input, type, place, site) => {
  const from = input.type;
  if (from.kind === 'date' && (isNumeric(type) || type.kind === 'bool')) {
    return literal(null, type);
  }
  if (from.kind === 'timestamp_tz' && isNumeric(type)) {
    const seconds = isInteger(type)
      ? call('extract', [input], { enums: ['UNIX_TIME'], place })
      : call('epoch', [input], { place });
    return site.cast(seconds, type, place);
  }
  if (isNumeric(from) && type.kind === 'timestamp_tz') {
    return tryConverting(site.ids, input, (seconds) => {
      const scaled = call(
        'multiply',
        [isFloat(from) ? cast(seconds, FP64) : seconds, literal(BigInt(MICROSECONDS), I64)],
        { place },
      );
      const elapsed = call('multiply', [cast(wholePart(scaled, place), I64, place), MICROSECOND], { place });
      return cast(call('add', [literal(0n, { ...type, precision: 6 }), elapsed], { place }), type, place);
    });
  }
  if (from.kind === type.kind || !isInstant(from) || !isInstant(type)) return undefined;
  if (type.kind === 'timestamp_tz') return fromSessionClock(input, type, place, site);
  return cast(onSessionClock(input, place, site), type, place);
};

export const CASTS: readonly CastMeaning[] = [intoText, fromText, betweenNumbers, temporal];

import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  isExact,
  isFloat,
  isInteger,
  isText,
  MAX_DECIMAL_PRECISION,
  scaleOf,
} from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../../kernels/parameters.js';
import { isInstant } from '../../../../values/common-type.js';
import { tryConverting } from '../../../lower/try-cast.js';
import type { CastMeaning, MeaningSite } from '../../dialect/profile.js';
import { decimalText, floatText, I32, parsedNumber, text, withoutFloatSuffix } from '../java-functions.js';
import { fromSessionClock, onSessionClock, sessionZone } from '../session-clock.js';

const TIMESTAMP: DataType = { kind: 'timestamp', precision: 3, nullable: false };
const MILLISECOND = literal(1n, { kind: 'interval_day', precision: 3, nullable: false });

/** Text that is too long is cut, and CHAR is padded. */
const intoText: CastMeaning = (input, type, place, site) => {
  if (!isText(type)) return undefined;
  const whole = textOf(input, place, site);
  if (!('length' in type)) return cast(whole, type, place);
  const length = literal(type.length, I32);
  if (type.kind === 'fixedchar' && !(whole.type.kind === 'fixedchar' && whole.type.length === type.length))
    return cast(call('rpad', [whole, length], { place }), type, place);
  const fits = 'length' in whole.type && whole.type.length <= type.length;
  return cast(fits ? whole : call('left', [whole, length], { place }), type, place);
};

function textOf(input: Expression, place: string, site: MeaningSite): Expression {
  const { type } = input;
  switch (type.kind) {
    case 'bool':
      return call('upper', [cast(input, STRING)]);
    case 'fp32':
    case 'fp64':
      return conditional(
        [{ when: call('equal', [input, literal(0, type)]), then: text('0E0') }],
        floatText(input, place),
      );
    case 'decimal': {
      if (type.scale === 0) return cast(input, STRING);
      const negative = call('replace', [cast(input, STRING), text('-0.'), text('-.')], { place });
      return decimalText(input, call('ltrim', [negative, text('0')]), place);
    }
    case 'time':
    case 'timestamp':
      return cast(cast(input, { ...type, precision: 0 }, place), STRING);
    case 'timestamp_tz':
      return call('concat', [
        textOf(onSessionClock(input, place, site), place, site),
        text(' '),
        sessionZone(place, site),
      ]);
    default:
      return isText(type) ? input : cast(input, STRING, place);
  }
}

const fromText: CastMeaning = (input, type, place, site) => {
  if (!isText(input.type)) return undefined;
  const parsed = (given: Expression): Expression => parsedNumber(given, type, place);
  // Calcite reads fewer forms than we do. That is worth a test only where the others give null, and not an error.
  const inForm = (pattern: string): Expression => {
    if (!site.castsToNull) return input;
    const when = call('regexp_like', [input, text(pattern)], { place });
    return conditional([{ when, then: input }], literal(null, input.type));
  };
  if (isInteger(type)) return parsed(input);
  if (isFloat(type)) {
    const spelled = inForm(String.raw`\d|NaN|Infinity`);
    return call('coalesce', [tryConverting(site.ids, spelled, parsed), parsed(withoutFloatSuffix(spelled, place))]);
  }
  if (type.kind === 'decimal') return truncated(cast(input, finer(type), place), type, place);
  if (type.kind === 'bool') return cast(inForm('(?i)^ *(true|false) *$'), type, place);
  if (type.kind !== 'timestamp') return undefined;
  return cast(inForm(String.raw`^\s*\d{4}-\d\d-\d\d( [\d:.]+)?\s*$`), type, place);
};

/** Digits that do not fit are dropped. */
const narrowing: CastMeaning = (input, type, place) => {
  if (!isExact(type)) return undefined;
  if (isFloat(input.type)) {
    if (type.kind === 'decimal' && type.scale > 0) return truncatedFloat(input, type, place);
    if (type.kind === 'decimal' || type.kind === 'i64') return truncated(input, type, place);
    return conditional([{ when: call('is_nan', [input]), then: literal(0, type) }], truncated(input, type, place));
  }
  if (!isExact(input.type) || scaleOf(input.type) <= scaleOf(type)) return undefined;
  // Calcite's quotient has more digits than its type, so it was not rounded up before this.
  const isQuotient = input.kind === 'call' && input.fn.name === 'divide';
  return truncated(isQuotient ? { ...input, options: { ...input.options, rounding: 'TRUNCATE' } } : input, type, place);
};

function truncated(input: Expression, type: DataType, place: string): Expression {
  const places = literal(scaleOf(type), I32);
  const declared = isExact(input.type) ? type : undefined;
  return cast(call('round', [input, places], { options: { rounding: ['TRUNCATE'] }, declared, place }), type, place);
}

/** Its printed digits are cut. The nearest decimal is those digits, unless it lies further from 0 than the float. */
function truncatedFloat(input: Expression, type: DataType, place: string): Expression {
  const x = cast(input, FP64);
  const scale = scaleOf(type);
  const nearest = cast(x, decimalType(Math.min(precisionOf(type) + 1, MAX_DECIMAL_PRECISION), scale), place);
  const unit = literal(1n, decimalType(scale, scale));
  const [above, below] = ['add', 'subtract'].map((name) => call(name, [nearest, unit], { declared: type, place }));
  const isOutward = call('gt', [call('abs', [cast(nearest, FP64)]), call('abs', [x])]);
  const inward = conditional([{ when: call('lt', [x, literal(0, FP64)]), then: above }], below);
  return conditional([{ when: isOutward, then: inward }], cast(nearest, type, place));
}

/** The decimal with the same whole digits and as many places as there can be. */
function finer(type: DataType): DataType {
  return decimalType(MAX_DECIMAL_PRECISION, MAX_DECIMAL_PRECISION - precisionOf(type) + scaleOf(type));
}

function precisionOf(type: DataType): number {
  return type.kind === 'decimal' ? type.precision : MAX_DECIMAL_PRECISION;
}

/** The number of a timestamp counts milliseconds. */
const temporal: CastMeaning = (input, type, place, site) => {
  const from = input.type;
  if (from.kind === 'timestamp' && isExact(type)) {
    const [seconds, rest] = ['UNIX_TIME', 'MILLISECOND'].map((part) =>
      call('extract', [input], { enums: [part], place }),
    );
    return cast(
      call('add', [call('multiply', [seconds, literal(1000n, I64)], { place }), rest], { place }),
      type,
      place,
    );
  }
  if (isInteger(from) && type.kind === 'timestamp') {
    const elapsed = call('multiply', [input, MILLISECOND], { place });
    return cast(call('add', [literal(0n, TIMESTAMP), elapsed], { place }), type, place);
  }
  if (from.kind === type.kind || !isInstant(from)) return undefined;
  if (type.kind === 'timestamp_tz') return fromSessionClock(input, type, place, site);
  return cast(onSessionClock(input, place, site), type, place);
};

export const CASTS: readonly CastMeaning[] = [intoText, fromText, narrowing, temporal];

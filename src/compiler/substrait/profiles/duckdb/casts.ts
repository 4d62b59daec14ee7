import { attempt, type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, decimalType, isFloat, isInteger, isText } from '../../../../ir/types.js';
import { FP64, STRING } from '../../../../kernels/parameters.js';
import { isInterval, secondDigits } from '../../../../values/common-type.js';
import type { CastMeaning } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { EPOCH, Formula, TIMESTAMP } from '../formula.js';
import { fromClock, onClock, sessionZone } from './clock.js';
import { isOlderRelease } from './release.js';

const DATE_AT_START = String.raw`(?s)^\s*(\d+)[-/ ](\d\d?)[-/ ](\d\d?)(?:[ T].*)?$`;
const ENDS_IN_ZONE = String.raw`:\d\d(?:\.\d*)?\s*[-+A-Za-z]`;

export const duckdbCast: CastMeaning = (input, type, place, site) => {
  // The extension has one type for all intervals, so it never means to convert one.
  if (isInterval(input.type) && isInterval(type)) return input;
  const f = new Formula(place, site);
  const result = isText(type)
    ? toText(f, input)
    : isText(input.type)
      ? fromText(f, input, type)
      : other(f, input, type);
  return result && f.cast(result, type);
};

function toText(f: Formula, x: Expression): Expression | undefined {
  if (isInterval(x.type)) throw unsupported("DuckDB's text for an interval", f.place);
  if (x.type.kind === 'timestamp_tz')
    return f.call('concat', f.cast(onClock(f, x), STRING), f.call('to_char', x, '%z', sessionZone(f)));
  return isFloat(x.type) ? f.callWith('format_float', { options: { notation: ['PYTHON'] } }, x) : undefined;
}

function fromText(f: Formula, text: Expression, type: DataType): Expression | undefined {
  if (type.kind === 'date') {
    // A date may have other separators, and a time after it.
    const plain = f.call('regexp_replace', text, DATE_AT_START, '$1-$2-$3');
    return f.call('coalesce', attempt(f.cast(text, type)), f.call('strptime_date', plain, '%Y-%m-%d'));
  }
  if (type.kind !== 'timestamp_tz') return undefined;
  return f.choose(f.call('regexp_like', text, ENDS_IN_ZONE), f.cast(text, type), fromClock(f, f.cast(text, TIMESTAMP)));
}

function other(f: Formula, x: Expression, type: DataType): Expression | undefined {
  const from = x.type;
  if (isFloat(from) && isInteger(type)) return f.callWith('round', { options: { rounding: ['TIE_TO_EVEN'] } }, x, 0n);
  if (isFloat(from) && type.kind === 'decimal') return toDecimal(f, x, type.precision, type.scale);
  if (from.kind === 'timestamp_tz') return type.kind === 'timestamp_tz' ? undefined : onClock(f, x);
  if (type.kind === 'timestamp_tz' && (from.kind === 'date' || from.kind === 'timestamp')) return fromClock(f, x);
  const isCoarser = from.kind === 'timestamp' && type.kind === 'timestamp' && type.precision < from.precision;
  return isCoarser ? roundedAwayFrom1970(f, x, secondDigits(type)) : undefined;
}

/** It rounds the product with a power of ten, where ours rounds the digits that the float prints with. */
function toDecimal(f: Formula, x: Expression, precision: number, scale: number): Expression {
  const options = { rounding: [isOlderRelease(f.site) ? 'TIE_TO_EVEN' : 'TIE_AWAY_FROM_ZERO'] };
  const whole = f.callWith('round', { options }, f.call('multiply', f.cast(x, FP64), Number(`1e${scale}`)), 0n);
  const digits = f.cast(whole, decimalType(precision, 0));
  if (scale === 0) return digits;
  return f.callWith(
    'multiply',
    { declared: decimalType(precision, scale) },
    digits,
    literal(1n, decimalType(scale, scale)),
  );
}

function roundedAwayFrom1970(f: Formula, x: Expression, digits: number): Expression | undefined {
  const unit = ({ 0: 'SECOND', 3: 'MILLISECOND', 6: 'MICROSECOND' } as Partial<Record<number, string>>)[digits];
  const round = (tie: string): Expression => f.callWith('round_calendar', { enums: [tie, unit!, 'DAY'] }, x, 1n);
  return unit ? f.choose(f.call('lt', x, EPOCH), round('ROUND_TIE_DOWN'), round('ROUND_TIE_UP')) : undefined;
}

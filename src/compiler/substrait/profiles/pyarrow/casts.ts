// pyarrow writes only its unsafe casts, which truncate and wrap around.
import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isExact, isFloat, isInteger, isNumeric, isText, scaleOf } from '../../../../ir/types.js';
import { localZoneOf } from '../../../../ir/zones.js';
import { secondDigits } from '../../../../values/common-type.js';
import type { CastMeaning } from '../../dialect/profile.js';
import { Formula } from '../formula.js';
import { timeText } from './time.js';

const COUNTERS: Partial<Record<number, string>> = { 0: 'epoch_seconds', 3: 'epoch_ms', 6: 'epoch_us', 9: 'epoch_ns' };
const TRUNCATING = { options: { rounding: ['TRUNCATE'] } };

const isTimestamp = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestamp_tz';

export const arrowCast: CastMeaning = (input, type, place, site) => {
  const f = new Formula(place, site);
  const convert = isText(type) ? toText : isTimestamp(input.type) || isTimestamp(type) ? ticks : number;
  const result = convert(f, input, type);
  return result && f.cast(result, type);
};

function toText(f: Formula, x: Expression): Expression | undefined {
  const { kind } = x.type;
  if (isFloat(x.type)) {
    return f.call('regexp_replace', f.callWith('format_float', { options: { notation: ['ARROW'] } }, x), '\\.0$', '');
  }
  if (kind === 'time') return timeText(f, x, '%H:%M:%S');
  if (!isTimestamp(x.type)) return undefined;
  return timeText(f, x, '%Y-%m-%d %H:%M:%S', kind === 'timestamp' ? '' : localZoneOf(x.type) ? '%z' : 'Z');
}

function number(f: Formula, x: Expression, type: DataType): Expression | undefined {
  const from = x.type;
  if (!isNumeric(from) || !isExact(type) || (isFloat(from) && !isInteger(type))) return undefined;
  const kept =
    isFloat(from) || scaleOf(from) > scaleOf(type) ? f.callWith('round', TRUNCATING, x, BigInt(scaleOf(type))) : x;
  if (!isInteger(from) || !isInteger(type) || from.kind === type.kind) return kept;
  return f.callWith('add', { options: { overflow: ['SILENT'] }, declared: type }, x, 0n);
}

/** A timestamp is its count of ticks, and a coarser one that count divided toward zero. */
function ticks(f: Formula, x: Expression, type: DataType): Expression | undefined {
  const from = x.type;
  const count = (digits: number): Expression => f.callWith(COUNTERS[digits] ?? 'epoch_ns', TRUNCATING, x);
  const timestamp = (value: Expression): Expression => {
    const precision = secondDigits(type);
    const tick = literal(1n, { kind: 'interval_day', precision, nullable: false });
    return f.call('add', literal(0n, type), f.call('multiply', value, tick));
  };
  if (isInteger(type)) return count(secondDigits(from));
  if (isInteger(from)) return timestamp(x);
  const isCoarser = isTimestamp(from) && isTimestamp(type) && secondDigits(type) < secondDigits(from);
  return isCoarser ? timestamp(count(secondDigits(type))) : undefined;
}

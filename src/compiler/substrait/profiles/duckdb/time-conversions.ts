import { attempt, type Expression } from '../../../../ir/expressions.js';
import { type DataType, isText } from '../../../../ir/types.js';
import { isInstant } from '../../../../values/common-type.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { type CallFormula, DATE, EPOCH, formula, TIMESTAMP } from '../formula.js';
import { fromClock, onClock, typedTime, withSessionZone } from './clock.js';

const INSTANT: DataType = { kind: 'timestamp_tz', precision: 6, nullable: false };

/** Where C's library has the locale's forms, DuckDB has those of ISO 8601. */
const ISO_FORMS: Readonly<Record<string, string>> = { '%c': '%Y-%m-%d %H:%M:%S', '%x': '%Y-%m-%d', '%X': '%H:%M:%S' };

const strftime = formula('to_char', (f, first, second) => {
  const [x, format] = isText(first.type) && !isText(second.type) ? [second, first] : [first, second];
  if (/(^|[^%])%Z/.test(f.constantText(format, 'format'))) return f.refuse('with %Z');
  return f.call('to_char', ...withSessionZone(f, [x], format));
});

/** A format with no year means 1900. */
function parsed(f: CallFormula, text: Expression, given: Expression): Expression {
  const format = f.constantText(given, 'format').replace(/%./gs, (field) => ISO_FORMS[field] ?? field);
  const fields: readonly string[] = format.match(/%-?./gs) ?? [];
  const odd = fields.find((field) => /[gnZUWVGuw]/.test(field));
  if (odd) return f.refuse(`with ${odd}`);
  const trimmed = f.call('trim', text, ' \t\n\r');
  const instant = fields.some((field) => /y/i.test(field))
    ? f.call('strptime_timestamp', trimmed, format)
    : f.call('strptime_timestamp', f.call('concat', '1900|', trimmed), `%Y|${format}`);
  return fields.includes('%z') ? instant : f.cast(instant, TIMESTAMP);
}

const makeInstant = formula(
  'make_timestamp',
  (f, ...parts) => {
    if (parts.length === 1) return f.cast(f.call('add', EPOCH, f.call('to_microseconds', parts[0])), INSTANT);
    const local = f.call('make_timestamp', ...parts.slice(0, 6));
    return parts.length === 6 ? fromClock(f, local) : f.call('assume_timezone', local, parts[6]);
  },
  7,
);

const timezone = formula('assume_timezone', (f, zone, given) => {
  const x = typedTime(f, given);
  if (!isInstant(x.type) || !isText(zone.type)) return f.refuse('of a time, or with an interval');
  return f.call(x.type.kind === 'timestamp_tz' ? 'local_timestamp' : 'assume_timezone', x, zone);
});

const named = (name: string): Meaning => formula(name, (f, x) => f.call(name, onClock(f, x)));

/** No date or timestamp of ours is infinite. */
const finiteness = (name: string, comparison: string): Meaning =>
  formula(name, (f, x) => (isInstant(x.type) ? f.call(comparison, x, x) : undefined));

const now = (f: CallFormula): Expression =>
  f.site.resolve({ kind: 'current_timestamp', type: INSTANT, place: f.place });

export const TIME_CONVERSIONS: Meanings = {
  strftime,
  dayname: named('dayname'),
  monthname: named('monthname'),
  strptime: formula('strptime_timestamp', parsed),
  try_strptime: formula('strptime_timestamp', (f, text, format) => attempt(parsed(f, text, format))),
  make_timestamp: formula('make_timestamp', (f, count) => f.call('add', EPOCH, f.call('to_microseconds', count))),
  make_timestamptz: makeInstant,
  timezone,
  'is_finite isfinite': finiteness('is_finite', 'equal'),
  'is_infinite isinf': finiteness('is_infinite', 'not_equal'),
  'now get_current_timestamp transaction_timestamp': formula('assume_timezone', now),
  current_localtimestamp: formula('local_timestamp', (f) => onClock(f, now(f))),
  'current_date today': formula('local_timestamp', (f) => f.cast(onClock(f, now(f)), DATE)),
};

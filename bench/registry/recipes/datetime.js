import { call, cast, parseType } from '../../../dist/ir.js';
import { COLUMNS, constant, CONSTANTS } from '../columns.js';

const [MONTHS, HOURS, COMPOUND] = CONSTANTS;
const ZONE = constant('America/New_York');
const ZONED = 'timestamp_tz<6,America/New_York>';
const ISO = constant('%Y-%m-%d %H:%M:%S');
const WORDED = constant('%A, %-d %B %Y %I:%M %p');
const ONE = constant(1);
const ORIGIN = constant(946_857_600_000_000n, 'timestamp<6>', "TIMESTAMP '2000-01-03'");
const ZONED_ORIGIN = constant(946_875_600_000_000n, 'timestamp_tz<6>', "TIMESTAMPTZ '2000-01-03 05:00+00'");
const MIDNIGHT = constant(0n, 'time<6>', "TIME '00:00'");
const textOf = (sql) => ({ type: 'string', sql });

export const columns = {
  few: { type: 'i32', sql: '(1 + pick(x, 0, 60))::INTEGER' },
  date_text: textOf(`(${COLUMNS.date.sql})::VARCHAR`),
  time_text: textOf(`(${COLUMNS.time.sql})::VARCHAR`),
  timestamp_text: textOf(`(${COLUMNS.timestamp.sql})::VARCHAR`),
  offset_text: textOf(`(${COLUMNS.timestamp.sql})::VARCHAR || '+05:30'`),
  iso_text: textOf(`strftime(${COLUMNS.timestamp.sql}, ${ISO.sql})`),
  worded_text: textOf(`strftime(${COLUMNS.timestamp.sql}, ${WORDED.sql})`),
  slashed_text: textOf(`strftime(${COLUMNS.date.sql}, '%d/%m/%Y')`),
  interval_text: textOf("pick(x, 0, 90) || ' months ' || pick(x, 1, 900) || ' days'"),
};

const plain = (sql, ...lists) => lists.map((args) => ({ args, sql }));
const local = (instant) => `timezone(${ZONE.sql}, ${instant})`;

/** No table has a column of intervals, so the first two arguments are multiplied to make one. */
function onIntervals(name, sql, rest = () => []) {
  return CONSTANTS.map((interval) => ({
    args: ['few', interval, ...rest(interval)],
    build: ([count, unit, ...others]) => call(name, [call('multiply', [count, unit]), ...others]),
    sql: sql.replace('#', '($0 * $1)'),
  }));
}

function shifts(name, sign) {
  return {
    [`${name}:interval`]: [
      ...['date', 'timestamp'].flatMap((start) => plain(`$0 ${sign} $1`, ...CONSTANTS.map((step) => [start, step]))),
      {
        args: ['timestamp', 'few', COMPOUND],
        build: ([start, ...factors]) => call(name, [start, call('multiply', factors)]),
        sql: `$0 ${sign} $1 * $2`,
      },
    ],
    [`${name}:zoned`]: plain(local(`${local('$0')} ${sign} $1`), ['timestamp_tz', MONTHS, ZONE]),
    [`${name}:days`]: plain(`$0 ${sign} $1`, ['date', 'i32']),
    [`${name}:time`]: plain(`$0 ${sign} $1`, ['time', HOURS]),
    [`${name}:intervals`]: onIntervals(name, `# ${sign} $2`, (interval) => [interval]),
  };
}

const FIELDS = {
  YEAR: 'year(#)',
  ISO_YEAR: 'isoyear(#)',
  QUARTER: 'quarter(#)',
  MONTH: 'month(#)',
  DAY: 'day(#)',
  DAY_OF_YEAR: 'dayofyear(#)',
  MONDAY_DAY_OF_WEEK: 'isodow(#)',
  ISO_WEEK: 'week(#)',
  HOUR: 'hour(#)',
  MINUTE: 'minute(#)',
  MICROSECOND_OF_MINUTE: 'microsecond(#)',
};

function fields(args, input, components) {
  return components.map((component) => ({ args, options: { component }, sql: FIELDS[component].replace('#', input) }));
}

const truncation = (args, unit, origin, sql) => ({ args, options: { rounding: 'FLOOR', unit, origin }, sql });
const bucket = (args, unit, sql, rounding = 'FLOOR') => ({ args, options: { rounding, unit }, sql });
const onSomeDay = (time) => `DATE '2000-01-03' + ${time}`;
const leapYear = (input) => `day(last_day(make_date(year(${input}), 2, 1))) = 29`;
const casts = (from, to, sql, more) => ({ args: [from], to, sql, ...more });

/** A cast of the column as one that names a zone. */
function zonedCast(to, sql, more) {
  const build = ([instant]) =>
    cast({ ...instant, type: { ...parseType(ZONED), nullable: instant.type.nullable } }, parseType(to));
  return casts('timestamp_tz', to, sql, { label: 'in a zone', build, ...more });
}

export const recipes = {
  ...shifts('add', '+'),
  ...shifts('subtract', '-'),
  'add:interval_first': plain('$0 + $1', [MONTHS, 'timestamp']),
  'add:days_first': plain('$0 + $1', ['i32', 'date']),
  'subtract:dates': plain('$0 - $1', ['date', 'date']),
  'subtract:instants': plain('$0 - $1', ['timestamp', 'timestamp']),
  'subtract:times': plain(`(${onSomeDay('$0')}) - (${onSomeDay('$1')})`, ['time', 'time']),
  add_intervals: onIntervals('add_intervals', '# + $2', (interval) => [interval]),
  'multiply:interval': plain('$0 * $1', ...CONSTANTS.map((interval) => ['few', interval])),
  'multiply:interval_first': plain('$0 * $1', ...CONSTANTS.map((interval) => [interval, 'few'])),
  'negate:interval': onIntervals('negate', '-#'),
  assume_timezone: [
    ...plain('timezone($1, $0)', ['timestamp', ZONE]),
    ...plain('timezone($1, $0::TIMESTAMP)', ['date', ZONE]),
  ],
  local_timestamp: plain('timezone($1, $0)', ['timestamp_tz', ZONE]),
  strptime_date: plain('strptime($0, $1)::DATE', ['slashed_text', constant('%d/%m/%Y')]),
  strptime_time: plain('strptime($0, $1)::TIME', ['iso_text', ISO]),
  strptime_timestamp: [
    ...plain('strptime($0, $1)', ['iso_text', ISO], ['worded_text', WORDED]),
    ...plain('timezone($2, strptime($0, $1))', ['iso_text', ISO, ZONE]),
  ],
  strftime: [
    ...plain('strftime($0, $1)', ['date', constant('%Y-%m')], ['timestamp', ISO], ['timestamp', WORDED]),
    ...plain('strftime(timezone($2, $0), $1)', ['timestamp_tz', ISO, ZONE]),
  ],
  round_calendar: [
    ...['YEAR', 'MONTH'].map((unit) => truncation(['timestamp', ONE], unit, 'YEAR', `date_trunc('${unit}', $0)`)),
    ...['DAY', 'HOUR'].map((unit) => truncation(['timestamp', ONE], unit, 'DAY', `date_trunc('${unit}', $0)`)),
    truncation(['timestamp', ONE], 'WEEK', 'MONDAY_WEEK', "date_trunc('week', $0)"),
    truncation(['date', constant(3)], 'MONTH', 'YEAR', "date_trunc('quarter', $0)"),
    truncation(['timestamp_tz', ONE, ZONE], 'DAY', 'DAY', local(`date_trunc('day', ${local('$0')})`)),
    truncation(['time', ONE], 'HOUR', 'DAY', `date_trunc('hour', ${onSomeDay('$0')})::TIME`),
    truncation(['date', ONE, constant(0, 'date', "DATE '1970-01-01'")], 'MONTH', 'YEAR', "date_trunc('month', $0)"),
    truncation(['time', ONE, MIDNIGHT], 'HOUR', 'DAY', `date_trunc('hour', ${onSomeDay('$0')})::TIME`),
  ],
  round_temporal: [
    bucket(['timestamp', constant(15), ORIGIN], 'MINUTE', 'time_bucket(to_minutes($1), $0, $2)'),
    bucket(['timestamp', 'few', ORIGIN], 'MINUTE', 'time_bucket(to_minutes($1), $0, $2)'),
    bucket(['timestamp', constant(2), ORIGIN], 'MONTH', 'time_bucket(to_months($1), $0, $2)'),
    bucket(
      ['timestamp', ONE, ORIGIN],
      'HOUR',
      'time_bucket(to_hours($1), $0 + INTERVAL 30 MINUTE, $2)',
      'ROUND_TIE_UP',
    ),
    bucket(['timestamp_tz', constant(2), ZONE, ZONED_ORIGIN], 'DAY', 'time_bucket(to_days($1), $0, $2)'),
    bucket(['time', constant(15), MIDNIGHT], 'MINUTE', `time_bucket(to_minutes($1), ${onSomeDay('$0')})::TIME`),
  ],
  extract: [
    ...fields(['timestamp'], '$0', Object.keys(FIELDS)),
    ...fields(['date'], '$0', ['YEAR', 'MONTH', 'DAY', 'ISO_WEEK']),
    ...fields(['timestamp_tz', ZONE], local('$0'), ['YEAR', 'HOUR']),
    ...fields(['time'], '$0', ['HOUR', 'MINUTE']),
  ],
  extract_boolean: [
    { args: ['date'], options: { component: 'IS_LEAP_YEAR' }, sql: leapYear('$0') },
    { args: ['timestamp_tz', ZONE], options: { component: 'IS_LEAP_YEAR' }, sql: leapYear(local('$0')) },
    {
      args: ['timestamp_tz', ZONE],
      options: { component: 'IS_DST' },
      sql: `${local('$0')} - $0::TIMESTAMP = INTERVAL (-4) HOUR`,
    },
  ],
  epoch: plain('epoch($0)', ['date'], ['timestamp'], ['time']),
  cast: [
    ...['date', 'time', 'timestamp', 'timestamp_tz'].map((from) => casts(from, 'string', '$0::VARCHAR')),
    casts('date_text', 'date', '$0::DATE'),
    casts('time_text', 'time<6>', '$0::TIME'),
    casts('timestamp_text', 'timestamp<6>', '$0::TIMESTAMP'),
    casts('offset_text', 'timestamp_tz<6>', '$0::TIMESTAMPTZ'),
    casts('interval_text', 'interval_compound<6>', '$0::INTERVAL'),
    casts('date', 'timestamp<6>', '$0::TIMESTAMP'),
    casts('date', 'i32', "$0 - DATE '1970-01-01'"),
    casts('i32', 'date', "DATE '1970-01-01' + $0"),
    casts('timestamp', 'date', '$0::DATE'),
    casts('timestamp', 'time<6>', '$0::TIME'),
    casts('timestamp', 'timestamp<9>', '$0::TIMESTAMP_NS'),
    casts('time', 'interval_day<6>', 'to_microseconds(epoch_us($0))'),
    casts('timestamp', ZONED, local('$0')),
    casts('timestamp_text', ZONED, local('$0::TIMESTAMP')),
    zonedCast('date', `${local('$0')}::DATE`),
    zonedCast('string', `${local('$0')}::VARCHAR`, { inexact: true }),
    ...['string', 'interval_compound<3>'].map((to) => ({
      args: ['few', COMPOUND],
      id: `cast:interval_compound<6> to ${to}`,
      build: (factors) => cast(call('multiply', factors), parseType(to)),
      sql: to === 'string' ? '($0 * $1)::VARCHAR' : '$0 * $1',
      inexact: true,
    })),
  ],
};

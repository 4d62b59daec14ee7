import { call } from '../../../dist/ir.js';
import { COLUMNS, constant, CONSTANTS } from '../columns.js';

const [MONTHS, HOURS, COMPOUND] = CONSTANTS;
const ZONE = constant('America/New_York');
const ISO = constant('%Y-%m-%d %H:%M:%S');
const WORDED = constant('%A, %-d %B %Y %I:%M %p');
const upTo = (first, count) => ({ type: 'i32', sql: `(${first} + pick(x, 0, ${count}))::INTEGER` });

export const columns = {
  year_number: upTo(1950, 100),
  month_number: upTo(1, 12),
  day_number: upTo(1, 28),
  unix_milliseconds: { type: 'i64', sql: `epoch_ms(${COLUMNS.timestamp.sql})` },
  unix_seconds: { type: 'fp64', sql: `epoch(${COLUMNS.timestamp.sql})` },
  noon_text: { type: 'string', sql: `(${COLUMNS.date.sql})::VARCHAR || ' 12:34:56'` },
  days_text: { type: 'string', sql: "pick(x, 0, 900) || ' days'" },
};

const plain = (sql, ...lists) => lists.map((args) => ({ args, sql }));
const inUnits = (name) =>
  ['YEAR', 'MONTH', 'DAY', 'HOUR'].map((unit) => ({
    args: ['timestamp', 'timestamp'],
    options: { unit },
    sql: `${name}('${unit}', $0, $1)`,
  }));

/** No table has a column of intervals, so one is made of a count. */
const onInterval = (name, step, sql, details, ...rest) => ({
  args: ['few', step],
  build: (factors) => call(name, [call('multiply', factors), ...rest.map((pick) => pick(factors))], details),
  sql: sql.replace('#', '($0 * $1)'),
});

const counts = (name, sql = `${name}($0)`) => plain(sql, ['timestamp'], ['time']);
const DATE_PARTS = ['year_number', 'month_number', 'day_number'];
const TIME_PARTS = ['month_number', 'day_number', 'fp64'];

export const recipes = {
  ...Object.fromEntries(
    ['dayname', 'monthname', 'last_day'].map((name) => [name, plain(`${name}($0)`, ['date'], ['timestamp'])]),
  ),
  add_months: plain('($0 + to_months($1))::DATE', ['date', 'few']),
  time_bucket: plain('time_bucket($0, $1)', [MONTHS, 'timestamp'], [HOURS, 'timestamp'], [MONTHS, 'date']),
  make_date: plain('make_date($0, $1, $2)', DATE_PARTS),
  make_time: plain('make_time($0, $1, $2)', TIME_PARTS),
  make_timestamp: plain('make_timestamp($0, $1, $2, $3, $4, $5)', [...DATE_PARTS, ...TIME_PARTS]),
  date_diff: inUnits('date_diff'),
  date_sub: inUnits('date_sub'),
  age: plain('age($0, $1)', ['timestamp', 'timestamp']),
  months_between: [
    { args: ['date', 'date'], sql: "date_diff('month', $1, $0) + (day($0) - day($1)) / 31", inexact: true },
  ],
  epoch_seconds: [
    { args: ['timestamp'], options: { rounding: 'TRUNCATE' }, sql: 'epoch_us($0) // 1000000' },
    ...plain('epoch_us($0) // 1000000', ['time']),
  ],
  epoch_ms: [...counts('epoch_ms'), ...plain('epoch_ms($0)', ['unix_milliseconds'])],
  epoch_us: counts('epoch_us'),
  epoch_ns: counts('epoch_ns'),
  'epoch:interval': [HOURS, COMPOUND].map((step) => onInterval('epoch', step, 'epoch(#)')),
  to_timestamp: plain('to_timestamp($0)', ['unix_seconds']),
  interval_part: [onInterval('interval_part', COMPOUND, 'month(#)', { enums: ['MONTH'] })],
  ...Object.fromEntries(
    'years quarters months weeks days hours minutes seconds milliseconds microseconds'
      .split(' ')
      .map((unit) => [`to_${unit}`, plain(`to_${unit}($0)`, ['few'])]),
  ),
  to_char: [
    ...plain('strftime($0, $1)', ['date', constant('%Y-%m')], ['timestamp', WORDED]),
    {
      args: ['timestamp', constant('%FT%T%.6f')],
      options: { syntax: 'CHRONO' },
      sql: "strftime($0, '%Y-%m-%dT%H:%M:%S.%f')",
    },
    ...plain('strftime(timezone($2, $0), $1)', ['timestamp_tz', ISO, ZONE]),
  ],
  format_duration: [{ ...onInterval('format_duration', HOURS, '#::VARCHAR'), inexact: true }],
  format_interval: [
    { ...onInterval('format_interval', COMPOUND, '#::VARCHAR', {}, ([count]) => count), inexact: true },
  ],
  parse_date: plain('$0::DATE', ['date_text'], ['timestamp_text']),
  parse_time: [...plain('$0::TIME', ['time_text']), ...plain('strptime($0, $1)::TIME', ['iso_text', ISO])],
  parse_timestamp: [
    ...plain('$0::TIMESTAMP', ['timestamp_text']),
    ...plain('strptime($0, $1)', ['iso_text', ISO], ['worded_text', WORDED]),
  ],
  parse_timestamp_tz: plain('timezone($1, $0::TIMESTAMP)', ['noon_text', ZONE]),
  parse_interval: plain('$0::INTERVAL', ['days_text']),
};

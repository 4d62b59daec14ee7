// Dates, times and intervals: the inline code agrees with the definitions, and ordinary rows never reach those.
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { attempt, type Call, columnRef, type Expression, literal } from '../../src/ir/expressions.js';
import { project, scan } from '../../src/ir/relations.js';
import { fromInteger, type Value } from '../../src/ir/values.js';
import { call } from '../../src/kernels/calls.js';
import { cast } from '../../src/kernels/coerce.js';
import '../../src/kernels/library/library.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { SECOND, tickOf } from '../../src/values/calendar.js';
import { CLOCK, ORDINALS, YEARS } from '../../src/values/date-fields.js';
import { floorDivide } from '../../src/values/exact.js';
import { toText } from '../../src/values/to-text.js';
import { type } from '../kernels/support.js';
import { runQuery } from '../support/run-query.js';
import { runs, timeout } from './support/settings.js';

type Columns = readonly (readonly [spelling: string, values: readonly Value[]])[];
type Build = (...columns: Expression[]) => Expression[];

const ROWS = 48;
const ROUNDINGS = ['FLOOR', 'CEIL', 'ROUND_TIE_DOWN', 'ROUND_TIE_UP'];
const UNITS = ['YEAR', 'MONTH', 'WEEK', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'MILLISECOND', 'MICROSECOND'];
const ORIGINS = ['YEAR', 'MONTH', 'MONDAY_WEEK', 'SUNDAY_WEEK', 'ISO_WEEK', 'US_WEEK', ...UNITS.slice(3)];
const INTERVALS = [
  'interval_year',
  'interval_day<0>',
  'interval_day<6>',
  'interval_compound<3>',
  'interval_compound<9>',
];

/** Moments at which the clocks change: by an hour, by half of one, at midnight, by a whole day, and twice in a week. */
const CHANGES = {
  'America/New_York': ['2021-03-14T07:00Z', '2021-11-07T06:00Z', '1883-11-18T17:00Z'],
  'Australia/Lord_Howe': ['2021-04-03T15:00Z', '2021-10-02T15:30Z'],
  'America/Havana': ['2021-03-14T05:00Z', '2021-11-07T05:00Z'],
  'Pacific/Apia': ['2011-12-30T10:00Z'],
  'America/Recife': ['2000-10-08T03:00Z', '2000-10-15T02:00Z'],
  '-03:30': ['2021-01-01T03:30Z'],
};
const CALENDAR_EDGES = [
  '2000-02-29',
  '1900-03-01',
  '2021-01-03',
  '2020-12-31',
  '2024-01-31',
  '1970-01-01',
  '0001-01-01',
  '+010000-01-01',
];

const text = (value: string) => literal(value, type('string'));
const count = (value: number) => literal(value, type('i32'));
const sample = <T>(arbitrary: fc.Arbitrary<T>, salt = 0) =>
  fc.sample(arbitrary, { numRuns: ROWS, seed: runs(1).seed + salt, unbiased: true });
const integers = (min: number, max: number, salt = 0) => sample(fc.integer({ min, max }), salt);
const inTicks = (picoseconds: bigint, spelling: string) => {
  const of = type(spelling);
  return fromInteger(BigInt.asIntN(64, floorDivide(picoseconds, tickOf(of))), of);
};

/** At these moments, a tick from them, and whole quarters of an hour, days and months away. */
function near(moments: readonly string[], spelling: string, salt = 0): Value[] {
  const steps = fc.tuple(fc.constantFrom(0, 900, 900, 86_400, 31 * 86_400), fc.integer({ min: -5, max: 5 }));
  const picoseconds = fc
    .tuple(fc.constantFrom(...moments), steps, fc.constantFrom(0n, 0n, -1n, SECOND / 2n, 123_456_789_012n))
    .map(([moment, [step, n], rest]) => BigInt(Date.parse(moment) / 1000 + step * n) * SECOND + rest);
  return sample(picoseconds, salt).map((each) => inTicks(each, spelling));
}

function ordinary(spelling: string, salt = 0): Value[] {
  const { kind } = type(spelling);
  const between = (min: bigint, max: bigint) =>
    sample(fc.bigInt(min * SECOND, max * SECOND), salt).map((each) => inTicks(each, spelling));
  if (kind === 'time') return between(0n, 86_399n);
  if (kind === 'interval_year') return integers(-30, 30, salt);
  if (kind === 'interval_day') return between(-10_000_000n, 10_000_000n);
  if (kind !== 'interval_compound') return between(1_300_000_000n, 1_800_000_000n);
  const months = integers(-30, 30, salt);
  return ordinary(spelling.replace('compound', 'day'), salt).map((units, i) => [months[i], units]);
}

/** Each text, and each with one character changed, added or dropped. */
function misspelt(texts: readonly string[]): string[] {
  const edits = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', '', ...'0123569 :-+.TZs\t\u00a0\0'));
  const edited = (each: string, [at, cut, added]: [number, number, string]) =>
    [...each].toSpliced(at % (each.length + 1), cut, added).join('');
  return [
    ...texts,
    ...[1, 2, 3, 4].flatMap((salt) => sample(edits, salt).map((edit, i) => edited(texts[i % texts.length], edit))),
  ];
}

/** Gives the ids of the definitions that compiled code turned to. */
async function compare(columns: Columns, build: Build, storage: 'stored' | 'stream'): Promise<string[]> {
  const fields = columns.map(([spelling], i) => ({ name: `c${i}`, type: type(spelling) }));
  const rows = columns[0][1].map((_, row) => columns.map(([, values]) => values[row]));
  const table = plainTable({ name: 't', fields, rows, storage, batchSizes: [rows.length] });
  const input = scan(
    table,
    [...fields.keys()],
    fields.map((field) => newColumn(field.name, field.type)),
  );
  const calls = build(...input.columns.map(columnRef)).filter((node): node is Call => node.kind === 'call');
  const root = project(
    input,
    calls.map(attempt).map((expression) => ({ column: newColumn('x', expression.type), expression })),
  );
  const expected = interpret(root, () => rows);
  const spies = [...new Set(calls.map(({ fn }) => fn))].map((fn) => [fn.id, vi.spyOn(fn, 'implement')] as const);
  const actual = await runQuery(root, { threads: 1, optimize: false });
  const reached = spies.filter(([, spy]) => spy.mock.calls.length > 0).map(([id]) => id);
  vi.restoreAllMocks();
  calls.forEach(({ fn, options, args }, i) => {
    const constants = args.flatMap((arg) => (arg.kind === 'literal' ? String(arg.value) : []));
    const lines = (results: readonly (readonly Value[])[]) =>
      results.map((result, row) => `${rows[row]}: ${result[i]}`).join('\n');
    expect(lines(actual), `${fn.id} ${JSON.stringify(options)} ${constants}`).toBe(lines(expected));
  });
  return reached;
}

const expectAgreement = (columns: Columns, build: Build) => compare(columns, build, 'stored');

/** Without statistics, so that every guard is there. */
async function expectInline(columns: Columns, build: Build) {
  expect(await compare(columns, build, 'stream')).toEqual([]);
}

function applied(build: (x: Expression) => Expression, spelling: string, values: readonly Value[]): Value[] {
  return values.map((value) => evaluate(build(literal(value, type(spelling))), () => null));
}

afterEach(() => void vi.restoreAllMocks());

const fields = (...args: Expression[]) => [
  ...[...Object.keys({ ...YEARS, ...ORDINALS, ...CLOCK }), 'UNIX_TIME', 'TIMEZONE_OFFSET'].map((component, i) =>
    call('extract', args, { enums: [component, i % 2 ? 'ONE' : 'ZERO'] }),
  ),
  ...['IS_LEAP_YEAR', 'IS_DST'].map((component) => call('extract_boolean', args, { enums: [component] })),
];

/** Every unit with every origin, while the modes and the multiples take turns. */
const roundings = (x: Expression, multiple: Expression, origin: Expression, zone: Expression[] = []) =>
  UNITS.flatMap((unit, i) => {
    const multiples = [count(1), multiple, count(3), count(1), count(7)];
    return [
      ...ORIGINS.map((period, j) =>
        call('round_calendar', [x, multiples[(i + j) % 5], ...zone], { enums: [ROUNDINGS[(i + j) % 4], unit, period] }),
      ),
      ...ROUNDINGS.map((mode, j) =>
        call('round_temporal', [x, multiples[(i + j) % 5], ...zone, origin], { enums: [mode, unit] }),
      ),
    ];
  });

const shifts = (x: Expression, steps: Expression[], zone: Expression[] = []) =>
  [...steps, literal([1, 1500n], type('interval_compound<3>'))].flatMap((step) =>
    ['add', 'subtract'].map((name) => call(name, [x, step, ...zone])),
  );

describe('on the calendar', { timeout }, () => {
  const build: Build = (x, origin, multiple, ...steps) => [
    ...fields(x),
    ...roundings(x, multiple, origin),
    ...shifts(x, steps),
    call('epoch', [x]),
    call('subtract', [x, origin]),
    cast(x, type('string')),
  ];
  const steps = INTERVALS.slice(0, 4).map((spelling) => [spelling, ordinary(spelling)] as const);

  it.each(['date', 'timestamp<0>', 'timestamp<9>'])('a %s near an edge', async (spelling) => {
    const [x, origin] = [1, 2].map((salt) => [spelling, near(CALENDAR_EDGES, spelling, salt)] as const);
    await expectAgreement([x, origin, ['i32', integers(-1, 13)], ...steps], build);
  });

  it('an ordinary timestamp stays inline', () => {
    const [x, origin] = [1, 2].map((salt) => ['timestamp<6>', ordinary('timestamp<6>', salt)] as const);
    return expectInline([x, origin, ['i32', integers(1, 13)], ...steps], build);
  });

  it.each(['date', 'timestamp<3>'])('the fields of a %s in a few known years come from tables', async (spelling) => {
    expect(await compare([[spelling, ordinary(spelling)]], fields, 'stored')).toEqual([]);
  });

  it('nanoseconds since 1970 are rounded once', () =>
    expectInline([['timestamp<9>', ordinary('timestamp<9>')]], (x) => [call('epoch', [x])]));

  it('a time goes round the clock inline', () =>
    expectInline(
      ['time<6>', 'time<3>', 'interval_day<9>', 'timestamp<9>'].map((each, i) => [each, ordinary(each, i)]),
      (x, y, step, instant) => [
        ...['add', 'subtract'].map((name) => call(name, [x, step])),
        ...ROUNDINGS.map((mode) => call('round_temporal', [x, count(7), y], { enums: [mode, 'HOUR'] })),
        call('subtract', [x, y]),
        cast(instant, type('time<3>')),
        cast(x, type('interval_day<3>')),
      ],
    ));

  it('intervals are combined inline', () =>
    expectInline(
      [['i32', integers(-9, 9)], ...INTERVALS.map((each, i) => [each, ordinary(each, i)] as const)],
      (n, ...all) =>
        all.flatMap((x) => [
          ...all.flatMap((y) => [call('add', [x, y]), call('subtract', [x, y])]),
          call('multiply', [n, x]),
          call('negate', [x]),
          cast(x, type('interval_compound<2>')),
        ]),
    ));
});

describe('in a zone', { timeout }, () => {
  const build =
    (zone: string): Build =>
    (x, local, ...steps) => [
      ...fields(x, text(zone)),
      ...shifts(x, steps, [text(zone)]),
      ...ROUNDINGS.flatMap((mode) =>
        ['MONTH', 'DAY', 'HOUR'].map((unit) =>
          call('round_calendar', [x, count(1), text(zone)], { enums: [mode, unit, 'YEAR'] }),
        ),
      ),
      call('round_temporal', [x, count(15), text(zone), literal(0n, x.type)], { enums: ['CEIL', 'MINUTE'] }),
      call('local_timestamp', [x, text(zone)]),
      call('assume_timezone', [local, text(zone)]),
      call('strftime', [x, text('%F %T %z %:z %Z %s'), text(zone)]),
      ...['date', 'time<0>', 'string'].map((to) => cast(x, type(to))),
      cast(local, x.type),
      cast(cast(local, type('string')), x.type),
    ];

  it.each(Object.entries(CHANGES))('%s, where its clocks change', async (zone, changes) => {
    const zoned = `timestamp_tz<6,${zone}>`;
    const instants = near(changes, zoned);
    const shown = applied((x) => call('local_timestamp', [x, text(zone)]), zoned, instants) as bigint[];
    const locals = shown.map((local, i) => local + BigInt((i % 5) - 2) * 1_800_000_000n);
    await expectAgreement(
      [
        [zoned, instants],
        ['timestamp<6>', locals],
        ['interval_year', integers(-1, 1)],
      ],
      build(zone),
    );
  });

  it('an ordinary instant stays inline', () => {
    const summer = ['2019-06-20T10:00Z'];
    const columns = ['timestamp_tz<6,Europe/Oslo>', 'timestamp<6>'].map(
      (each) => [each, near(summer, each).map((x) => (x as bigint) + 7_777_777_777n)] as const,
    );
    return expectInline([...columns, ['interval_year', integers(-30, 30)]], build('Europe/Oslo'));
  });
});

describe('as text', { timeout }, () => {
  const TYPES = [
    'date',
    'time<0>',
    'time<12>',
    'timestamp<3>',
    'timestamp_tz<9>',
    'timestamp_tz<6,Asia/Kolkata>',
    ...INTERVALS,
  ];
  const OTHER_SPELLINGS = [
    ...[
      '2024-2-9',
      '-0001-01-01',
      '12345-01-01',
      ' 2023-02-29 ',
      '0000-01-01',
      '2024-01-01T00:00',
      '2024-01-01 1:02:03.1234567890123Z',
      '2024-01-01t10:00 utc',
    ],
    ...[
      '2024-01-01 10:00+0530',
      '2024-01-01 02:00 +02',
      '2024-01-01 10:00 Europe/Oslo',
      '9:05',
      '23:59:59.9999',
      '',
      ' ',
    ],
    ...[
      '-P1Y-2M3DT4H5M-6.5S',
      'P',
      'PT0.0005S',
      'p1m',
      '1 year 2 mons 3 days -04:05:06.7',
      '5 minutes 1.5 secs',
      '2hours',
    ],
  ];
  const PATTERNS = [
    ...[
      '%Y-%m-%d %H:%M:%S.%f',
      '%Y%m%d%H%M%S',
      '%c',
      '%A, %-d %B %Y %I:%M %p',
      '%^a %^b %e %l%P %y',
      '%C%y %j',
      '%G-W%V-%u',
    ],
    ...[
      '%g %V',
      '%Y %U %w',
      '%Y %W %a',
      '%Y %W',
      '%s.%f',
      '%Y年%m月%d日 %k時',
      '%FT%T%z',
      '%D%t%R %Z',
      '%_m/%_j/%-Y %-f%%',
    ],
  ];

  it.each(TYPES)('a %s is printed and read', async (spelling) => {
    const values = ordinary(spelling);
    const texts = values.map((value) => toText(value, type(spelling)));
    await expectInline(
      [
        [spelling, values],
        ['string', texts],
      ],
      (x, written) => [cast(x, type('string')), cast(written, type(spelling))],
    );
    const odd = [...misspelt(texts), ...misspelt(OTHER_SPELLINGS)];
    await expectAgreement([['string', odd]], (written) => {
      const read = cast(written, type(spelling));
      return [read, cast(read, type('varchar<20>'))];
    });
  });

  it('malformed text under a try is refused inline', () =>
    expectInline([['string', ['', ' ', 'n/a', '2023-02-30', '2023-13-01', '01/02/2023', '2023-01-01 25:00']]], (x) => [
      ...['date', 'time<6>', 'timestamp<6>'].map((to) => cast(x, type(to))),
      call('strptime_date', [x, text('%Y-%m-%d')]),
    ]));

  it.each(PATTERNS)('the pattern %s', async (pattern) => {
    const write = (x: Expression) => call('strftime', [x, text(pattern)]);
    const read = (written: Expression) => [
      call('strptime_date', [written, text(pattern)]),
      call('strptime_time', [written, text(pattern), count(2)]),
      call('strptime_timestamp', [written, text(pattern), text('Europe/Oslo')]),
    ];
    const [usual, edges] = [ordinary('timestamp<6>'), near(CALENDAR_EDGES, 'timestamp<6>')];
    const [texts, edgeTexts] = [usual, edges].map((values) => applied(write, 'timestamp<6>', values) as string[]);
    await expectInline(
      [
        ['timestamp<6>', usual],
        ['string', texts],
      ],
      (x, written) => [write(x), ...read(written)],
    );
    const odd = misspelt([...texts.slice(0, ROWS / 2), ...edgeTexts]);
    await expectAgreement(
      [
        ['string', odd],
        ['timestamp<6>', odd.map((_, i) => edges[i % ROWS])],
      ],
      (written, x) => [write(x), ...read(written)],
    );
  });
});

describe('in the library', { timeout }, () => {
  const chrono = (x: Expression, pattern: string) =>
    call('to_char', [x, text(pattern)], { options: { syntax: ['CHRONO'] } });
  const differences: Build = (x, y) => [
    ...['CENTURY', 'QUARTER', 'MONTH', 'WEEK', 'HOUR'].flatMap((unit) =>
      ['date_diff', 'date_sub'].map((name) => call(name, [x, y], { enums: [unit] })),
    ),
    ...['age', 'months_between'].map((name) => call(name, [x, y])),
    ...['last_day', 'dayname', 'monthname', 'epoch_ms'].map((name) => call(name, [x])),
    ...[literal(5, type('interval_year')), literal(7001n, type('interval_day<3>'))].map((width) =>
      call('time_bucket', [width, x, y]),
    ),
    chrono(x, '%+ %q %f %.3f %6f %#z %::z %:::z %Z'),
    call('to_char', [x, text('%c %g %n %z')]),
  ];

  it('the calendar is computed inline, and near its edges', async () => {
    const zoned = 'timestamp_tz<6,America/New_York>';
    await expectInline(
      [1, 2].map((salt) => [zoned, ordinary(zoned, salt)]),
      differences,
    );
    await expectAgreement(
      [1, 2].map((salt) => ['timestamp<3>', near(CALENDAR_EDGES, 'timestamp<3>', salt)]),
      differences,
    );
  });

  it('text in a standard form is read', async () => {
    const read: Build = (x) => [
      ...['parse_date', 'parse_time', 'parse_timestamp', 'parse_interval'].map((name) => call(name, [x])),
      call('parse_timestamp_tz', [x, text('America/New_York')], { enums: ['NANOSECOND'] }),
      call('parse_interval', [x], { options: { fields: ['DAYS'] } }),
    ];
    const instants = ['2024-02-29', '1969-12-31 23:59:59.9996', '2024-03-09T23:30:15-05:00', '2024-01-01 10:00:00 UTC'];
    await expectInline([['string', [...instants, '', 'n/a', '2023-02-29']]], (x) =>
      read(x).filter((_, i) => i % 2 === 0),
    );
    const others = [
      '20240105',
      '2024-1-5',
      '2021-11-07 01:30:00',
      '2016-12-31t23:59:60z',
      '1:05',
      '23:59:59.5',
      '-3 days',
      '2w',
      '10 mons',
    ];
    await expectAgreement([['string', misspelt([...instants, ...others])]], read);
  });

  it.each(['%+', '%d %b %y %I:%M:%S%.3f %p %z', '%a %Y%j %H', '%s.%f'])(
    "chrono's pattern %s is read",
    async (pattern) => {
      const read: Build = (x) => ['parse_timestamp', 'parse_time'].map((name) => call(name, [x, text(pattern)]));
      const texts = applied((x) => chrono(x, pattern), 'timestamp<6>', ordinary('timestamp<6>')) as string[];
      await expectInline([['string', texts]], read);
      await expectAgreement([['string', misspelt(texts)]], read);
    },
  );
});

// A column of every type, with the values that were written. They are spelt as a user's function gives them.
import type { Value } from 'millrace/ir';

export interface Column {
  readonly name: string;
  readonly type: string;
  /** One for each row. */
  readonly values: readonly Value[];
}

const DAY = 86_400n;
const UUID = Uint8Array.from({ length: 16 }, (_, i) => 255 - i);
const PRECISIONS = [0, 2, 3, 6, 7, 9];

/** Its rows are the first value, a null, the other two and the first again. */
function column(name: string, type: string, first: Value, second: Value, third: Value): Column {
  return { name, type: type.replace(/^\w+/, '$&?'), values: [first, null, second, third, first] };
}

function decimal(precision: number, scale: number): Column {
  const most = 10n ** BigInt(precision) - 1n;
  return column(`decimal_${precision}`, `decimal<${precision},${scale}>`, most, -most, -1n);
}

function temporal(precision: number): Column[] {
  const second = 10n ** BigInt(precision);
  const instants = [-1n, 0n, 1_711_848_600n * second + second - 1n] as const;
  // Parquet's INTERVAL holds whole milliseconds that are not negative.
  const tick = precision > 3 ? second / 1000n : 1n;
  return [
    column(`time_${precision}`, `time<${precision}>`, 0n, DAY * second - 1n, 1n),
    column(`timestamp_${precision}`, `timestamp<${precision}>`, ...instants),
    column(`timestamp_tz_${precision}`, `timestamp_tz<${precision}>`, ...instants),
    column(`interval_day_${precision}`, `interval_day<${precision}>`, 0n, tick, 400n * DAY * second + 61n * second),
  ];
}

// prettier-ignore
export const COLUMNS: readonly Column[] = [
  column('bool', 'bool', true, false, true),
  column('i8', 'i8', -128, 127, 0),
  column('i16', 'i16', -32_768, 32_767, 0),
  column('i32', 'i32', -(2 ** 31), 2 ** 31 - 1, 0),
  column('i64', 'i64', -(2n ** 63n), 2n ** 63n - 1n, 0n),
  column('u8', 'u8', 255, 0, 128),
  column('u16', 'u16', 65_535, 0, 32_768),
  column('u32', 'u32', 2 ** 32 - 1, 0, 2 ** 31),
  column('u64', 'u64', 2n ** 64n - 1n, 0n, 2n ** 63n),
  column('fp32', 'fp32', 1.5, -Infinity, 2 ** -149),
  column('fp64', 'fp64', 0.1, NaN, -0),
  decimal(9, 2),
  decimal(18, 0),
  decimal(38, 10),
  column('string', 'string', 'a,"b"\n', '', ' é😀'),
  column('varchar', 'varchar<5>', 'Heron', 'NULL', '007'),
  column('fixedchar', 'fixedchar<2>', 'GB', 'NO', 'SE'),
  column('binary', 'binary', Uint8Array.of(0, 255), Uint8Array.of(), Uint8Array.of(44)),
  column('fixedbinary', 'fixedbinary<2>', Uint8Array.of(0, 255), Uint8Array.of(0, 0), Uint8Array.of(1, 2)),
  column('uuid', 'uuid', UUID, new Uint8Array(16), UUID.slice().reverse()),
  // The first is before the Gregorian calendar began, which a reader must not take for a reason to move it.
  column('date', 'date', -719_162, 2_932_896, 19_753),
  column('old_timestamp', 'timestamp<6>', -719_162n * DAY * 1_000_000n, -200_000n * DAY * 1_000_000n, 1n),
  ...PRECISIONS.flatMap(temporal),
  column('interval_year', 'interval_year', 14, 0, 120_001),
  column('interval_compound', 'interval_compound<9>', [14, 86_400_500_000_000n], [0, 0n], [1, 1_000_000n]),
  column('lists', 'list<list?<i32?>>', [[1, null], null, [], [2]], [], [null]),
  column('required_items', 'list<string>', ['a', ''], [], ['b']),
  column('struct', 'struct<a:string?,b:list?<decimal?<20,1>>>', ['x', [-15n, null]], [null, null], ['', []]),
  column('map', 'map<string,list?<i64?>>', [['k', [1n, null]], ['l', null]], [], [['', []]]),
  column('durations', 'list<interval_day?<6>>', [1_500_000n, null], [], [DAY * 1_000_000n]),
  column(
    'deep',
    'list<struct?<id:uuid?,big:u64?,at:timestamp_tz?<9>,local:timestamp?<0>,time:time?<3>,day:date?>>',
    [[UUID, 2n ** 64n - 1n, 1_700_000_000_123_456_789n, 1_700_000_000n, 45_296_789n, -1], null],
    [[null, null, null, null, null, null]],
    [],
  ),
  column(
    'deep_intervals',
    'map<i32,struct?<took:interval_day?<3>,age:interval_year?,both:list?<interval_compound?<9>>>>',
    [[1, [90_061_001n, 25, [[2, 3_000_000n], null]]], [2, null]],
    [[3, [null, null, null]]],
    [],
  ),
];

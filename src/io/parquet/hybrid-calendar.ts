// Spark 2 and Hive count days before 15 October 1582 in the Julian calendar. Such a value is moved to the day that
// has the same year, month and day in the Gregorian calendar, which is the day that the writer was given.
import { MillraceError } from '../../ir/errors.js';
import { daysFromCivil, unitsPerDay } from '../../values/calendar.js';
import { bytesOf, wordsOf } from '../arrow/buffers/views.js';
import type { ColumnFormat } from './column-format.js';
import type { ParquetReadOptions } from './parquet-options.js';

const FIRST_GREGORIAN_DAY = daysFromCivil(1582, 10, 15);
/** Until then, Java's older classes also differ on the offsets of zones. */
const FIRST_DAY_OF_1900 = daysFromCivil(1900, 1, 1);
/** 1 March of the year 0, which comes two days earlier in the Julian calendar. */
const GREGORIAN_ORIGIN = daysFromCivil(0, 3, 1);
const JULIAN_ORIGIN = GREGORIAN_ORIGIN - 2;

/** What a leaf's old values need. A timestamp was counted on the writer's clock, so it is rebased only if that is UTC. */
export function rebasingOf(
  { type, physical }: ColumnFormat,
  properties: ReadonlyMap<string, string>,
  { calendar }: ParquetReadOptions,
): ColumnFormat['rebasing'] {
  const isInt96 = physical === 'INT96';
  if (calendar === 'gregorian' || !(type.kind === 'date' || type.kind === 'timestamp_tz' || isInt96)) return undefined;
  if (calendar === 'hybrid') return 'rebase';
  const spark = (key: string): string | undefined => properties.get(`org.apache.spark.${key}`);
  // Spark began to state its version in 2.4.1.
  const version = spark('version') ?? (spark('sql.parquet.row.metadata') && '2.0');
  const [major, minor] = (version ?? '').split('.').map((part) => parseInt(part));
  const isOld = major < 3 || (isInt96 && major === 3 && minor === 0);
  const isHybrid = isOld || spark(isInt96 ? 'legacyINT96' : 'legacyDateTime') !== undefined;
  if (type.kind === 'date')
    return isHybrid || properties.get('writer.date.proleptic') === 'false' ? 'rebase' : undefined;
  if (!isHybrid) return undefined;
  return /^(Z|(Etc\/)?(UTC|GMT)|\+00:00)$/.test(spark('timeZone') ?? '') ? 'rebase' : 'refuse';
}

/** Dates or timestamps, in the layout of their type, on the Gregorian calendar. */
export function rebased(bytes: Uint8Array, { type, rebasing }: ColumnFormat): Uint8Array {
  if (!rebasing) return bytes;
  const words = wordsOf(bytes);
  if (!('precision' in type)) return bytesOf(words.map((day) => day + shiftOf(day, rebasing)));
  const ticksPerDay = unitsPerDay(type);
  const ticks = new BigInt64Array(words.slice().buffer);
  for (let i = 0; i < ticks.length; i++) {
    if (words[2 * i + 1] >= 0) continue;
    const day = Number((ticks[i] + 1n) / ticksPerDay) - 1;
    ticks[i] += BigInt(shiftOf(day, rebasing)) * ticksPerDay;
  }
  return bytesOf(ticks);
}

function shiftOf(day: number, rebasing: ColumnFormat['rebasing']): number {
  if (rebasing === 'refuse' && day < FIRST_DAY_OF_1900) {
    throw new MillraceError(
      'unsupported',
      "a timestamp before 1900 is in Spark's legacy calendar, on a clock other than UTC",
      {
        expected:
          "the Parquet option calendar: 'hybrid' to rebase it in UTC, or 'gregorian' to take it as it is stored",
      },
    );
  }
  if (day >= FIRST_GREGORIAN_DAY) return 0;
  // Years are counted from March, which puts the leap day last.
  const year = Math.floor((4 * (day - JULIAN_ORIGIN) + 3) / 1461);
  return GREGORIAN_ORIGIN - JULIAN_ORIGIN - Math.floor(year / 100) + Math.floor(year / 400);
}

import { MillraceError } from '../ir/errors.js';
import { DAY, DAYS_IN_400_YEARS, SECOND, SECONDS_PER_DAY } from './calendar.js';
import { floorDivide, floorModulo } from './exact.js';

/** Instants, local times and offsets are all in picoseconds. */
export interface TimeZone {
  readonly name: string;
  /** How far the zone's clocks are ahead of UTC. */
  offsetAt(instant: bigint): bigint;
  /** The offset at a second since 1970, without the cache. Absent where the offset is fixed. */
  readonly askPlatform?: (second: bigint) => bigint;
}

export const UTC: TimeZone = { name: 'UTC', offsetAt: () => 0n };

const MAX_CACHED_ZONES = 1024;
const zones = new Map<string, TimeZone>();

/** The zone that a function's argument names; UTC where the argument is left out. */
export function timeZone(name: string | undefined): TimeZone {
  const zone = name === undefined ? UTC : findTimeZone(name);
  if (zone) return zone;
  const details = { found: JSON.stringify(name!.slice(0, 80)), expected: 'an IANA name or an offset such as +05:30' };
  throw new MillraceError('execution', 'unknown time zone', details);
}

export function findTimeZone(name: string): TimeZone | undefined {
  let zone = zones.get(name);
  if (zone) return zone;
  const offset = parseOffset(name);
  zone = offset === undefined ? namedZone(name) : { name, offsetAt: (): bigint => offset };
  if (zones.size >= MAX_CACHED_ZONES) zones.clear();
  if (zone) zones.set(name, zone);
  return zone;
}

export function localTime(instant: bigint, zone: TimeZone): bigint {
  return instant + zone.offsetAt(instant);
}

/** A local time that occurs twice is the earlier instant. One that is skipped moves on by the length of the gap. */
export function instantOf(local: bigint, zone: TimeZone): bigint {
  return occurrences(local, zone)[0] ?? local - zone.offsetAt(local - DAY);
}

/** The instants at which the zone's clocks show a time, in order: none in a gap, two in an overlap. */
export function occurrences(local: bigint, zone: TimeZone): bigint[] {
  const [before, after] = [zone.offsetAt(local - DAY), zone.offsetAt(local + DAY)];
  const offsets = before === after ? [before] : [before, after];
  return offsets.filter((offset) => zone.offsetAt(local - offset) === offset).map((offset) => local - offset);
}

/** The instant at which the clocks jump over a local time that has no occurrence. */
export function endOfGap(local: bigint, zone: TimeZone): bigint {
  const second = floorDivide(local, SECOND);
  return SECOND * firstChange(second - DAY / SECOND, second + DAY / SECOND, (at) => zone.offsetAt(at * SECOND));
}

/**
 * The platform gives offsets but no daylight flag. Daylight time is therefore an offset that is ahead of one used
 * within the year before and of one used within the year after, which tells it from a lasting change of zone.
 */
export function isDaylightTime(instant: bigint, zone: TimeZone): boolean {
  const offset = zone.offsetAt(instant);
  const isLowerWithinYear = (step: bigint): boolean => {
    for (let i = 1n; i <= 26n; i++) if (zone.offsetAt(instant + i * step) < offset) return true;
    return false;
  };
  return isLowerWithinYear(-14n * DAY) && isLowerWithinYear(14n * DAY);
}

const OFFSET = /^(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?)$/i;

function parseOffset(text: string): bigint | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = '0', minutes = '0', seconds = '0'] = match;
  return (sign === '-' ? -SECOND : SECOND) * BigInt(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** No zone changes before 1800, and from 2100 on every zone's rules repeat with the calendar. */
const START_OF_1800 = -62_091n * DAY;
const START_OF_2100 = 47_482n * DAY;
const CALENDAR_CYCLE = BigInt(DAYS_IN_400_YEARS) * DAY;

/** Asks the platform once for each day that is used. No zone changes its offset twice in a day. */
function namedZone(name: string): TimeZone | undefined {
  const format = offsetFormat(name);
  if (!format) return undefined;
  let last = { text: '', offset: 0n };
  const ask = (second: bigint): bigint => {
    const text = format.format(Number(second) * 1000);
    if (text !== last.text) last = { text, offset: parseOffset(text.slice(text.indexOf('GMT')))! };
    return last.offset;
  };
  const atMidnight = memoize((day) => ask(BigInt(day) * SECONDS_PER_DAY));
  const changeOn = memoize(
    (day) => SECOND * firstChange(BigInt(day) * SECONDS_PER_DAY, BigInt(day + 1) * SECONDS_PER_DAY, ask),
  );
  return {
    name,
    askPlatform: ask,
    offsetAt: (instant) => {
      const at = withinKnownYears(instant);
      const day = Number(floorDivide(at, DAY));
      const [before, after] = [atMidnight(day), atMidnight(day + 1)];
      return before === after || at < changeOn(day) ? before : after;
    },
  };
}

function withinKnownYears(instant: bigint): bigint {
  if (instant < START_OF_1800) return START_OF_1800;
  return instant < START_OF_2100 ? instant : START_OF_2100 + floorModulo(instant - START_OF_2100, CALENDAR_CYCLE);
}

function offsetFormat(name: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The first second after `low`, up to `high`, whose offset differs from that of `low`. */
export function firstChange(low: bigint, high: bigint, offsetAt: (second: bigint) => bigint): bigint {
  const before = offsetAt(low);
  while (high - low > 1n) {
    const middle = (low + high) >> 1n;
    if (offsetAt(middle) === before) low = middle;
    else high = middle;
  }
  return high;
}

function memoize(compute: (day: number) => bigint): (day: number) => bigint {
  const known = new Map<number, bigint>();
  return (day) => {
    let value = known.get(day);
    if (value === undefined) known.set(day, (value = compute(day)));
    return value;
  };
}

import { splitPattern } from '../../../values/time-pattern.js';
import {
  assemble,
  type Fields,
  type NumberField,
  type ParsedTime,
  plainText,
  type Reader,
  READERS,
  readFields,
} from '../../../values/time-reader.js';
import { findTimeZone } from '../../../values/time-zone.js';
import { CHRONO_READING } from './pattern-syntaxes.js';

/** The first year that two digits stand for. */
export const FIRST_SHORT_YEAR = 1970;

const CLOCK_FIELDS = ['hour', 'hourOfHalfDay', 'halfDay', 'minute', 'second'] as const;

/**
 * Reads text by a pattern of Rust's chrono. Unlike C's strptime it assumes nothing: a timestamp needs a whole date, and
 * a time of day needs its minutes.
 */
export function patternReader(format: string, wanted: 'time' | 'timestamp'): (text: string) => ParsedTime | undefined {
  const parts = splitPattern(format, ({ letter }) => CHRONO_READERS[letter] as Reader | undefined, CHRONO_READING);
  const readers = parts.map((part) => (typeof part === 'string' ? plainText(part) : part));
  return (text) => {
    const fields = readFields(readers, text);
    const usable = fields && usableFields(withFullYear(fields), wanted);
    return usable && assemble(usable);
  };
}

/** Those that decide the result, if they are enough. A date with part of a time of day is that day's midnight in UTC. */
export function usableFields<F extends Partial<Record<NumberField | 'unixTime', unknown>>>(
  fields: F,
  wanted: 'time' | 'timestamp',
): Partial<F> | undefined {
  const has = (...names: readonly (keyof F)[]): boolean => names.every((name) => fields[name] !== undefined);
  const only = (isKept: (name: string) => boolean): Partial<F> =>
    Object.fromEntries(Object.entries(fields).filter(([name]) => isKept(name))) as Partial<F>;
  const isOfClock = (name: string): boolean => [...CLOCK_FIELDS, 'picosecond', 'fraction'].includes(name);
  const hasTime = has('hour', 'minute') || has('hourOfHalfDay', 'halfDay', 'minute');
  if (wanted === 'time') return hasTime ? only(isOfClock) : undefined;
  if (has('unixTime')) return fields;
  const inYear =
    has('month', 'day') || has('dayOfYear') || has('sundayWeek', 'weekday') || has('mondayWeek', 'weekday');
  if (!(has('year') && inYear) && !has('isoYear', 'isoWeek', 'weekday')) return undefined;
  return hasTime ? fields : only((name) => !isOfClock(name) && name !== 'zone' && name !== 'offset');
}

function withFullYear(fields: Fields): Fields {
  const { year, century, shortYear } = fields;
  if (year !== undefined || shortYear === undefined) return fields;
  return { ...fields, year: century === undefined ? fullYear(shortYear) : 100 * century + shortYear };
}

function fullYear(shortYear: number): number {
  return FIRST_SHORT_YEAR + ((shortYear + 100 - (FIRST_SHORT_YEAR % 100)) % 100);
}

const YEAR = /\s*(?:[+-]\d{1,6}|\d{1,4})/y;
const OFFSET = /\s*[-+−]\d\d[\s:]*\d\d/y;

const CHRONO_READERS: Readonly<Record<string, Reader>> = {
  ...READERS,
  a: { ...READERS.a, pattern: /sun|mon|tue|wed|thu|fri|sat/iy },
  b: { ...READERS.b, pattern: /jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec/iy },
  f: { pattern: /\s*\d{1,9}/y, read: (text) => ({ picosecond: 1000 * Number(text) }) },
  '.f': fraction(/(?:\.\d+|(?!\.))/y),
  ...Object.fromEntries(
    [3, 6, 9].flatMap((width) => [
      [`${width}f`, fraction(new RegExp(`\\d{${width}}`, 'y'))],
      [`.${width}f`, fraction(new RegExp(`\\.\\d{${width}}|(?!\\.)`, 'y'))],
    ]),
  ),
  g: { ...READERS.g, read: (text) => ({ isoYear: fullYear(Number(text)) }) },
  G: { ...READERS.G, pattern: YEAR },
  q: { pattern: /\s*[1-4]/y, read: () => ({}) },
  s: { ...READERS.s, pattern: /\s*\d{1,19}/y },
  Y: { ...READERS.Y, pattern: YEAR },
  ...Object.fromEntries(['z', ':z', '::z', ':::z'].map((letter) => [letter, offset(OFFSET)])),
  '#z': offset(/\s*(?:z|utc|[-+−]\d\d[\s:]*(?:\d\d)?)/iy),
  '~': { pattern: /[t ]/iy, read: () => ({}) },
};

function fraction(pattern: RegExp): Reader {
  return { pattern, read: (text) => ({ picosecond: 1000 * Number(text.replace('.', '').padEnd(9, '0').slice(0, 9)) }) };
}

function offset(pattern: RegExp): Reader {
  return {
    pattern,
    read: (text) => {
      const zone = findTimeZone(text.replace(/[\s:]/g, '').replace('−', '-'));
      return zone && { zone };
    },
  };
}

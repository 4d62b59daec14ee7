import type { Expression } from '../../../../ir/expressions.js';
import type { CallFormula } from '../formula.js';

export const MONTHS_IN: ReadonlyMap<string, bigint> = new Map([
  ['millennium', 12_000n],
  ['century', 1200n],
  ['decade', 120n],
  ['year', 12n],
  ['quarter', 3n],
  ['month', 1n],
]);

export const SHORTER_THAN_A_DAY: readonly string[] = ['hour', 'minute', 'second', 'millisecond', 'microsecond'];

const SPELLINGS = [
  'millennium millenniums millennia mil mils millenium',
  'century centuries cent c',
  'decade decades dec decs',
  'year years yr yrs y',
  'quarter quarters',
  'month months mon mons',
  'week weeks w weekofyear',
  'day days d dayofmonth',
  'hour hours hr hrs h',
  'minute minutes min mins m',
  'second seconds sec secs s',
  'millisecond milliseconds ms msec msecs msecond mseconds',
  'microsecond microseconds us usec usecs usecond useconds',
  'dayofweek dow weekday',
  'dayofyear doy',
  'julian jd',
].map((words) => words.split(' '));

export function unitNamed(word: string): string {
  const lower = word.toLowerCase();
  return SPELLINGS.find((words) => words.includes(lower))?.[0] ?? lower;
}

export function unitOf(f: CallFormula, argument: Expression): string {
  return unitNamed(f.constantText(argument, 'part'));
}

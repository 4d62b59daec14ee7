import { MillraceError } from '../ir/errors.js';
import { textDecoder } from '../ir/shared-bytes.js';
import {
  type DataType,
  formatType,
  isBinary,
  isExact,
  isFloat,
  isInteger,
  isNumeric,
  isText,
  powerOfTen,
  type Range,
  rangeOf,
  sameType,
  scaleOf,
  withNullable,
} from '../ir/types.js';
import { isComposite, isNested } from '../ir/value-bytes.js';
import { toInteger, type Value } from '../ir/values.js';
import { localZoneOf } from '../ir/zones.js';
import { DAY, tickOf, unitsPerDay } from './calendar.js';
import { countCodePoints } from './code-points.js';
import { isInstant, isInterval, secondDigits } from './common-type.js';
import { exactToFloat, floorDivide, floorModulo, rescale, roundToType } from './exact.js';
import { nestedConversion, nestedConverter } from './nested-conversion.js';
import { intervalOf, parseDecimal, textParser, within } from './text-parser.js';
import { instantOf, localTime, timeZone } from './time-zone.js';
import { toText } from './to-text.js';

export interface Conversion {
  readonly canFail: boolean;
  /** Takes a non-null value. Undefined where the target type has no such value. */
  readonly convert: (value: Value) => Value | undefined;
}

/** How values of one type become values of another, if they can. */
export function conversion(from: DataType, to: DataType): Conversion | undefined {
  if (sameType(from, to)) return safe((value) => value);
  if (isNested(from)) return nestedConversion(from, to, conversion);
  if (isText(to)) return intoText(from, to);
  if (isBinary(to) || (to.kind === 'uuid' && isBinary(from))) return intoBytes(from, to);
  if (isText(from)) {
    const parse = textParser(to);
    return parse && checked((value) => parse((value as string).trim()));
  }
  if ([from, to].every((type) => isNumeric(type) || type.kind === 'bool')) return betweenNumbers(from, to);
  return isInterval(from) && isInterval(to) ? betweenIntervals(from, to) : betweenTimes(from, to);
}

/** The conversion as a function that throws an error naming the value. The types must have a conversion. */
export function converter(from: DataType, to: DataType): (value: Value) => Value {
  if (isNested(from)) return nestedConverter(from, to, converter);
  const { convert } = conversion(from, to)!;
  return (value) => {
    const result = convert(value);
    if (result !== undefined) return result;
    const [source, target] = [from, to].map((type) => formatType(withNullable(type, false)));
    const text = toText(value, from);
    const shown = text.length > 80 ? `${text.slice(0, 80)}...` : text;
    throw new MillraceError(
      'execution',
      `cannot cast ${source} ${isText(from) ? JSON.stringify(shown) : shown} to ${target}`,
    );
  };
}

function safe(convert: Conversion['convert']): Conversion {
  return { canFail: false, convert };
}

function checked(convert: Conversion['convert']): Conversion {
  return { canFail: true, convert };
}

/** A conversion of the integer behind a value. `map` never decreases, so the ends of the range decide if it fails. */
function monotonic({ min, max }: Range, to: DataType, map: (x: bigint) => bigint): Conversion {
  const convert: Conversion['convert'] = (value) => within(map(toInteger(value)), to);
  return { canFail: convert(min) === undefined || convert(max) === undefined, convert };
}

function betweenNumbers(from: DataType, to: DataType): Conversion {
  if (to.kind === 'bool') return safe((value) => Number(value) !== 0);
  if (isFloat(to)) {
    if (isExact(from)) return safe((value) => exactToFloat(toInteger(value), scaleOf(from), to));
    return safe((value) => roundToType(Number(value), to));
  }
  if (!isFloat(from)) {
    return monotonic(rangeOf(from) ?? { min: 0n, max: 1n }, to, (x) => rescale(x, scaleOf(from), scaleOf(to)));
  }
  // A fraction is taken at the digits it prints with, so that 0.285 rounds to 0.29.
  return checked((value) => {
    if (Number.isInteger(value)) return within(rescale(toInteger(value), 0, scaleOf(to)), to);
    return within(parseDecimal(toText(value, from), scaleOf(to)), to);
  });
}

const encoder = new TextEncoder();
const strictDecoder = textDecoder('utf-8', { fatal: true, ignoreBOM: true });

function intoText(from: DataType, to: DataType): Conversion | undefined {
  if (isComposite(from) && !isInterval(from)) return undefined;
  const limit = maxLength(to);
  return {
    canFail: isBinary(from) || maxLength(from) > limit,
    convert: (value) => {
      const text = isBinary(from) ? decodeStrictly(value as Uint8Array) : toText(value, from);
      return text !== undefined && (text.length <= limit || countCodePoints(text) <= limit) ? text : undefined;
    },
  };
}

function maxLength(type: DataType): number {
  return 'length' in type ? type.length : Infinity;
}

function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

function intoBytes(from: DataType, to: DataType): Conversion | undefined {
  if (!isText(from) && !isBinary(from) && from.kind !== 'uuid') return undefined;
  const [given, needed] = [from, to].map((type) =>
    type.kind === 'uuid' ? 16 : type.kind === 'fixedbinary' ? type.length : undefined,
  );
  return {
    canFail: needed !== undefined && needed !== given,
    convert: (value) => {
      const bytes = typeof value === 'string' ? encoder.encode(value) : (value as Uint8Array);
      return needed === undefined || bytes.length === needed ? bytes : undefined;
    },
  };
}

/**
 * The zone on whose clock a conversion is done, unless that is UTC's. As in Arrow, a timestamp gives its local date,
 * time and text, but dropping its zone leaves the time in UTC.
 */
export function clockZone(from: DataType, to: DataType): string | undefined {
  if (from.kind === to.kind || to.kind === 'timestamp') return undefined;
  return localZoneOf(from) ?? localZoneOf(to);
}

function onLocalClock(from: DataType, to: DataType, zone: string): Conversion | undefined {
  if (!isInstant(from) || !(isInstant(to) || (to.kind === 'time' && from.kind !== 'date'))) return undefined;
  const move = to.kind === 'timestamp_tz' ? instantOf : localTime;
  return checked((value) => {
    const moved = move(toInteger(value) * tickOf(from), timeZone(zone));
    return within(floorDivide(to.kind === 'time' ? floorModulo(moved, DAY) : moved, tickOf(to)), to);
  });
}

/** A coarser type gives the day or the tick that the value lies in. */
function betweenTimes(from: DataType, to: DataType): Conversion | undefined {
  const zone = clockZone(from, to);
  if (zone !== undefined) return onLocalClock(from, to, zone);
  const changeUnit = (x: bigint): bigint => floorDivide(x * unitsPerDay(to), unitsPerDay(from));
  if ((isInstant(from) && isInstant(to)) || (from.kind === 'time' && to.kind === 'time')) {
    return monotonic(rangeOf(from)!, to, changeUnit);
  }
  if (from.kind === 'time' && to.kind === 'interval_day') return monotonic(rangeOf(from)!, to, changeUnit);
  // Engines agree that the number of a date counts days, but not on the unit of a timestamp's.
  if ((from.kind === 'date' && isInteger(to)) || (isInteger(from) && to.kind === 'date')) {
    return monotonic(rangeOf(from)!, to, (days) => days);
  }
  if (to.kind !== 'time' || !isInstant(from) || from.kind === 'date') return undefined;
  return safe((value) => changeUnit(floorModulo(value as bigint, unitsPerDay(from))));
}

function betweenIntervals(from: DataType, to: DataType): Conversion | undefined {
  const compound = from.kind === 'interval_compound';
  if (from.kind !== to.kind && !compound && to.kind !== 'interval_compound') return undefined;
  return {
    canFail: compound && to.kind !== 'interval_compound',
    convert: (value) => {
      const [months, given] = intervalParts(value, from);
      const units = (given * powerOfTen(secondDigits(to))) / powerOfTen(secondDigits(from));
      return intervalOf(BigInt(months), to.kind === 'interval_year' ? given : units, to);
    },
  };
}

/** Any interval as months and units of its precision. */
export function intervalParts(value: Value, { kind }: DataType): readonly [number, bigint] {
  if (kind === 'interval_year') return [value as number, 0n];
  return kind === 'interval_day' ? [0, value as bigint] : (value as [number, bigint]);
}

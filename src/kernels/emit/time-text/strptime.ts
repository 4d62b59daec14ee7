import type { Signature } from '../../../ir/functions.js';
import { isInteger, isText, powerOfTen } from '../../../ir/types.js';
import { SECOND, SECONDS_PER_DAY } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { DAY_NAMES, type Directive, MONTH_NAMES } from '../../../values/time-pattern.js';
import type { NumberField } from '../../../values/time-reader.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { bounded } from '../datetime/civil.js';
import { constantZone } from '../datetime/clock.js';
import { fromTicks, onlyValue } from '../datetime/ticks.js';
import { type Bytes, type Datum, type Exact, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { I64_RANGE } from '../ranges.js';
import { cyclePosition } from '../time-units.js';
import { type Fields, fullYear, localSeconds } from './parsed-fields.js';
import { fromSeconds, instantOf } from './parsing.js';
import { constantPattern, NAME_BYTES, nameTable } from './pattern.js';
import { scan, type Scanner } from './scanner.js';
import { code, wordOf } from './text-builder.js';

/** `precision` is the result's. */
export type Reader = (text: Scanner, context: EmitContext, precision: number) => Fields;

const LOWER_CASE = 0x2020202020202020n;
const SHORT_NAME = 3;
const LONGEST_UNIX_TIME = 12;

/** A constant pattern becomes straight code, which reads what `values/time-reader.ts` does. */
export function strptime(
  context: EmitContext,
  args: readonly Datum[],
  { args: types, result }: Signature,
): Datum | undefined {
  const parts = constantPattern(args[1], READERS);
  const zone = constantZone(types.length > 2 && isText(types[2]) ? args[2] : undefined);
  if (!parts?.some((part) => typeof part !== 'string') || !zone) return undefined;
  const precision = secondDigits(result);
  const [fields, local] = scan(context.fn, args[0] as Bytes, context, (text) => {
    const found = readFields(context, text, parts, precision);
    return [found, found.unixTime ?? localSeconds(text, found)] as const;
  });
  if (result.kind === 'date') return fromTicks(context, int(local, I64_RANGE), SECOND, result);
  const exact = fields.fraction ?? i64(0);
  const fraction = isInteger(types.at(-1)!) ? truncated(context, exact, args.at(-1) as Exact, precision) : exact;
  if (result.kind === 'time') {
    const seconds = cyclePosition(context, int(local, I64_RANGE), SECONDS_PER_DAY).value;
    const perSecond = powerOfTen(precision);
    return int(seconds.mul(perSecond).add(fraction), { min: 0n, max: SECONDS_PER_DAY * perSecond - 1n });
  }
  // A zone in the text wins over the argument.
  const instant =
    fields.unixTime ?? (fields.offset ? local.sub(fields.offset.toI64()) : instantOf(context, local, zone));
  return fromSeconds(context, instant, fraction, result);
}

function readFields(
  context: EmitContext,
  text: Scanner,
  parts: readonly (string | Directive)[],
  precision: number,
): Fields {
  const fields: Fields = {};
  parts.forEach((part, i) => {
    if (typeof part === 'string') return readPlainText(text, part);
    Object.assign(fields, READERS[part.letter](text, context, precision));
    // Where no other field can be taken for them, a year's digits go on beyond four.
    const next = parts[i + 1] ?? '';
    if (part.letter === 'Y' && typeof next === 'string' && !/^\d/.test(next)) text.bailIf(text.isAtDigit);
  });
  return fields;
}

/** White space matches any amount of it. */
export function readPlainText(text: Scanner, plain: string): void {
  plain.split(/\s+/).forEach((word, i) => {
    if (i > 0) text.skipSpace();
    if (word) text.expect(word);
  });
}

/** A fraction of `precision` digits, with only the first `kept` of them. */
function truncated(context: EmitContext, fraction: I64, kept: Exact, precision: number): I64 {
  const digits = bounded(context, kept, { min: 0n, max: BigInt(precision) });
  if (onlyValue(kept.range) === BigInt(precision)) return fraction;
  const table = context.data.add(BigInt64Array.from({ length: precision + 1 }, (_, i) => powerOfTen(precision - i)));
  return fraction.sub(fraction.remU(digits.toI32().shl(3).loadI64(table)));
}

export const READERS: Readonly<Record<string, Reader>> = {
  ...each('aA', named('weekday', DAY_NAMES, 0)),
  ...each('bB', named('month', MONTH_NAMES, 1)),
  ...each('de', number('day', 2, 1, 31)),
  ...each('Hk', number('hour', 2, 0, 23)),
  ...each('Il', number('hourOfHalfDay', 2, 1, 12)),
  ...each('pP', readHalfDay),
  C: number('century', 2),
  f(text, _, precision) {
    const fraction = text.fraction(precision);
    text.skipDigits();
    return { fraction };
  },
  g: (text) => ({ isoYear: text.fn.let(fullYear(spacedNumber(text, 2))) }),
  G: year('isoYear'),
  j: number('dayOfYear', 3, 1, 366),
  m: number('month', 2, 1, 12),
  M: number('minute', 2, 0, 59),
  s: readUnixTime,
  S: number('second', 2, 0, 60),
  u: number('weekday', 1, 1, 7),
  U: number('sundayWeek', 2, 0, 53),
  V: number('isoWeek', 2, 1, 53),
  w: number('weekday', 1, 0, 6),
  W: number('mondayWeek', 2, 0, 53),
  y: number('shortYear', 2),
  Y: year('year'),
  z(text) {
    text.skipSpace();
    return { offset: text.tentatively(() => text.offset()) };
  },
  Z(text) {
    text.skipSpace();
    return { offset: text.tentatively(() => text.lastZone()) };
  },
};

function each(letters: string, reader: Reader): Record<string, Reader> {
  return Object.fromEntries([...letters].map((letter) => [letter, reader]));
}

function number(field: NumberField, width: number, min = 0, max = 10 ** width - 1): Reader {
  return (text) => ({ [field]: text.within(spacedNumber(text, width), min, max) });
}

function year(field: NumberField): Reader {
  return (text) => ({ [field]: spacedNumber(text, 4, () => text.bailIf(text.isAtSign)) });
}

function spacedNumber(text: Scanner, width: number, checkSign?: () => void): I32 {
  // White space and signs come before the digits in ASCII.
  text.fn.rarely(text.at.loadByte().ltU(code('0')), () => {
    text.skipSpace();
    checkSign?.();
  });
  return text.number(1, width);
}

/** A name in any case, whole or by its first three letters. */
function named(field: NumberField, names: readonly string[], first: number): Reader {
  const lower = names.map((name) => name.toLowerCase());
  return (text, { fn, data }) => {
    const start = fn.let(text.at.loadI64().or(LOWER_CASE).toI32().and(0xffffff));
    const matches = lower.map((name, i) => start.eq(Number(wordOf(name.slice(0, SHORT_NAME)))).mul(i + 1));
    const position = fn.let(matches.reduce((a, b) => a.or(b)));
    text.failIf(position.isZero().or(text.remaining.ltU(SHORT_NAME)));
    text.advance(SHORT_NAME);
    const rests = data.add(nameTable(lower.map((name) => name.slice(SHORT_NAME))));
    const entry = fn.let(position.sub(1).mul(NAME_BYTES).add(rests));
    const length = fn.let(entry.loadByte(NAME_BYTES - 1));
    const mask = i64(1).shl(length.shl(3).toI64U()).sub(1);
    const isWhole = text.at.loadI64().or(LOWER_CASE).and(mask).eq(entry.loadI64()).and(text.remaining.geU(length));
    text.advance(isWhole.select(length, i32(0)));
    return { [field]: fn.let(position.add(first - 1)) };
  };
}

function readHalfDay(text: Scanner): Fields {
  const halfDay = text.fn.let(text.isAt('pm'));
  text.failIf(halfDay.or(text.isAt('am')).not());
  text.advance(2);
  return { halfDay };
}

function readUnixTime(text: Scanner): Fields {
  const { fn } = text;
  text.skipSpace();
  const isNegative = text.take('-');
  const size = fn.variable(i64(0));
  text.digits(1, LONGEST_UNIX_TIME, (digit) => size.set(size.mul(10).add(digit.toI64U())));
  text.bailIf(text.isAtDigit);
  return { unixTime: fn.let(isNegative.select(i64(0).sub(size), size)) };
}

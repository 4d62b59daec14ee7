import { type DataType, powerOfTen, rangeOf } from '../../../ir/types.js';
import { SECOND, SECONDS_PER_DAY, tickOf } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import type { TimeZone } from '../../../values/time-zone.js';
import { type Routine, routine } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { bounded, daysFromCivil, daysInMonth } from '../datetime/civil.js';
import { Clock } from '../datetime/clock.js';
import { type Bytes, bytes, type Exact, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { type Exits, scan, type Scanner } from './scanner.js';
import { wordOf } from './text-builder.js';

/** Takes a text, and gives two numbers that say what it holds. The second may be `UNREAD` or `MALFORMED`. */
type Parser = Routine<readonly ['i32', 'i32'], readonly ['i64', 'i64']>;

const UNREAD = I64_RANGE.min;
const MALFORMED = UNREAD + 1n;
/** Added to the fraction of a text that names its zone. */
export const HAS_ZONE = 1n << 62n;
const DATE_LAYOUT = '0000-00-';

/** The value that `values/text-parser.ts` gives. */
export function parseInstant(context: EmitContext, text: Bytes, type: DataType, zone: TimeZone): Exact {
  const { fn } = context;
  if (type.kind === 'date') return int(parse(context, dateParser(0), text)[0], rangeOf(type)!);
  const precision = secondDigits(type);
  if (type.kind === 'time') {
    const [seconds, fraction] = parse(context, timeParser(precision), text);
    const perSecond = powerOfTen(precision);
    return int(seconds.mul(perSecond).add(fraction), { min: 0n, max: SECONDS_PER_DAY * perSecond - 1n });
  }
  const [given, marked] = parse(context, timestampParser(precision), text);
  const seconds = fn.variable(given);
  fn.if(marked.and(HAS_ZONE).isZero(), () => seconds.set(instantOf(context, given, zone)));
  return fromSeconds(context, seconds, marked.and(HAS_ZONE - 1n), type);
}

/** The instant of a local time, both in seconds. */
export function instantOf(context: EmitContext, local: I64, zone: TimeZone): I64 {
  const range = { min: -(1n << 60n), max: 1n << 60n };
  return narrow(context, new Clock(context, zone, SECOND, range).instantOf(int(local, range))).value;
}

/** The result has its type's whole range, since any value of it may come of a row that bails out. */
export function fromSeconds(context: EmitContext, seconds: I64, fraction: I64, type: DataType): Exact {
  const perSecond = SECOND / tickOf(type);
  const limit = I64_RANGE.max / perSecond - 1n;
  const whole = bounded(context, int(context.fn.let(seconds), I64_RANGE), { min: -limit, max: limit });
  return int(context.fn.let(whole.mul(perSecond).add(fraction)), rangeOf(type)!);
}

export function parse(context: EmitContext, parser: Parser, { pointer, length }: Bytes): readonly [I64, I64] {
  const results = context.fn.call(parser, pointer, length);
  context.failIf?.(results[1].eq(MALFORMED));
  context.bailIf(results[1].le(MALFORMED));
  return results;
}

/** A routine for each precision, which is made when it is first wanted. */
export function parsers(
  name: string,
  read: (text: Scanner, precision: number) => readonly [I64, I64],
): (precision: number) => Parser {
  const made: Parser[] = [];
  return (precision) =>
    (made[precision] ??= routine(`${name}${precision}`, ['i32', 'i32'], ['i64', 'i64'], (fn, [pointer, length]) => {
      const giving =
        (mark: bigint): Exits['bailIf'] =>
        (condition) =>
          fn.rarely(condition, () => fn.return(i64(0), i64(mark)));
      const exits = { bailIf: giving(UNREAD), failIf: giving(MALFORMED) };
      fn.return(...scan(fn, bytes(pointer, length), exits, (text) => read(text, precision)));
    }));
}

const dateParser = parsers('parseDate', (text) => {
  const days = readDate(text);
  // Dropping a time of day would change what a comparison with this text means.
  text.fn.if(text.isAtEnd.not(), () => {
    readSeparator(text);
    const [seconds, fraction] = readTime(text, 12);
    text.bailIf(text.isAtEnd.not());
    text.failIf(seconds.or(fraction).ne(0));
  });
  return [days.toI64(), i64(0)];
});

const timeParser = parsers('parseTime', readTime);

const timestampParser = parsers('parseTimestamp', (text, precision) => {
  const { fn } = text;
  const [seconds, fraction] = [fn.variable(readDate(text).toI64().mul(SECONDS_PER_DAY)), fn.variable(i64(0))];
  fn.if(text.isAtEnd.not(), () => {
    readSeparator(text);
    const time = readTime(text, precision);
    seconds.set(seconds.add(time[0]));
    fraction.set(time[1]);
    fn.if(text.isAtEnd.not(), () => {
      text.take(' ');
      seconds.set(seconds.sub(text.tentatively(() => text.lastZone()).toI64()));
      fraction.set(fraction.add(HAS_ZONE));
    });
  });
  return [seconds, fraction];
});

function readDate(text: Scanner): I32 {
  const { fn } = text;
  const [year, month] = [fn.declare('i32'), fn.declare('i32')];
  const digits = fn.let(text.at.loadI64().xor(wordOf(DATE_LAYOUT)));
  // Adding these sets the top bit of a digit's byte that is above 9, and of a dash's that is above 0.
  const excess = digits.add(0x7f76767f76767676n).or(digits).and(0x8080808080808080n);
  fn.rarely(
    excess.ne(0).or(text.remaining.ltU(DATE_LAYOUT.length)),
    () => {
      text.bailIf(text.isAtSign);
      year.set(text.number(4, 4));
      text.bailIf(text.isAtDigit);
      text.expect('-');
      month.set(text.number(1, 2));
      text.expect('-');
    },
    () => {
      const pairs = fn.let(digits.mul(10).add(digits.shrU(8)));
      const pair = (position: number): I32 =>
        pairs
          .shrU(8 * position)
          .toI32()
          .and(0xff);
      year.set(pair(0).mul(100).add(pair(2)));
      month.set(pair(5));
      text.advance(DATE_LAYOUT.length);
    },
  );
  text.within(month, 1, 12);
  const day = text.number(1, 2);
  text.failIf(day.sub(1).geU(daysInMonth(year, month)));
  return daysFromCivil(fn, { year, month, day });
}

export function readSeparator(text: Scanner): void {
  text.failIf(text.isAt(' ').or(text.isAt('t')).not());
  text.advance(1);
}

function readTime(text: Scanner, precision: number): readonly [seconds: I64, fraction: I64] {
  const { fn } = text;
  const hour = text.within(text.number(1, 2), 0, 23);
  text.expect(':');
  const minutes = hour.mul(60).add(text.within(text.number(2, 2), 0, 59));
  const [seconds, fraction] = [fn.variable(minutes.mul(60)), fn.variable(i64(0))];
  fn.if(text.take(':'), () => {
    seconds.set(seconds.add(text.within(text.number(2, 2), 0, 59)));
    fn.if(text.take('.'), () => {
      fraction.set(text.fraction(precision));
      text.skipDigits();
    });
  });
  return [seconds.toI64U(), fraction];
}

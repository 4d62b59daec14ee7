// The usual forms of what `library/time/arrow-grammar.ts` reads.
import { type DataType, rangeOf } from '../../../ir/types.js';
import { DAY, SECOND, SECONDS_PER_DAY, tickOf } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { type TimeZone, UTC } from '../../../values/time-zone.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { UNIT_WORDS } from '../../library/time/arrow-grammar.js';
import { LENGTHS, MONTHS } from '../../library/time/units.js';
import { daysFromCivil, daysInMonth } from '../datetime/civil.js';
import { Clock, constantZone } from '../datetime/clock.js';
import { intervalOf } from '../datetime/interval-parts.js';
import { type Bytes, type Datum, type Exact, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { fromSeconds, HAS_ZONE, parse, parsers, readSeparator } from '../time-text/parsing.js';
import type { Scanner } from '../time-text/scanner.js';
import { changeTick } from '../time-units.js';
import { bailOutOfSpace, readByPattern, timeResult } from './pattern-reading.js';
import { wordOfExact } from './results.js';

const DATE_BYTES = 'YYYY-MM-DD'.length;
/** Beyond what any text here counts, in seconds or in months. */
const COUNTS = { min: -(1n << 52n), max: 1n << 52n };
const USUAL_UNITS = ['DAY', 'HOUR', 'MINUTE', 'SECOND', 'MONTH', 'WEEK', 'YEAR'];

export const PARSING_EMITTERS: Emitters = {
  parse_date(context, [input], { result }) {
    const { fn } = context;
    const text = input as Bytes;
    const days = fn.declare('i64');
    bailOutOfSpace(context, text);
    fn.if(
      text.length.gtU(DATE_BYTES),
      () => {
        const seconds = int(parse(context, timestampParser(0), text)[0], COUNTS);
        days.set(wordOfExact(context, changeTick(context, seconds, SECOND, DAY)));
      },
      () => days.set(parse(context, dateParser(0), text)[0]),
    );
    return int(days, rangeOf(result)!);
  },
  parse_time: unlessByPattern((context, text, type) => {
    bailOutOfSpace(context, text);
    return timeResult(...parse(context, timeParser(secondDigits(type)), text), secondDigits(type));
  }),
  parse_timestamp: unlessByPattern((context, text, type) => timestamp(context, text, type, UTC)),
  parse_timestamp_tz(context, [input, name], { result }) {
    const zone = constantZone(name);
    return zone && timestamp(context, input as Bytes, result, zone);
  },
  parse_interval(context, [input], { result, options }) {
    bailOutOfSpace(context, input as Bytes);
    const [months, seconds] = parse(context, intervalParsers[options.fields ?? 'ALL'](0), input as Bytes);
    const units = changeTick(context, int(seconds, COUNTS), SECOND, tickOf(result));
    return intervalOf(context, { months: int(months, COUNTS), units }, result);
  },
};

function unlessByPattern(emit: (context: EmitContext, text: Bytes, type: DataType) => Datum): Emitter {
  return (context, args, { result }) =>
    args.length > 1 ? readByPattern(context, args, result) : emit(context, args[0] as Bytes, result);
}

function timestamp(context: EmitContext, text: Bytes, type: DataType, zone: TimeZone): Exact {
  const { fn } = context;
  bailOutOfSpace(context, text);
  const [given, marked] = parse(context, timestampParser(secondDigits(type)), text);
  const seconds = fn.variable(given);
  fn.if(marked.and(HAS_ZONE).isZero(), () => {
    const instants = new Clock(context, zone, SECOND, COUNTS).occurrences(int(given, COUNTS));
    const [first, last] = instants.map((instant) => wordOfExact(context, instant));
    context.bailIf(first.ne(last));
    seconds.set(first);
  });
  return fromSeconds(context, seconds, marked.and(HAS_ZONE - 1n), type);
}

const dateParser = parsers('parseShortDate', (text) => {
  const { fn } = text;
  const year = readYear(text);
  const [month, day] = [fn.declare('i32'), fn.declare('i32')];
  fn.if(
    text.take('-'),
    () => {
      month.set(text.number(1, 2));
      text.expect('-');
      day.set(text.number(1, 2));
      text.bailIf(text.isAtEnd.not());
    },
    () => [month, day].forEach((field) => field.set(text.number(2, 2))),
  );
  return [daysOf(text, year, month, day).toI64(), i64(0)];
});

const timeParser = parsers('parseClockTime', (text, precision) => {
  text.bailIf(text.isAtSign);
  const time = readTime(text, text.number(1, 2), precision, 'optional');
  text.bailIf(text.isAtEnd.not());
  return time;
});

const timestampParser = parsers('parseRfc3339', (text, precision) => {
  const { fn } = text;
  const year = readYear(text);
  const [month, day] = [0, 1].map(() => {
    text.expect('-');
    return text.number(2, 2);
  });
  const [seconds, fraction] = [
    fn.variable(daysOf(text, year, month, day).toI64().mul(SECONDS_PER_DAY)),
    fn.variable(i64(0)),
  ];
  fn.if(text.isAtEnd.not(), () => {
    readSeparator(text);
    const time = readTime(text, text.number(2, 2), precision, 'required');
    seconds.set(seconds.add(time[0]));
    fraction.set(time[1]);
    fn.if(text.isAtEnd.not(), () => {
      seconds.set(seconds.sub(text.tentatively(() => readZone(text)).toI64()));
      fraction.set(fraction.add(HAS_ZONE));
    });
  });
  return [seconds, fraction];
});

/** They read one whole amount and its unit, as months and seconds. */
const intervalParsers: Readonly<Record<string, ReturnType<typeof parsers>>> = {
  ALL: parsers('parseTerm', (text) => readTerm(text, USUAL_UNITS)),
  DAYS: parsers('parseDaysOfTerm', (text) => readTerm(text, ['DAY', 'WEEK'])),
};

function readYear(text: Scanner): I32 {
  text.bailIf(text.isAtSign);
  return text.number(4, 4);
}

function daysOf(text: Scanner, year: I32, month: I32, day: I32): I32 {
  text.within(month, 1, 12);
  text.failIf(day.sub(1).geU(daysInMonth(year, month)));
  return daysFromCivil(text.fn, { year, month, day });
}

/** What follows the hour. */
function readTime(
  text: Scanner,
  hour: I32,
  precision: number,
  second: 'optional' | 'required',
): readonly [seconds: I64, fraction: I64] {
  const { fn } = text;
  text.bailIf(text.take(':').not());
  const minutes = text
    .within(hour, 0, 23)
    .mul(60)
    .add(text.within(text.number(2, 2), 0, 59));
  const [seconds, fraction] = [fn.variable(minutes.mul(60)), fn.variable(i64(0))];
  if (second === 'required') text.failIf(text.isAt(':').not());
  fn.if(text.take(':'), () => {
    seconds.set(seconds.add(text.tentatively(() => text.within(text.number(2, 2), 0, 59))));
    fn.if(text.take('.'), () => {
      fraction.set(text.fraction(precision));
      text.skipDigits();
    });
  });
  return [seconds.toI64U(), fraction];
}

function readZone(text: Scanner): I32 {
  const offset = text.fn.variable(i32(0));
  text.fn.if(text.take(' '), () => text.failIf(text.isAt('z')));
  text.fn.if(
    text.isAt('u'),
    () => text.expect('UTC'),
    () => offset.set(text.offset()),
  );
  text.expectEnd();
  return offset;
}

/** An amount of any other usual unit than those that are `counted` gives nothing. */
function readTerm(text: Scanner, counted: readonly string[]): readonly [months: I64, seconds: I64] {
  const { fn } = text;
  const isNegative = text.take('-');
  const size = text.tentatively(() => text.number(1, 9)).toI64U();
  const amount = fn.let(isNegative.select(i64(0).sub(size), size));
  const [months, seconds] = [fn.variable(i64(0)), fn.variable(i64(0))];
  text.take(' ');
  fn.block((found) => {
    for (const unit of USUAL_UNITS) {
      for (const word of UNIT_WORDS[unit].split(' ')) {
        fn.if(text.remaining.eq(word.length).and(text.isAt(word)), () => {
          if (counted.includes(unit) && unit in MONTHS) months.set(amount.mul(MONTHS[unit]));
          else if (counted.includes(unit)) seconds.set(amount.mul(LENGTHS[unit] / SECOND));
          text.advance(word.length);
          fn.jump(found);
        });
      }
    }
    text.bailIf(i32(1));
  });
  return [months, seconds];
}

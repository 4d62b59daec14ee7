import { type DataType, powerOfTen } from '../../../ir/types.js';
import { DAY, tickOf, unitsPerDay } from '../../../values/calendar.js';
import { isInterval, secondDigits } from '../../../values/common-type.js';
import { type TimeZone, UTC } from '../../../values/time-zone.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { bounded, civilFromDays } from '../datetime/civil.js';
import { Clock } from '../datetime/clock.js';
import { partsOfInterval } from '../datetime/interval-parts.js';
import { type Bytes, type Datum, type Exact, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';
import { offsetParts, printedDay, type TimeOfDay, timeOfDay } from './moment.js';
import { buildText, code, type TextBuilder } from './text-builder.js';

const DATE_BYTES = 'YYYY-MM-DD'.length;
const CLOCK_BYTES = ' hh:mm:ss.'.length;
const OFFSET_BYTES = '+hh:mm'.length;
const INTERVAL_BYTES = 'P-178956970Y-11M-4294967296DT-23H-59M-59.S'.length;

/** The text that `values/to-text.ts` gives. */
export function print(context: EmitContext, value: Datum, type: DataType, zone: TimeZone): Bytes {
  if (isInterval(type)) return printInterval(context, value, type);
  const [instant, tick, precision] = [value as Exact, tickOf(type), secondDigits(type)];
  if (type.kind === 'date') {
    const days = printedDay(context, instant, DAY);
    return buildText(context, DATE_BYTES, (text) => writeDate(context, text, days));
  }
  if (type.kind === 'time') {
    const range = { min: 0n, max: unitsPerDay(type) - 1n };
    const time = timeOfDay(context, int(bounded(context, instant, range), range), tick);
    return buildText(context, CLOCK_BYTES + precision, (text) => writeTime(text, time, precision));
  }
  const clock = new Clock(context, zone, tick, instant.range);
  const offset = clock.offsetAt(instant);
  const offsetSeconds = narrow(context, offset).value;
  if (zone !== UTC) context.bailIf(offsetSeconds.toI32().rem(60));
  const local = clock.localTime(instant, offset);
  const [days, time] = [printedDay(context, local, tick), timeOfDay(context, local, tick)];
  return buildText(context, DATE_BYTES + CLOCK_BYTES + precision + OFFSET_BYTES, (text) => {
    writeDate(context, text, days);
    text.literal(' ');
    writeTime(text, time, precision);
    if (type.kind !== 'timestamp_tz') return;
    const { sign, hours, minutes } = offsetParts(context.fn, offsetSeconds);
    text.word(sign, 1);
    text.number(hours, 2);
    text.when(minutes, () => {
      text.literal(':');
      text.number(minutes, 2);
    });
  });
}

function writeDate({ fn }: EmitContext, text: TextBuilder, days: I32): void {
  const { year, month, day } = civilFromDays(fn, days);
  text.number(year, 4);
  text.literal('-');
  text.number(month, 2);
  text.literal('-');
  text.number(day, 2);
}

function writeTime(text: TextBuilder, { hour, minute, second, fraction }: TimeOfDay, precision: number): void {
  text.number(hour, 2);
  text.literal(':');
  text.number(minute, 2);
  text.literal(':');
  text.number(second, 2);
  text.fraction(fraction, precision);
}

/** ISO 8601, with a sign on each negative part. */
function printInterval(context: EmitContext, value: Datum, type: DataType): Bytes {
  const { fn } = context;
  const parts = partsOfInterval(context, value, type);
  const [months, units] = [parts.months, parts.units].map((part) => fn.let(narrow(context, part).value));
  const precision = secondDigits(type);
  const perSecond = powerOfTen(precision);
  return buildText(context, INTERVAL_BYTES + precision, (text) => {
    const part = (amount: I64, unit: string): void => {
      const count = fn.let(amount);
      text.when(count.ne(0), () => {
        text.integer(count);
        text.literal(unit);
      });
    };
    text.literal('P');
    text.when(months.or(units).isZero(), () => text.literal('0D'));
    if (type.kind !== 'interval_day') {
      part(months.div(12), 'Y');
      part(months.rem(12), 'M');
    }
    if (type.kind === 'interval_year') return;
    part(units.div(unitsPerDay(type)), 'D');
    const time = fn.let(units.rem(unitsPerDay(type)));
    text.word(i64(code('T')), time.ne(0));
    part(time.div(3600n * perSecond), 'H');
    part(time.div(60n * perSecond).rem(60), 'M');
    const rest = fn.let(time.rem(60n * perSecond));
    text.when(rest.ne(0), () => {
      const size = fn.let(rest.lt(0).select(i64(0).sub(rest), rest));
      text.word(i64(code('-')), rest.lt(0));
      text.number(size.divU(perSecond).toI32(), 2, '');
      text.fraction(size.remU(perSecond), precision);
      text.literal('S');
    });
  });
}

import { powerOfTen } from '../../../ir/types.js';
import { DAY, SECOND, tickOf } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { SYNTAXES } from '../../library/time/pattern-syntaxes.js';
import { LENGTHS } from '../../library/time/units.js';
import { partsOfInterval } from '../datetime/interval-parts.js';
import { bytes, type Exact } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { magnitude, subtract } from '../exact.js';
import { offsetParts } from '../time-text/moment.js';
import { digits, type Moment, strftime, type Writer, WRITERS } from '../time-text/strftime.js';
import { buildText, code, type TextBuilder } from '../time-text/text-builder.js';
import { changeTick } from '../time-units.js';
import { between, signed, wordOfExact } from './results.js';

const DURATION_BYTES = '-4294967296 days -23 hours -59 mins -59. secs'.length;
const INTERVAL_BYTES = '-2147483648 mons -2147483647 days -2562047 hours -59 mins -59.999999999 secs '.length;
const MOST_DAYS = 2 ** 31 - 1;

const FRACTIONS = Object.fromEntries(
  [3, 6, 9].flatMap((width): [string, Writer][] => [
    [`${width}f`, fraction('', width)],
    [`.${width}f`, fraction('.', width)],
  ]),
);

const withColon = inWholeMinutes((text, moment) => WRITERS.z(text, moment, ':'));

const WRITERS_BY_SYNTAX: Readonly<Record<string, Readonly<Record<string, Writer>>>> = {
  ISO: {
    ...WRITERS,
    ...FRACTIONS,
    z: (text, moment) => {
      const minutes = writeOffsetHours(text, moment);
      text.when(minutes, () => {
        text.literal(':');
        text.number(minutes, 2);
      });
    },
  },
  CHRONO: {
    ...WRITERS,
    ...FRACTIONS,
    f(text, moment, flag) {
      if (flag === '-' || flag === '_') moment.context.bailIf(i32(1));
      FRACTIONS['9f'](text, moment, flag);
    },
    '.f'(text, moment) {
      const all = nanoseconds(moment);
      // Groups of three digits, as far as any that is not zero.
      for (const size of [1e6, 1e3, 1].filter((size) => BigInt(1000 * size) * LENGTHS.NANOSECOND > moment.tick)) {
        const rest = moment.fn.let(all.remU(1000 * size));
        text.when(rest, () => {
          text.literal(size === 1e6 ? '.' : '');
          text.number(rest.divU(size), 3);
        });
      }
    },
    q: digits(1, ({ month }) => month.add(2).divU(3)),
    z: inWholeMinutes((text, moment) => WRITERS.z(text, moment, '')),
    ':z': withColon,
    '::z'(text, moment, flag) {
      withColon(text, moment, flag);
      text.literal(':00');
    },
    ':::z': (text, moment) => void writeOffsetHours(text, moment),
    '#z'(text, moment, flag) {
      const offset = wordOfExact(moment.context, moment.offset);
      text.word(i64(code('Z')), offset.isZero());
      text.when(offset.ne(0), () => withColon(text, moment, flag));
    },
    Z: withColon,
  },
};

const formatDuration: Emitter = (context, [input], { args: [type], options }) => {
  if (options.style) return undefined;
  const { fn } = context;
  const precision = secondDigits(type);
  const [ticks, perSecond] = [wordOfExact(context, input as Exact), powerOfTen(precision)];
  const [minutes, rest] = [fn.let(ticks.div(60n * perSecond)), fn.let(ticks.rem(60n * perSecond))];
  return buildText(context, DURATION_BYTES + precision, (text) => {
    const counts = { days: minutes.div(1440), hours: minutes.div(60).rem(24), mins: minutes.rem(60) };
    for (const [unit, count] of Object.entries(counts)) {
      text.integer(count);
      text.literal(` ${unit} `);
    }
    writeSeconds(context, text, rest, precision, ' secs');
  });
};

const formatInterval: Emitter = (context, [input, dayCount], { args: [type] }) => {
  const { fn } = context;
  const tick = tickOf(type);
  if (tick < LENGTHS.NANOSECOND) return undefined;
  const { months, units } = partsOfInterval(context, input, type);
  const days = between(context, dayCount as Exact, -MOST_DAYS, MOST_DAYS);
  const clockPart = subtract(context, units, changeTick(context, signed(context, days), DAY, tick));
  const all = wordOfExact(context, changeTick(context, clockPart, tick, LENGTHS.NANOSECOND));
  const [minutes, rest] = [fn.let(all.div(60e9)), fn.let(all.rem(60e9))];
  const counts = {
    mons: wordOfExact(context, months),
    days: days.toI64(),
    hours: minutes.div(60),
    mins: minutes.rem(60),
  };
  const spaced = buildText(context, INTERVAL_BYTES, (text) => {
    for (const [unit, count] of Object.entries(counts)) {
      text.when(count.ne(0), () => {
        text.integer(count);
        text.literal(` ${unit} `);
      });
    }
    text.when(rest.ne(0), () => writeSeconds(context, text, rest, 9, ' secs '));
    text.when(counts.mons.or(counts.days).or(all).isZero(), () => text.literal('0 secs '));
  });
  return bytes(spaced.pointer, fn.let(spaced.length.sub(1)));
};

export const FORMATTING_EMITTERS: Emitters = {
  to_char(context, args, signature) {
    const { syntax = 'ISO' } = signature.options;
    return strftime(context, args, signature, SYNTAXES[syntax], WRITERS_BY_SYNTAX[syntax]);
  },
  format_duration: formatDuration,
  format_interval: formatInterval,
};

function nanoseconds({ fn, fraction: ticks, tick }: Moment): I32 {
  const { NANOSECOND } = LENGTHS;
  if (tick >= SECOND) return i32(0);
  return fn.let((tick < NANOSECOND ? ticks.divU(NANOSECOND / tick) : ticks.mul(tick / NANOSECOND)).toI32());
}

function fraction(prefix: string, width: number): Writer {
  return (text, moment) => {
    text.literal(prefix);
    writeDigits(
      text,
      moment.fn.let(
        nanoseconds(moment)
          .divU(10 ** (9 - width))
          .toI64U(),
      ),
      width,
    );
  };
}

/** Less than a minute, with every digit of its precision. */
function writeSeconds({ fn }: EmitContext, text: TextBuilder, ticks: I64, precision: number, unit: string): void {
  const [size, perSecond] = [fn.let(magnitude(ticks)), powerOfTen(precision)];
  text.word(i64(code('-')), ticks.lt(0));
  text.number(size.divU(perSecond).toI32(), 2, '');
  text.literal(precision > 0 ? '.' : '');
  writeDigits(text, fn.let(size.remU(perSecond)), precision);
  text.literal(unit);
}

/** Exactly so many, up to 16. */
function writeDigits(text: TextBuilder, value: I64, width: number): void {
  const low = Math.min(width, 8);
  if (width > low) text.number(value.divU(powerOfTen(low)).toI32(), width - low);
  if (low > 0) text.number(value.remU(powerOfTen(low)).toI32(), low);
}

function inWholeMinutes(write: Writer): Writer {
  return (text, moment, flag) => {
    moment.context.bailIf(wordOfExact(moment.context, moment.offset).rem(60).ne(0));
    write(text, moment, flag);
  };
}

/** Gives the minutes that are left. */
function writeOffsetHours(text: TextBuilder, { context, fn, offset }: Moment): I32 {
  const { sign, hours, minutes } = offsetParts(fn, wordOfExact(context, offset));
  text.word(sign, 1);
  text.number(hours, 2);
  return minutes;
}

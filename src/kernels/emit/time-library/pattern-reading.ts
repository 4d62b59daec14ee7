import { type DataType, powerOfTen } from '../../../ir/types.js';
import { DAY, SECOND } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { FIRST_SHORT_YEAR, usableFields } from '../../library/time/pattern-reader.js';
import { CHRONO_READING } from '../../library/time/pattern-syntaxes.js';
import { type Bytes, type Datum, type Exact, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { I64_RANGE } from '../ranges.js';
import { type Fields, localSeconds } from '../time-text/parsed-fields.js';
import { fromSeconds, readSeparator } from '../time-text/parsing.js';
import { constantPattern } from '../time-text/pattern.js';
import { isSpace, scan } from '../time-text/scanner.js';
import { type Reader, READERS, readPlainText } from '../time-text/strptime.js';
import { cyclePosition } from '../time-units.js';

const SHORT_NAME = 3;
const SHORTEST_OFFSET = '+hhmm'.length;

/** A constant pattern becomes straight code, which reads what `library/time/pattern-reader.ts` does. */
export function readByPattern(
  context: EmitContext,
  [input, pattern]: readonly Datum[],
  result: DataType,
): Exact | undefined {
  const parts = constantPattern(pattern, CHRONO_READERS, CHRONO_READING);
  if (!parts?.some((part) => typeof part !== 'string')) return undefined;
  const precision = secondDigits(result);
  bailOutOfSpace(context, input as Bytes);
  const [seconds, fraction] = scan(context.fn, input as Bytes, context, (text) => {
    const found: Fields = {};
    for (const part of parts) {
      if (typeof part === 'string') readPlainText(text, part);
      else Object.assign(found, CHRONO_READERS[part.letter](text, context, precision));
    }
    if (found.shortYear) found.year ??= fullYear(found.shortYear);
    const usable = usableFields(found, result.kind === 'time' ? 'time' : 'timestamp');
    if (!usable) text.failIf(i32(1));
    const { unixTime, offset = i32(0), fraction = i64(0) } = usable ?? {};
    return [unixTime ?? localSeconds(text, usable ?? {}).sub(offset.toI64()), fraction];
  });
  if (result.kind !== 'time') return fromSeconds(context, seconds, fraction, result);
  return timeResult(cyclePosition(context, int(seconds, I64_RANGE), DAY / SECOND).value, fraction, precision);
}

export function timeResult(seconds: I64, fraction: I64, precision: number): Exact {
  const perSecond = powerOfTen(precision);
  return int(seconds.mul(perSecond).add(fraction), { min: 0n, max: (DAY / SECOND) * perSecond - 1n });
}

/** A scanner passes over the space around a text, which these functions do not. */
export function bailOutOfSpace(context: EmitContext, { pointer, length }: Bytes): void {
  context.fn.if(length, () =>
    context.bailIf(isSpace(pointer.loadByte()).or(isSpace(pointer.add(length).sub(1).loadByte()))),
  );
}

/** Those of C's that read the same. */
const SHARED = Object.fromEntries([...'ABdeGHIjklmMpPSuUVwWyY'].map((letter) => [letter, READERS[letter]]));

const wholeOffset: Reader = (text) => {
  text.skipSpace();
  const start = text.fn.let(text.at);
  const offset = text.tentatively(() => text.offset());
  text.bailIf(text.at.sub(start).ltU(SHORTEST_OFFSET));
  return { offset };
};

const CHRONO_READERS: Readonly<Record<string, Reader>> = {
  ...SHARED,
  a: abbreviated(READERS.a),
  b: abbreviated(READERS.b),
  f(text, _, precision) {
    text.skipSpace();
    return { fraction: inTicks(text.number(1, 9), 9, precision) };
  },
  '.f': afterPoint(READERS.f),
  ...Object.fromEntries(
    [3, 6, 9].flatMap((width) => {
      const read: Reader = (text, _, precision) => ({ fraction: inTicks(text.number(width, width), width, precision) });
      return [
        [`${width}f`, read],
        [`.${width}f`, afterPoint(read)],
      ];
    }),
  ),
  s(text, ...rest) {
    text.skipSpace();
    text.failIf(text.isAtSign);
    return READERS.s(text, ...rest);
  },
  z: wholeOffset,
  ':z': wholeOffset,
  '#z': READERS.Z,
  '~'(text) {
    readSeparator(text);
    return {};
  },
};

function fullYear(shortYear: I32): I32 {
  return shortYear
    .add(100 - (FIRST_SHORT_YEAR % 100))
    .remU(100)
    .add(FIRST_SHORT_YEAR);
}

function abbreviated(read: Reader): Reader {
  return (text, ...rest) => {
    const start = text.fn.let(text.at);
    const fields = read(text, ...rest);
    text.at.set(start.add(SHORT_NAME));
    return fields;
  };
}

/** A fraction that may be left out with its point. */
function afterPoint(read: Reader): Reader {
  return (text, ...rest) => {
    const fraction = text.fn.variable(i64(0));
    text.fn.if(text.take('.'), () => fraction.set(read(text, ...rest).fraction!));
    return { fraction };
  };
}

function inTicks(value: I32, width: number, precision: number): I64 {
  const digits = value.toI64U();
  return precision < width ? digits.divU(powerOfTen(width - precision)) : digits.mul(powerOfTen(precision - width));
}

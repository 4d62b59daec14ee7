import { type DataType, powerOfTen } from '../../../ir/types.js';
import { SECONDS_PER_DAY } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import type { Variable } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { intervalOf } from '../datetime/interval-parts.js';
import { type Bytes, type Datum, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { I128_RANGE, I64_RANGE } from '../ranges.js';
import { parse, parsers } from './parsing.js';
import type { Scanner } from './scanner.js';

/** What has been read so far. */
interface Sum {
  readonly months: Variable<I64>;
  readonly seconds: Variable<I64>;
  readonly fraction: Variable<I64>;
}

interface Unit {
  readonly letter: string;
  /** Its short name, and what makes that the long one. */
  readonly names: readonly [string, string?];
  readonly part: 'months' | 'seconds';
  readonly size: bigint;
}

const DATE_UNITS: readonly Unit[] = [
  { letter: 'y', names: ['year'], part: 'months', size: 12n },
  { letter: 'm', names: ['mon', 'th'], part: 'months', size: 1n },
  { letter: 'd', names: ['day'], part: 'seconds', size: SECONDS_PER_DAY },
];
const SECONDS: Unit = { letter: 's', names: ['sec', 'ond'], part: 'seconds', size: 1n };
const TIME_UNITS: readonly Unit[] = [
  { letter: 'h', names: ['hour'], part: 'seconds', size: 3600n },
  { letter: 'm', names: ['min', 'ute'], part: 'seconds', size: 60n },
  SECONDS,
];
const LONGEST_AMOUNT = 9;

/** ISO 8601's form and SQL's, as `values/text-parser.ts` reads them. Digits that would have to be rounded bail out. */
export function parseInterval(context: EmitContext, text: Bytes, type: DataType): Datum {
  const [months, units] = parse(context, intervalParser(secondDigits(type)), text);
  // The ranges allow for the rows that bail out.
  return intervalOf(context, { months: int(months, I64_RANGE), units: int(units, I128_RANGE) }, type);
}

const intervalParser = parsers('parseInterval', (text, precision) =>
  text.tentatively(() => readInterval(text, precision)),
);

function readInterval(text: Scanner, precision: number): readonly [months: I64, units: I64] {
  const { fn } = text;
  const sum = { months: fn.variable(i64(0)), seconds: fn.variable(i64(0)), fraction: fn.variable(i64(0)) };
  const isNegated = text.take('-p');
  fn.if(
    isNegated.or(text.isAt('p')),
    () => {
      text.advance(isNegated.not());
      readDesignated(text, sum, precision);
    },
    () => readWorded(text, sum, precision),
  );
  text.expectEnd();
  const perSecond = powerOfTen(precision);
  const limit = I64_RANGE.max / perSecond / 2n;
  text.failIf(sum.seconds.add(limit).gtU(2n * limit));
  return [signed(isNegated, sum.months), signed(isNegated, fn.let(sum.seconds.mul(perSecond).add(sum.fraction)))];
}

function readDesignated(text: Scanner, sum: Sum, precision: number): void {
  const read = (units: readonly Unit[]): void => {
    text.failIf(text.isAtEnd);
    for (const unit of units) readAmount(text, sum, unit, precision, () => text.take(unit.letter));
  };
  read(DATE_UNITS);
  text.fn.if(text.take('t'), () => read(TIME_UNITS));
}

function readWorded(text: Scanner, sum: Sum, precision: number): void {
  const { fn } = text;
  const takeName = ({ names: [short, rest] }: Unit): I32 => {
    text.take(' ');
    const isNamed = text.take(short);
    fn.if(isNamed, () => {
      if (rest) text.take(rest);
      text.take('s');
      if (short === SECONDS.names[0]) text.expectEnd();
      else text.take(' ');
    });
    return isNamed;
  };
  for (const unit of [...DATE_UNITS, ...TIME_UNITS]) readAmount(text, sum, unit, precision, () => takeName(unit));
  fn.if(text.isAtEnd.not(), () => {
    const isNegative = text.take('-');
    const addSeconds = (count: I32, size: number): void =>
      sum.seconds.set(sum.seconds.add(signed(isNegative, count.toI64().mul(size))));
    addSeconds(text.number(1, LONGEST_AMOUNT), 3600);
    text.expect(':');
    addSeconds(text.within(text.number(2, 2), 0, 59), 60);
    fn.if(text.take(':'), () => {
      addSeconds(text.within(text.number(2, 2), 0, 59), 1);
      fn.if(text.take('.'), () => sum.fraction.set(signed(isNegative, text.fraction(precision))));
    });
  });
}

/** Adds a number if its unit follows it, and otherwise reads nothing. */
function readAmount(text: Scanner, sum: Sum, unit: Unit, precision: number, takeUnit: () => I32): void {
  const { fn } = text;
  const start = fn.variable(text.at);
  fn.block((absent) => {
    const isNegative = text.take('-');
    fn.jumpIf(text.isAtDigit.not(), absent);
    const amount = text.number(1, LONGEST_AMOUNT).toI64().mul(unit.size);
    const fraction = fn.variable(i64(0));
    if (unit === SECONDS) fn.if(text.take('.'), () => fraction.set(text.fraction(precision)));
    fn.jumpIf(takeUnit().not(), absent);
    sum[unit.part].set(sum[unit.part].add(signed(isNegative, amount)));
    sum.fraction.set(signed(isNegative, fraction));
    start.set(text.at);
  });
  text.at.set(start);
}

function signed(isNegative: I32, value: I64): I64 {
  return isNegative.select(i64(0).sub(value), value);
}

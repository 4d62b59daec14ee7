import { MillraceError } from '../../ir/errors.js';
import { formatType, isFloat, isInteger, isNumeric, withNullable } from '../../ir/types.js';
import { compareValues, type Value } from '../../ir/values.js';
import { excerpt } from './cell-text.js';
import { isInstantType } from './column-evidence.js';
import { hasShortYear, isoTime, readInstant, secondDigitsOf } from './date-text.js';
import type { CsvColumn } from './infer-columns.js';
import { fitsDouble, isCode, NOT_FINITE, plainNumber } from './number-text.js';
import { type Parser, typedParser } from './typed-text.js';

/** A value with two meanings. An option settles it, so its row is not a bad one. */
export class AmbiguousValue extends MillraceError {}

/** Reads a field in any spelling that the column allows. Its errors are yet to be given a place. */
export function fieldParser(column: CsvColumn): (text: string) => Value {
  const parse = parserFor(column, typedParser(column.type));
  const reason = column.isInferred
    ? 'a value does not fit the type inferred from the first rows; give the type in the schema, or raise the CSV option sampleBytes'
    : 'a value does not fit its column';
  const expected = formatType(withNullable(column.type, false));
  return (text) => {
    const value = parse(text);
    if (value === undefined || (value === null && !column.type.nullable)) {
      const hint = /^\s*(n\/?a|null|none|-|\\N|#N\/A)\s*$/i.test(text)
        ? '; if it means null, set the CSV option nullText'
        : '';
      throw new MillraceError('invalid_data', reason + hint, { found: excerpt(text), expected });
    }
    return value;
  };
}

function parserFor(column: CsvColumn, cast: Parser): Parser {
  const { type, isInferred } = column;
  if (isNumeric(type)) return numberParser(column, cast);
  if (isInstantType(type)) return instantParser(column, cast);
  if (type.kind === 'bool' && isInferred) return (text) => (/^(true|false)$/i.test(text) ? cast(text) : undefined);
  if (type.kind !== 'time') return cast;
  return (text) => {
    const iso = isoTime(text) ?? text;
    return isInferred && secondDigitsOf(iso) > type.precision ? undefined : cast(iso);
  };
}

function numberParser({ type, marks, trustsPoint, isInferred }: CsvColumn, cast: Parser): Parser {
  return (text) => {
    if (NOT_FINITE.test(text)) return cast(text);
    if (isInferred && isCode(text)) return undefined;
    const isTrusted = trustsPoint && marks.length > 1 && /^[^.]*\.[^.,]*$/.test(text);
    const plains = (isTrusted ? (['.'] as const) : marks).map((mark) => plainNumber(text, mark));
    const values = [...new Set(plains)].map((plain) => {
      if (plain === undefined || (isInferred && isFloat(type) && !fitsDouble(plain))) return undefined;
      return cast(plain);
    });
    // Only a declared integer shows that 1,234 has no fraction.
    const isGuess = isInferred && isInteger(type) && new Set(plains.filter(Boolean)).size > 1;
    if (isGuess || differ(values)) {
      throw ambiguous(
        'a number could have a decimal mark or a separator of thousands',
        'decimalMark to "." or ","',
        text,
      );
    }
    return values.find((value) => value !== undefined);
  };
}

function instantParser({ type, orders, isOrderGiven, isInferred }: CsvColumn, cast: Parser): Parser {
  const precision = 'precision' in type ? type.precision : 0;
  return (text) => {
    const instants = orders.map((order) => readInstant(text, order, isOrderGiven));
    const instant = instants.find(Boolean);
    if (differ(instants.map((each) => each?.iso)) || (!isOrderGiven && hasShortYear(text))) {
      throw ambiguous('a date could have the day or the month first', 'dateOrder to "dmy", "mdy" or "ymd"', text);
    }
    if (!isInferred) return cast(instant?.iso ?? otherIsoForm(text));
    if (!instant || secondDigitsOf(instant.iso) > precision) return undefined;
    return (instant.kind === 'timestamp_tz') === (type.kind === 'timestamp_tz') ? cast(instant.iso) : undefined;
  };
}

/** Rewrites `20240131` and `0044-03-15 (BC)`. */
function otherIsoForm(text: string): string {
  return text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/^(\d+)(-\d\d-\d\d) \(BC\)/, (_, year, rest) => `-${String(year - 1).padStart(4, '0')}${rest}`);
}

function differ([a, b]: readonly (Value | undefined)[]): boolean {
  return a !== undefined && b !== undefined && compareValues(a, b) !== 0;
}

function ambiguous(doubt: string, setting: string, text: string): MillraceError {
  return new AmbiguousValue('invalid_data', `${doubt}; set the CSV option ${setting}`, { found: excerpt(text) });
}

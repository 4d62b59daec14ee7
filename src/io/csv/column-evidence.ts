import { type DataType, isNumeric, simpleType } from '../../ir/types.js';
import type { CsvReadOptions } from './csv-options.js';
import { type DateOrder, isoTime, readInstant, secondDigitsOf } from './date-text.js';
import { fastDate, fastNumber, fastSeconds, FLOATING, NO_MARK } from './fast-values.js';
import { type DecimalMark, fitsDouble, fitsI64, isCode, NOT_FINITE, plainNumber } from './number-text.js';

type Kind = 'number' | 'bool' | 'time' | 'date' | 'timestamp' | 'timestamp_tz' | 'string';

const POINT = 0x2e;

export function isInstantType({ kind }: DataType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_tz';
}

/** What the values of one column have shown about its type and its way to write numbers and dates. */
export class ColumnEvidence {
  /** Those that fit every value so far. */
  marks: readonly DecimalMark[];
  orders: readonly DateOrder[];
  /** Whether some value means two things, by `marks` or `orders` as they then were. */
  hasAmbiguous = false;
  private kind?: Kind;
  private readonly isI64 = { '.': true, ',': true };
  private isDouble = true;
  /** `NaN` and `555 123 456` are numbers only among other numbers. */
  private hasSureNumber = false;
  private secondDigits = 0;

  constructor(
    private readonly declared: DataType | undefined,
    private readonly options: CsvReadOptions,
  ) {
    this.marks = options.decimalMark ? [options.decimalMark] : ['.', ','];
    this.orders = options.dateOrder ? [options.dateOrder] : ['dmy', 'mdy'];
  }

  /** Whether further values can tell nothing. */
  get isSettled(): boolean {
    const { declared } = this;
    if (!declared) return this.kind === 'string';
    return isNumeric(declared) ? this.marks.length < 2 : !isInstantType(declared) || this.orders.length < 2;
  }

  /** Whether the type is a mere default. */
  get isEmpty(): boolean {
    return !this.declared && this.kind === undefined;
  }

  /** Takes in a value of a common spelling, and tells whether it was one. */
  seeBytes(bytes: Uint8Array, start: number, end: number): boolean {
    const { kind } = this;
    if (kind === 'date') return !Number.isNaN(fastDate(bytes, start, end));
    if (kind === 'timestamp') return !Number.isNaN(fastSeconds(bytes, start, end));
    if (kind !== 'number' || !this.hasSureNumber) return false;
    const isPointed = this.marks.length === 1 && this.marks[0] === '.' && !this.isI64['.'];
    return !Number.isNaN(fastNumber(bytes, start, end, isPointed ? POINT : NO_MARK, FLOATING));
  }

  see(text: string): void {
    const kind = this.kindOf(text);
    const known = this.kind ?? kind;
    const widens = [kind, known].sort().join() === 'date,timestamp';
    this.kind = kind === known ? kind : widens ? 'timestamp' : 'string';
  }

  type(mark: DecimalMark = '.'): DataType {
    const { kind = 'string', secondDigits } = this;
    if (this.declared) return this.declared;
    if (kind === 'number') {
      const fitting = this.isI64[mark] ? 'i64' : this.isDouble ? 'fp64' : 'string';
      return simpleType(this.hasSureNumber ? fitting : 'string', true);
    }
    if (kind === 'bool' || kind === 'date' || kind === 'string') return simpleType(kind, true);
    if (secondDigits > 9) return simpleType('string', true);
    return { kind, precision: secondDigits > 6 ? 9 : 6, nullable: true };
  }

  private kindOf(text: string): Kind {
    if (/^(true|false)$/i.test(text)) return 'bool';
    if (this.seeNumber(text)) return 'number';
    const isOrderGiven = this.options.dateOrder !== undefined;
    const instants = this.orders.map((order) => readInstant(text, order, isOrderGiven));
    const instant = instants.find(Boolean);
    this.hasAmbiguous ||= new Set(instants.flatMap((each) => each?.iso ?? [])).size > 1;
    if (instant) this.orders = this.orders.filter((_, i) => instants[i]);
    // 3:45 may as well be a length of time or a score.
    const iso = instant?.iso ?? (/^\d\d:|:.*:|m/i.test(text) ? isoTime(text) : undefined);
    if (iso === undefined) return 'string';
    this.secondDigits = Math.max(this.secondDigits, secondDigitsOf(iso));
    return instant?.kind ?? 'time';
  }

  private seeNumber(text: string): boolean {
    if (NOT_FINITE.test(text)) {
      this.isI64['.'] = this.isI64[','] = false;
      return true;
    }
    if (!this.declared && isCode(text)) return false;
    const marks = this.marks.filter((mark) => {
      const plain = plainNumber(text, mark)?.replace(/^\+/, '');
      if (plain === undefined) return false;
      this.isI64[mark] &&= fitsI64(plain);
      this.isDouble &&= fitsDouble(plain);
      return true;
    });
    if (marks.length === 0) return false;
    this.hasAmbiguous ||= marks.length > 1 && /[.,]/.test(text);
    this.marks = marks;
    this.hasSureNumber ||= !/^\d+( \d+)+$/.test(text);
    return true;
  }
}

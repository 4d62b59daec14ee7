import { type Layout, LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { formatType, isBinary, isExact, isText, powerOfTen, rangeOf, scaleOf } from '../../ir/types.js';
import { encodeBytes, isNested } from '../../ir/value-bytes.js';
import type { Value } from '../../ir/values.js';
import { NUMBER_ACCESS, vectorFromValues } from '../../ir/vector-values.js';
import type { Charset } from './charset.js';
import { fastDate, fastNumber, fastSeconds, FLOATING, NO_MARK } from './fast-values.js';
import { fieldParser } from './field-parser.js';
import type { CsvColumn } from './infer-columns.js';

type FastPath = 'text' | 'exact' | 'float' | 'date' | 'timestamp' | 'none';

const FIRST_CAPACITY = 256;
const WORD = 2 ** 32;

/** Turns the fields of one column into vectors. Its errors are yet to be given a place. */
export class ColumnBuilder {
  private readonly layout: Layout;
  private readonly width: number;
  private readonly path: FastPath;
  private readonly parse: (text: string) => Value;
  private readonly mark: number;
  private readonly scale: number;
  private readonly min: number;
  private readonly max: number;
  private readonly maxLength: number;
  private readonly unitsPerSecond: bigint;
  /** Whether spaces and the empty string are values. */
  private readonly isVerbatim: boolean;
  private validity = new Uint8Array();
  private values = new Uint8Array();
  private view = new DataView(this.values.buffer);
  private offsets = new Int32Array(1);
  /** By row, for a nested type, whose text is parsed whole. */
  private nested: Value[] = [];
  private rows = 0;
  private hasNulls = false;

  constructor(
    private readonly column: CsvColumn,
    private readonly charset: Charset,
  ) {
    const { type, marks, trustsPoint } = column;
    this.layout = layoutOf(type);
    this.width = LAYOUT_WIDTH[this.layout];
    this.path = fastPathOf(column);
    this.parse = fieldParser(column);
    this.mark = marks.length === 1 || trustsPoint ? marks[0].charCodeAt(0) : NO_MARK;
    this.scale = scaleOf(type);
    this.min = Number(rangeOf(type)?.min);
    this.max = Number(rangeOf(type)?.max);
    this.maxLength = 'length' in type ? type.length : Infinity;
    this.unitsPerSecond = type.kind === 'timestamp' ? powerOfTen(type.precision) : 1n;
    this.isVerbatim = isText(type) || isBinary(type);
  }

  append(bytes: Uint8Array, start: number, end: number): void {
    if (this.rows === this.validity.length) this.grow();
    if (!this.tryFast(bytes, start, end)) {
      const text = this.charset.decode(bytes, start, end);
      const content = this.isVerbatim ? text : text.trim();
      if (content === '' && !this.isVerbatim) return this.appendNull(true);
      const value = this.parse(content);
      if (value === null) return this.appendNull(false);
      this.store(value);
    }
    this.validity[this.rows++] = 1;
  }

  appendNull(isEmpty: boolean): void {
    const { type } = this.column;
    if (!type.nullable) {
      if (isEmpty && isText(type)) return this.append(this.values, 0, 0);
      throw new MillraceError('invalid_data', 'a value is missing in a column that allows no null', {
        expected: formatType(type),
      });
    }
    if (this.rows === this.validity.length) this.grow();
    if (this.layout === 'bytes') this.offsets[this.rows + 1] = this.offsets[this.rows];
    this.hasNulls = true;
    this.rows++;
  }

  /** Takes back the rows after the first `count`. */
  truncate(count: number): void {
    while (this.rows > count) this.validity[--this.rows] = 0;
  }

  /** The rows since the last call. */
  take(): Vector {
    const { rows, values, offsets } = this;
    const validity = this.hasNulls ? this.validity.slice(0, rows) : undefined;
    const { type } = this.column;
    const nested =
      isNested(type) && Array.from({ length: rows }, (_, row) => (this.validity[row] ? this.nested[row] : null));
    this.validity.fill(0);
    this.nested = [];
    this.rows = 0;
    this.hasNulls = false;
    if (nested) return vectorFromValues(nested, type);
    if (this.layout !== 'bytes') return { validity, values: values.slice(0, rows * this.width) };
    return { validity, values: values.slice(0, offsets[rows]), offsets: offsets.slice(0, rows + 1) };
  }

  private tryFast(bytes: Uint8Array, start: number, end: number): boolean {
    const at = this.rows * this.width;
    switch (this.path) {
      case 'text':
        return end - start <= this.maxLength && this.copy(bytes, start, end) < 0x80;
      case 'exact': {
        const value = fastNumber(bytes, start, end, this.mark, this.scale);
        if (!(value >= this.min && value <= this.max)) return false;
        this.storeInteger(at, value);
        return true;
      }
      case 'float': {
        const value = fastNumber(bytes, start, end, this.mark, FLOATING);
        if (this.width === 8) this.view.setFloat64(at, value, true);
        else this.view.setFloat32(at, value, true);
        return !Number.isNaN(value);
      }
      case 'date': {
        const days = fastDate(bytes, start, end);
        this.view.setInt32(at, days, true);
        return !Number.isNaN(days);
      }
      case 'timestamp': {
        const seconds = fastSeconds(bytes, start, end);
        if (!(Math.abs(seconds) * Number(this.unitsPerSecond) < this.max / 2)) return false;
        this.view.setBigInt64(at, BigInt(seconds) * this.unitsPerSecond, true);
        return true;
      }
      default:
        return false;
    }
  }

  private storeInteger(at: number, value: number): void {
    const { view, width } = this;
    if (width === 1) return view.setInt8(at, value);
    if (width === 2) return view.setInt16(at, value, true);
    view.setInt32(at, value, true);
    if (width >= 8) view.setInt32(at + 4, Math.floor(value / WORD), true);
    if (width === 16) view.setBigInt64(at + 8, value < 0 ? -1n : 0n, true);
  }

  private store(value: Value): void {
    if (isNested(this.column.type)) return void (this.nested[this.rows] = value);
    if (this.layout !== 'bytes') return NUMBER_ACCESS[this.layout].set(this.view, this.rows * this.width, value);
    const bytes = encodeBytes(value, this.column.type);
    this.copy(bytes, 0, bytes.length);
  }

  /** Makes these bytes the current row's, and gives all of their bits together. */
  private copy(bytes: Uint8Array, start: number, end: number): number {
    let to = this.offsets[this.rows];
    if (to + end - start > this.values.length) this.resizeValues(2 * (to + end - start));
    const { values } = this;
    let seen = 0;
    for (let at = start; at < end; at++) seen |= values[to++] = bytes[at];
    this.offsets[this.rows + 1] = to;
    return seen;
  }

  private grow(): void {
    const capacity = Math.max(FIRST_CAPACITY, 2 * this.rows);
    const { validity, offsets } = this;
    (this.validity = new Uint8Array(capacity)).set(validity);
    if (this.layout === 'bytes') (this.offsets = new Int32Array(capacity + 1)).set(offsets);
    else this.resizeValues(capacity * this.width);
  }

  private resizeValues(length: number): void {
    const { values } = this;
    (this.values = new Uint8Array(length)).set(values);
    this.view = new DataView(this.values.buffer);
  }
}

function fastPathOf({ type }: CsvColumn): FastPath {
  if (isText(type)) return 'text';
  if (isExact(type)) return 'exact';
  if (type.kind === 'fp32' || type.kind === 'fp64') return 'float';
  return type.kind === 'date' || type.kind === 'timestamp' ? type.kind : 'none';
}

import { MillraceError } from '../../ir/errors.js';

export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: string;
  readonly trim: boolean;
  /** Lines before the first row, which may hold anything. */
  readonly skipLines: number;
  readonly maxLineSize: number;
}

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];
const NONE = -1;
const INCOMPLETE = -1;
/** From this length on, an unfinished row is scanned again only once it has doubled. */
const LONG_ROW = 1 << 12;

/** Splits bytes into rows. After `next`, the row's fields are runs of `bytes`, without quotes and escapes. */
export class Tokenizer {
  bytes = new Uint8Array(1 << 12);
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly quoted: boolean[] = [];
  count = 0;
  /** Where the row starts: a line from 1, and a position in the text. */
  line = 0;
  position = 0;

  private readonly delimiter: Uint8Array;
  private readonly quote: number;
  private readonly escape: number;
  /** 1 for each byte that may end an unquoted field or change its meaning. */
  private readonly stops = new Uint8Array(256);
  private readonly escapedFields: number[] = [];
  private at = 0;
  private length = 0;
  private dropped = 0;
  private nextLine = 1;
  private innerLines = 0;
  private awaited = 0;
  private ended = false;
  private rowEnd = 0;
  private unsplitLine = 0;
  private lastFault?: MillraceError;
  /** The last row that had escapes, as it was before they were removed in place. */
  private original = new Uint8Array();
  private originalLine = 0;

  /** Rows that start in the last `reserve` bytes wait for the end of the text, or for more of it. */
  constructor(
    private readonly name: string,
    private readonly dialect: Dialect,
    private readonly reserve = 0,
  ) {
    this.awaited = reserve;
    const { delimiter, quote, escape } = dialect;
    this.delimiter = new TextEncoder().encode(delimiter);
    this.quote = quote ? quote.charCodeAt(0) : NONE;
    this.escape = escape && escape !== quote ? escape.charCodeAt(0) : NONE;
    for (const byte of [LF, CR, this.delimiter[0], this.escape]) if (byte !== NONE) this.stops[byte] = 1;
  }

  push(block: Uint8Array): void {
    const kept = this.length - this.at;
    const needed = kept + block.length + 1;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(needed + kept);
      larger.set(this.bytes.subarray(this.at, this.length));
      this.bytes = larger;
    } else if (this.at > 0) this.bytes.copyWithin(0, this.at, this.length);
    this.bytes.set(block, kept);
    this.dropped += this.at;
    this.at = 0;
    this.length = needed - 1;
    // A line end after the data saves the inner loop a test for each byte.
    this.bytes[this.length] = LF;
  }

  end(): void {
    this.push(new Uint8Array());
    this.ended = true;
  }

  /** Moves to the next row, unless that needs more bytes. */
  next(): boolean {
    while (this.at < this.length) {
      const { at, length } = this;
      if (length - at < this.awaited && !this.ended) return false;
      const isSkipped = this.nextLine <= this.dialect.skipLines;
      this.line = this.nextLine;
      this.innerLines = 0;
      const end = isSkipped || this.line === this.unsplitLine ? this.scanLine() : this.scanRow();
      const { maxLineSize } = this.dialect;
      if ((end === INCOMPLETE ? length : end) - at > maxLineSize) {
        const reason = `a row is longer than ${maxLineSize} bytes; close its quote, or raise the CSV option maxLineSize`;
        throw new MillraceError('limit', reason, { place: this.place() });
      }
      const isCr = end !== INCOMPLETE && this.bytes[end] === CR;
      if (end === INCOMPLETE || (!this.ended && end + Number(isCr) >= length)) {
        this.awaited = Math.max(this.reserve, length - at > LONG_ROW ? 2 * (length - at) : 0);
        return false;
      }
      this.awaited = this.reserve;
      this.rowEnd = end;
      this.position = this.dropped + at;
      this.at = Math.min(length, end + (isCr && this.bytes[end + 1] === LF ? 2 : 1));
      this.nextLine += this.innerLines + 1;
      if (isSkipped) continue;
      if (this.escapedFields.length > 0) this.unescapeRow(at, end);
      return true;
    }
    return false;
  }

  /** After `next` has failed, makes it give that row's first line as a row of no fields. Tells whether that is new. */
  giveUpRow(fault: MillraceError): boolean {
    if (this.line === this.unsplitLine || this.line <= this.dialect.skipLines) return false;
    this.unsplitLine = this.line;
    this.lastFault = fault;
    this.count = this.escapedFields.length = 0;
    return true;
  }

  /** Why the row has no fields, if it was given up. */
  get fault(): MillraceError | undefined {
    return this.line === this.unsplitLine ? this.lastFault : undefined;
  }

  /** After `end`, a second tokenizer for the rows that are yet to come. */
  rest(): Tokenizer {
    const rest = new Tokenizer(this.name, this.dialect);
    rest.nextLine = this.nextLine;
    rest.push(this.bytes.subarray(this.at, this.length));
    rest.end();
    return rest;
  }

  /** The row as the text has it, without its line end. */
  raw(): Uint8Array {
    const start = this.position - this.dropped;
    if (this.originalLine === this.line) return this.original.subarray(0, this.rowEnd - start);
    return this.bytes.subarray(start, this.rowEnd);
  }

  place(): string {
    return `${this.name}, line ${this.line}`;
  }

  /** Whether the fields from this one on hold nothing, not even quotes. */
  isEmptyFrom(first: number): boolean {
    for (let i = first; i < this.count; i++) if (this.ends[i] > this.starts[i] || this.quoted[i]) return false;
    return true;
  }

  private scanLine(): number {
    let at = this.at;
    while (this.bytes[at] !== LF && this.bytes[at] !== CR) at++;
    return at;
  }

  /** Finds the fields, and gives the position of the row's line end. */
  private scanRow(): number {
    const { bytes, length, stops, starts, ends, quoted, quote, escape, escapedFields } = this;
    const { trim } = this.dialect;
    const delimiterLength = this.delimiter.length;
    if (escapedFields.length > 0) escapedFields.length = 0;
    for (let at = this.at, field = 0; ; field++, at += delimiterLength) {
      if (trim) at = this.skipSpace(at);
      if ((quoted[field] = bytes[at] === quote)) {
        starts[field] = at + 1;
        at = this.closingQuote(at + 1, field);
        if (at === INCOMPLETE) return at;
        ends[field] = at;
        at = this.skipSpace(at + 1);
        if (bytes[at] !== LF && bytes[at] !== CR && !this.isDelimiter(at)) {
          if (!this.ended && at + delimiterLength > length) return INCOMPLETE;
          throw this.malformed('text follows a closing quote; check the CSV options quote and escape', field);
        }
      } else {
        const start = at;
        for (; ; at++) {
          while (stops[bytes[at]] === 0) at++;
          const byte = bytes[at];
          if (byte === escape) {
            if (at + 1 === length) continue;
            this.markEscaped(field);
            if (bytes[++at] === LF) this.innerLines++;
          } else if (byte === LF || byte === CR || delimiterLength === 1 || this.isDelimiter(at)) break;
        }
        let end = at;
        if (trim) while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB)) end--;
        starts[field] = start;
        ends[field] = end;
      }
      if (bytes[at] === LF || bytes[at] === CR) {
        this.count = field + 1;
        return at;
      }
    }
  }

  private closingQuote(from: number, field: number): number {
    const { bytes, length, quote, escape } = this;
    for (let at = from; at < length; at++) {
      let byte = bytes[at];
      if (byte === quote && bytes[at + 1] !== quote) return at;
      if (byte === quote || byte === escape) {
        this.markEscaped(field);
        byte = bytes[++at];
      }
      if (byte <= CR && (byte === LF || (byte === CR && bytes[at + 1] !== LF))) this.innerLines++;
    }
    if (this.ended) throw this.malformed('a quote is never closed', field);
    return INCOMPLETE;
  }

  private skipSpace(at: number): number {
    while ((this.bytes[at] === SPACE || this.bytes[at] === TAB) && !this.isDelimiter(at)) at++;
    return at;
  }

  private isDelimiter(at: number): boolean {
    const { bytes, delimiter } = this;
    for (let i = 0; i < delimiter.length; i++) if (bytes[at + i] !== delimiter[i]) return false;
    return true;
  }

  private markEscaped(field: number): void {
    if (this.escapedFields.at(-1) !== field) this.escapedFields.push(field);
  }

  private unescapeRow(start: number, end: number): void {
    if (this.original.length < end - start) this.original = new Uint8Array(2 * (end - start));
    const { bytes, original } = this;
    for (let at = start; at < end; at++) original[at - start] = bytes[at];
    this.originalLine = this.line;
    while (this.escapedFields.length > 0) this.unescape(this.escapedFields.pop()!);
  }

  private unescape(field: number): void {
    const { bytes, escape } = this;
    const quote = this.quoted[field] ? this.quote : NONE;
    const end = this.ends[field];
    let to = this.starts[field];
    // `\N` is how databases write null, so it stays as it is for `nullText` to match.
    if (quote === NONE && end - to === 2 && bytes[to] === escape && bytes[to + 1] === 0x4e) return;
    for (let from = to; from < end; from++) {
      if ((bytes[from] === quote || bytes[from] === escape) && from + 1 < end) from++;
      bytes[to++] = bytes[from];
    }
    this.ends[field] = to;
  }

  private malformed(reason: string, field: number): MillraceError {
    return new MillraceError('invalid_data', reason, { place: `${this.place()}, column ${field + 1}` });
  }
}

import { MillraceError } from '../../ir/errors.js';
import { textDecoder } from '../../ir/shared-bytes.js';
import type { NotedRow } from '../../ir/note.js';

export const EXTRA_ROW_KINDS = ['total', 'units', 'header', 'footer'] as const;

/** What a row may be other than data: a total, units below the header, another header, or text below the table. */
export type ExtraRowKind = (typeof EXTRA_ROW_KINDS)[number];

/** A row that was set aside. */
export interface BadRow extends NotedRow {
  readonly file: string;
  readonly reason: string;
}

/** How to read delimited text. Whatever is left out is detected. */
export interface CsvReadOptions {
  /** Default: detected among comma, semicolon, tab and `|`. */
  readonly delimiter?: string;
  /** One character, or `''` for none. Default: `"`. */
  readonly quote?: string;
  /** One character that makes the next one plain text. Default: none; a quote inside quotes is doubled. */
  readonly escape?: string;
  /** Lines to drop from the start, before any header. Giving it turns off the search for a title. */
  readonly skipLines?: number;
  /** Whether the first row names the columns. If not, they go by position. Default: true. */
  readonly header?: boolean;
  /** The unquoted text that stands for null. Default: the empty field. */
  readonly nullText?: string | readonly string[];
  /** Whether a row of nothing but delimiters is a row of nulls. Default: only with one column or no header. */
  readonly keepEmptyRows?: boolean;
  /** Whether spaces around unquoted text are dropped. Default: only if the header is spaced like `a, b`. */
  readonly trim?: boolean;
  /** The longest row in bytes. Default: 16 MiB. */
  readonly maxLineSize?: number;
  /** A label that `TextDecoder` knows. Default: UTF-8, UTF-16 or Windows-1252, as the bytes show. */
  readonly encoding?: string;
  readonly decimalMark?: '.' | ',';
  /** The order of day, month and year in dates such as 01/02/2024. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** The most bytes of text from which types are inferred. Default: 16 MiB of a file, 1 MiB of a stream. */
  readonly sampleBytes?: number;
  /** The kinds of rows to drop. Default: none, so such a row is read as data with a note, or is an error. */
  readonly dropRows?: readonly ExtraRowKind[];
  /** `'skip'` sets aside, with a note, each row that is malformed or has a bad value in any column. Default: `'error'`. */
  readonly badRows?: 'error' | 'skip';
  /** Called in each scan with every row that `badRows` sets aside. The note holds only the first 100. */
  readonly onBadRow?: (row: BadRow) => void;
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const oneOf = (...choices: string[]): Rule => [
  choices.map((choice) => `"${choice}"`).join(' or '),
  (value) => choices.includes(value as string),
];
const countFrom = (least: number): Rule => [
  `a whole number from ${least}`,
  (value) => Number.isSafeInteger(value) && (value as number) >= least,
];
const EXTRA_ROW = oneOf(...EXTRA_ROW_KINDS);
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const CHARACTER: Rule = ['one ASCII character or ""', (value) => typeof value === 'string' && /^[\t -~]?$/.test(value)];

const RULES: Readonly<Record<keyof CsvReadOptions, Rule>> = {
  delimiter: ['text without a line end', (value) => typeof value === 'string' && /^[^\r\n]+$/.test(value)],
  quote: CHARACTER,
  escape: CHARACTER,
  skipLines: countFrom(0),
  header: FLAG,
  keepEmptyRows: FLAG,
  trim: FLAG,
  nullText: ['text or a list of texts', (value) => [value].flat().every((text) => typeof text === 'string')],
  maxLineSize: countFrom(1),
  encoding: ['the name of an encoding, such as "utf-8" or "windows-1252"', isEncoding],
  decimalMark: oneOf('.', ','),
  dateOrder: oneOf('dmy', 'mdy', 'ymd'),
  sampleBytes: countFrom(1),
  dropRows: [`a list of ${EXTRA_ROW[0]}`, (value) => Array.isArray(value) && value.every(EXTRA_ROW[1])],
  badRows: oneOf('error', 'skip'),
  onBadRow: ['a function', (value) => typeof value === 'function'],
};

/** Checks options that may come from JavaScript or a command line. */
export function checkCsvOptions(options: unknown = {}, place?: string): CsvReadOptions {
  const refuse = (reason: string, found: unknown, expected: string): never => {
    const shown = typeof found === 'string' ? JSON.stringify(found) : String(found);
    throw new MillraceError('invalid_plan', reason, { place, found: shown, expected });
  };
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    return refuse('the CSV options are not valid', options, 'an object');
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) refuse('unknown CSV option', name, `one of ${Object.keys(RULES).join(', ')}`);
    const [expected, accepts] = RULES[name as keyof CsvReadOptions];
    if (value !== undefined && !accepts(value)) refuse(`the CSV option ${name} is not valid`, value, expected);
  }
  const { delimiter, quote = '"', escape } = options as CsvReadOptions;
  if ([quote, escape].some((character) => character && delimiter?.includes(character))) {
    refuse('the CSV option delimiter is not valid', delimiter, 'text without the quote or the escape');
  }
  return options;
}

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && textDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

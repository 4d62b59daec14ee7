import { checkCsvOptions, type CsvReadOptions, EXTRA_ROW_KINDS } from '../io/csv/csv-options.js';
import type { FormatName } from '../io/format/file-format.js';
import { checkHttpOptions, type HttpOptions } from '../io/http/http-options.js';
import { CALENDARS, INT96_UNITS, type ParquetReadOptions } from '../io/parquet/parquet-options.js';
import { messageOf } from '../ir/errors.js';
import { choice, choiceFlag, countFlag, type Flags, sizeFlag, UsageError } from './arguments.js';

/** Where a command's tables come from, and what else its plan may read. */
export interface Input {
  /** A path, or `-`, by name. */
  readonly tables: ReadonlyMap<string, string>;
  readonly tableFolders: readonly string[];
  readonly inputFormat?: FormatName;
  readonly csvInput: CsvReadOptions;
  readonly parquetInput: ParquetReadOptions;
  readonly http: HttpOptions;
  readonly badRowsFile?: string;
  readonly allow: { readonly read: readonly string[]; readonly network: readonly string[] };
}

export function parseInput(flags: Flags, plan: string): Input {
  const tables = namedTables(flags.table ?? []);
  const tableFolders = flags.tables ?? [];
  const origins = flags['allow-network'] ?? [];
  const paths = [plan, ...tables.values()];
  if (paths.filter((path) => path === '-').length > 1) {
    throw new UsageError('standard input can hold either the plan or one table');
  }
  const odd = origins.find((origin) => !isUrl(origin));
  if (odd) throw new UsageError(`--allow-network must be an origin such as https://example.com, not "${odd}"`);
  const named = ['.', ...paths.filter((path) => path !== '-'), ...tableFolders, ...(flags.allow ?? []), ...origins];
  return {
    tables,
    tableFolders,
    inputFormat: choiceFlag(flags, 'input-format', ['parquet', 'arrow', 'csv']),
    csvInput: csvOptions(flags),
    parquetInput: {
      int96: choiceFlag(flags, 'parquet-int96', INT96_UNITS),
      calendar: choiceFlag(flags, 'parquet-calendar', CALENDARS),
    },
    http: httpOptions(flags),
    badRowsFile: flags['csv-bad-rows-file'],
    allow: { read: named.filter((path) => !isUrl(path)), network: named.filter(isUrl) },
  };
}

function isUrl(path: string): boolean {
  return /^https?:\/\//i.test(path) && URL.canParse(path);
}

function namedTables(pairs: readonly string[]): Map<string, string> {
  const tables = new Map<string, string>();
  for (const pair of pairs) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (!name) throw new UsageError(`--table must be NAME=PATH, not "${pair}"`);
    if (tables.has(name)) throw new UsageError(`--table names "${name}" twice`);
    tables.set(name, path);
  }
  return tables;
}

/** No message repeats a flag's text, which holds a secret. */
function httpOptions(flags: Flags): HttpOptions {
  const headers = new Map<string, Record<string, string>>();
  for (const flag of ['header', 'header-from-env'] as const) {
    for (const text of flags[flag] ?? []) {
      const [, origin, name, rest] = /^([^=]+)=([^:]+):\s*(.*)$/s.exec(text) ?? [];
      if (!origin) throw new UsageError(`--${flag} must be 'ORIGIN=Name: ${flag === 'header' ? 'value' : 'VARIABLE'}'`);
      const value = flag === 'header' ? rest : process.env[rest];
      if (value === undefined) throw new UsageError(`a variable that --${flag} names is not set`);
      headers.set(origin, { ...headers.get(origin), [name]: value });
    }
  }
  const options = { headers: Object.fromEntries(headers) };
  try {
    checkHttpOptions(options);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  return options;
}

function csvOptions(flags: Flags): CsvReadOptions {
  const badRows = choiceFlag(flags, 'csv-bad-rows', ['error', 'skip']);
  const listsBadRows = flags['csv-bad-rows-file'] !== undefined;
  if (listsBadRows && badRows === 'error') throw new UsageError('--csv-bad-rows-file needs --csv-bad-rows skip');
  if (flags['csv-trim'] && flags['csv-no-trim']) throw new UsageError('give either --csv-trim or --csv-no-trim');
  const options: CsvReadOptions = {
    delimiter: flags['csv-delimiter']?.replace(/^(tab|\\t)$/, '\t'),
    quote: flags['csv-quote'],
    escape: flags['csv-escape'],
    skipLines: countFlag(flags, 'csv-skip-lines', 0),
    header: flags['csv-no-header'] ? false : undefined,
    keepEmptyRows: flags['csv-keep-empty-rows'],
    trim: flags['csv-no-trim'] ? false : flags['csv-trim'],
    nullText: flags['csv-null'],
    encoding: flags['csv-encoding'],
    decimalMark: choiceFlag(flags, 'csv-decimal-mark', ['.', ',']),
    dateOrder: choiceFlag(flags, 'csv-date-order', ['dmy', 'mdy', 'ymd']),
    maxLineSize: sizeFlag(flags, 'csv-max-line-size'),
    sampleBytes: sizeFlag(flags, 'csv-sample-bytes'),
    dropRows: flags['csv-drop-rows']
      ?.flatMap((list) => list.split(','))
      .map((kind) => choice('--csv-drop-rows', kind, [...EXTRA_ROW_KINDS, 'all'] as const))
      .flatMap((kind) => (kind === 'all' ? EXTRA_ROW_KINDS : kind)),
    badRows: listsBadRows ? 'skip' : badRows,
  };
  try {
    return checkCsvOptions(Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)));
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

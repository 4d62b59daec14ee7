// Delimited text that needs an option, as the library and the command spell it.
import type { CsvReadOptions } from 'millrace';

export interface CsvCase {
  readonly options: CsvReadOptions;
  readonly flags: readonly string[];
  readonly text: string | Uint8Array;
  /** The first column as text, or the code of the error. */
  readonly gives: readonly (string | null)[] | 'invalid_data' | 'limit';
}

function csv(options: CsvReadOptions, flags: string, text: CsvCase['text'], gives: CsvCase['gives']): CsvCase {
  return { options, flags: flags.split(' '), text, gives };
}

export const CSV_CASES: readonly CsvCase[] = [
  csv({ delimiter: '~' }, '--csv-delimiter ~', 'a~b\nx~y\n', ['x']),
  csv({ delimiter: '\t' }, '--csv-delimiter tab', 'a\tb,c,d\nx,z\ty,w\n', ['x,z']),
  csv({ quote: "'" }, "--csv-quote '", "a,b\n'x,y',1\n", ['x,y']),
  csv({ quote: '' }, '--csv-quote=', 'a,b\n"x",1\n', ['"x"']),
  csv({ escape: '\\' }, '--csv-escape \\', 'a,b\n"x\\"y",1\n', ['x"y']),
  csv({ skipLines: 1 }, '--csv-skip-lines 1', 'c,d\na,b\nx,y\n', ['x']),
  csv({ header: false }, '--csv-no-header', 'x\nz\n', ['x', 'z']),
  csv({ nullText: ['NA', 'none'] }, '--csv-null NA --csv-null none', 'a,b\nNA,1\nnone,2\nx,3\n', [null, null, 'x']),
  csv({ keepEmptyRows: true }, '--csv-keep-empty-rows', 'a,b\nx,1\n,\n', ['x', null]),
  csv({ trim: true }, '--csv-trim', 'a,b\n x ,1\n', ['x']),
  csv({ encoding: 'koi8-r' }, '--csv-encoding koi8-r', Buffer.from('a,b\n\xc4\xc1,1\n', 'latin1'), ['да']),
  csv({ decimalMark: ',' }, '--csv-decimal-mark ,', 'a;b\n1,234;x\n', ['1.234']),
  csv({ dateOrder: 'dmy' }, '--csv-date-order dmy', 'a,b\n01/02/2024,x\n', ['2024-02-01']),
  csv({ dateOrder: 'mdy' }, '--csv-date-order mdy', 'a,b\n01/02/2024,x\n', ['2024-01-02']),
  csv({ dateOrder: 'ymd' }, '--csv-date-order ymd', 'a,b\n01/02/03,x\n', ['2001-02-03']),
  csv({ maxLineSize: 16 }, '--csv-max-line-size 16', `a,b\n${'x'.repeat(100)},1\n`, 'limit'),
  // Only the last row shows the decimal mark.
  csv({ sampleBytes: 1024 }, '--csv-sample-bytes 1KB', `a;b\n${'1,234;x\n'.repeat(150_000)}1,5;x\n`, 'invalid_data'),
];

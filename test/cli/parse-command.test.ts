import { expect, it } from 'vitest';
import { UsageError } from '../../src/cli/arguments.js';
import { parseCommand } from '../../src/cli/parse-command.js';

const parse = (line: string) => parseCommand(line.split(' ').filter(Boolean));

it.each([
  ['run -', { name: 'run', plan: '-', format: 'table', output: undefined }],
  ['run p --table a=x=1/*.parquet --tables d', { tables: new Map([['a', 'x=1/*.parquet']]), tableFolders: ['d'] }],
  ['run p -o out.CSV', { format: 'csv', output: 'out.CSV' }],
  ['run p -o out.csv -f jsonl', { format: 'jsonl' }],
  [
    'run p --param 1=a=b --param 2= --null-param 0',
    {
      parameters: new Map([
        [1, 'a=b'],
        [2, ''],
        [0, null],
      ]),
    },
  ],
  ['run p --strict --time-zone Asia/Tokyo', { strict: true, timeZone: 'Asia/Tokyo' }],
  [
    'run p --parquet-int96 nanoseconds --parquet-calendar hybrid',
    { parquetInput: { int96: 'nanoseconds', calendar: 'hybrid' } },
  ],
  [
    'run p --header http://a.test=X-Key:a=b:c --header-from-env http://a.test=X-Path:PATH',
    { http: { headers: { 'http://a.test': { 'X-Key': 'a=b:c', 'X-Path': process.env.PATH } } } },
  ],
  ['run p -o -', { output: undefined }],
  ['run p --threads 2 --memory-limit 512MB', { threads: 2, memoryLimit: 2 ** 29 }],
  ['run p --memory-limit 1.5gib', { memoryLimit: 1.5 * 2 ** 30 }],
  ['run p --memory-limit 4096', { memoryLimit: 4096 }],
  ['run p -o out.parquet --compression gzip', { format: 'parquet', parquet: { compression: 'gzip' } }],
  ['run p -o out.tsv --escape-formulas', { format: 'csv', csv: { delimiter: '\t', escapeFormulas: true } }],
  [
    'run p -o d.v2 --partition-by a,b --partition-by c --existing-data delete --max-open-files 5',
    {
      dataset: {
        baseDir: 'd.v2',
        format: 'parquet',
        partitioning: { flavor: 'hive', keys: ['a', 'b', 'c'] },
        existingDataBehavior: 'delete_matching',
        maxOpenFiles: 5,
      },
    },
  ],
  [
    'check p --csv-delimiter tab --csv-quote= --csv-no-header --csv-null NA --csv-skip-lines 0 --root 0',
    { csvInput: { delimiter: '\t', quote: '', header: false, nullText: ['NA'], skipLines: 0 }, root: 0 },
  ],
  [
    'run p --table t=- --table u=http://localhost/u.csv --tables d --allow x --allow-network http://localhost:1',
    { allow: { read: ['.', 'p', 'd', 'x'], network: ['http://localhost/u.csv', 'http://localhost:1'] } },
  ],
  ['explain p', { name: 'explain', explanation: { format: 'text', analyze: false } }],
  ['explain p --stage code --analyze -o a.JSON', { explanation: { stage: 'code', format: 'json', analyze: true } }],
  ['explain p -o plan.svg', { output: 'plan.svg', explanation: { format: 'svg' } }],
  ['run p --disable-rule a,b --disable-rule c --verify', { disabledRules: ['a', 'b', 'c'], verifies: true }],
  ['playground --port 0', { name: 'playground', port: 0 }],
  ['check --help', { name: 'help', topic: 'check' }],
  ['help run', { name: 'help', topic: 'run' }],
  ['-V', { name: 'version' }],
])('reads "%s"', (line, expected) => {
  expect(parse(line)).toMatchObject(expected);
});

it.each([
  ['', 'give a command'],
  ['run p --param x=1', 'NUMBER=VALUE'],
  ['run p --param 1=a --null-param 1', 'parameter 1 is given twice'],
  ['run p --time-zone Mars', 'IANA name'],
  ['rn p', 'run, check, explain, convert or playground, not "rn"'],
  ['run', 'needs a plan'],
  ['run p q', 'takes one plan'],
  ['run p --nope', 'unknown option --nope'],
  ['run p --output', '--output needs a value'],
  ['run p --output --threads 2', '--output needs a value'],
  ['run p --help=1', 'takes no value'],
  ['check p --threads 2', 'check has no option --threads'],
  ['explain p --format csv', 'must be text'],
  ['explain p --trace t.json', '--trace needs --analyze'],
  ['playground p', 'takes no plan'],
  ['playground --port 65536', 'at most 65535'],
  ['run p --format xml', 'not "xml"'],
  ['run p -o out.xlsx', 'extension .xlsx'],
  ['run - --table t=-', 'either the plan or one table'],
  ['run p --table t=- --table u=-', 'either the plan or one table'],
  ['run p --partition-by a', 'needs --output'],
  ['run p --partition-by a -o d -f jsonl', 'parquet, arrow or csv'],
  ['run p -o a.csv --existing-data delete', '--existing-data needs --partition-by'],
  ['run p -o a.parquet --escape-formulas', 'needs the format csv'],
  ['run p -o a.csv --compression gzip', 'needs the format parquet'],
  ['run p --csv-date-order dym', 'dmy, mdy or ymd'],
  ['run p --csv-encoding morse', 'encoding'],
  ['run p --allow-network localhost', 'must be an origin'],
  ['run p --table orders', 'NAME=PATH'],
  ['run p --table a=x --table a=y', 'twice'],
  ['run p --threads 0', 'above 0'],
  ['run p --threads -1', 'above 0'],
  ['run p --threads 1.5', 'whole number'],
  ['run p --memory-limit lots', 'a size'],
  ['run p --memory-limit 0MB', 'a size'],
])('refuses "%s"', (line, message) => {
  expect(() => parse(line)).toThrow(UsageError);
  expect(() => parse(line)).toThrow(message);
});

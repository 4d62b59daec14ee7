import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { jsonTextOf } from '../../../src/compiler/substrait/wire/json-text.js';
import { checkCsvOptions, type CsvReadOptions } from '../../../src/io/csv/csv-options.js';
import { csvStreamTable } from '../../../src/io/csv/csv-table.js';
import { chunksOf, declare, open, openStream, read, rowsOf } from './support.js';

const CLEAN = 'id,mill,price,day\n007,Müller €,1234.5,2024-01-31\n010,"a,b",-0.25,2024-02-01\n';
const ROWS = [
  ['007', 'Müller €', '1234.5', '2024-01-31'],
  ['010', 'a,b', '-0.25', '2024-02-01'],
];
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const dates = (a: string, b: string) => CLEAN.replace('2024-01-31', a).replace('2024-02-01', b);

describe('files as people save them', () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': utf16(`\ufeff${CLEAN}`),
      'UTF-16, big end first, unmarked': utf16(CLEAN).swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      'gzip of UTF-16': gzipSync(utf16(`\ufeff${CLEAN}`)),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'CR, and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
      semicolons: 'id;mill;price;day\n007;Müller €;1.234,5;31.01.2024\n010;a,b;-0,25;01.02.2024\n',
      'a sep line': 'sep=:\nid:mill:price:day\n007:Müller €:1234.5:2024-01-31\n010:a,b:-0.25:2024-02-01\n',
      thousands: CLEAN.replace('1234.5', '"1,234.5"'),
      'negatives in brackets': CLEAN.replace('-0.25', '(0.25)'),
      'a minus at the end': CLEAN.replace('-0.25', '0.25-'),
      'month first': dates('1/31/2024', '2/1/2024'),
      'month names': dates('31-Jan-24', '"February 1, 2024"'),
      'a title': `Prices of grain\n${CLEAN}`,
      'a padded title and a note': `Prices,,,\nMade:,today,,\n,,,\n${CLEAN}`,
      'empty rows': `\n${CLEAN.replace('\n010', '\n\n,,,\n  \n010')},,,\n\n`,
      'a delimiter at each line end': CLEAN.replaceAll('\n', ',\n'),
      'spaces after delimiters': CLEAN.replace(/,(?!b)/g, ', '),
    }),
  )('%s', async (_, content) => {
    expect(await read(content)).toEqual([['id:string?', 'mill:string?', 'price:fp64?', 'day:date?'], ...ROWS]);
    expect((await read(content, {}, { I_D: 'string', Price: 'fp32', DAY: 'date' })).slice(1)).toEqual(ROWS);
  });

  it('spells names as declared, and makes the others distinct', async () => {
    const [names] = await read(' Unit Price ,a,a,,b\n1,2,3,4,5\n', {}, { unit_price: 'decimal<4,1>' });
    expect(names).toEqual(['unit_price:decimal<4,1>', 'a:i64?', 'a_2:i64?', 'column4:i64?', 'b:i64?']);
  });

  it('reads a plan in UTF-16 or with a byte-order mark', () => {
    const plan = '{"a":"é"}';
    for (const bytes of [Buffer.from(`\ufeff${plan}`), utf16(`\ufeff${plan}`), utf16(plan), utf16(plan).swap16()]) {
      expect(jsonTextOf(bytes)).toBe(plan);
    }
  });
});

describe('inference', () => {
  it.each([
    ['1|-9223372036854775808', 'i64'],
    ['1|9223372036854775808', 'string'],
    ['1|01', 'string'],
    ['+4930123456', 'string'],
    ['192.168.100.200', 'string'],
    ['12E3', 'string'],
    ['(1)', 'string'],
    ['0.5|9007199254740993', 'string'],
    ['0.1234567890123456789012', 'string'],
    ['1.234|0.30000000000000004|1e+300|NaN', 'fp64'],
    ['true|false', 'bool'],
    ['2024-02-30', 'string'],
    ['2024-02-29 10:00:00.123456789', 'timestamp?<9>'],
    ['2024-02-29 10:00:00+00', 'timestamp_tz?<6>'],
    ['10:00:01', 'time?<6>'],
  ])('keeps %s as %s', async (values, type) => {
    const texts = values.split('|');
    const expected = [[`x:${type.includes('?') ? type : `${type}?`}`], ...texts.map((text) => [text])];
    expect(await read(`x\n${texts.join('\n')}\n`)).toEqual(expected);
  });

  it('holds other files to the types inferred from the first, without spoiling codes', async () => {
    const { fields } = await open('x\n1\n');
    await expect(
      rowsOf(await open('x\n007\n', {}, { declared: fields.map((field) => ({ ...field, isInferred: true })) })),
    ).rejects.toThrow(/give the type/);
  });

  it('looks beyond the first megabyte of a file', async () => {
    const table = await open(`x\n${'1234567\n'.repeat(140_000)}007\n`);
    expect(table.fields[0].type.kind).toBe('string');
  });

  it.each([
    ['1', '007'],
    ['1', '1.5'],
    ['1.5', '9007199254740993'],
    ['true', '1'],
    ['2024-01-01', '2024-01-01 10:00'],
    ['2024-01-01 10:00', '2024-01-01 10:00Z'],
  ])('after a sample of %s, refuses %s', async (early, late) => {
    await expect(read(`x\n${`${early}\n`.repeat(40)}${late}\n`, { sampleBytes: 40 })).rejects.toThrow(
      /give the type.*t\.csv, line 42, column 1 "x"/,
    );
  });
});

type Case = [string, CsvReadOptions, Record<string, string>];

describe('options and values', () => {
  it.each<[...Case, unknown[][]]>([
    ['a,b\n"",\n', {}, {}, [['', null]]],
    ['a\n1\n\n2\n', {}, {}, [['1'], [null], ['2']]],
    ['a,b\n,\n', { keepEmptyRows: true }, {}, [[null, null]]],
    ['a,b,c\nNA,"NA",\n', { nullText: 'NA' }, {}, [[null, 'NA', '']]],
    ['a,b,c\n\\N,x\\,y,"\\""\n', { nullText: '\\N', escape: '\\' }, {}, [[null, 'x,y', '"']]],
    ["\"junk\n1||'x||y'\n", { skipLines: 1, header: false, delimiter: '||', quote: "'" }, {}, [['1', 'x||y']]],
    [
      '1,2\n,\n',
      { header: false },
      {},
      [
        ['1', '2'],
        [null, null],
      ],
    ],
    ['1|x|\n', { header: false }, { a: 'i8', b: 'string' }, [['1', 'x']]],
    ['a;b\n1.234;x\n', { decimalMark: ',' }, {}, [['1234', 'x']]],
    ['a;b\n1.234;0,5\n', {}, {}, [['1234', '0.5']]],
    ['a;b\n1,234;x\n', {}, { a: 'i32' }, [['1234', 'x']]],
    ['a\n01/02/03\n', { dateOrder: 'ymd' }, {}, [['2001-02-03']]],
    ['a,b\n01/02/2024 1:05 PM,13/02/2024\n', {}, {}, [['2024-02-01 13:05:00', '2024-02-13']]],
    ['a\n"[9007199254740993,null]"\n', {}, { a: 'list<i64?>' }, [['[9007199254740993,null]']]],
    ['', {}, { a: 'i8' }, []],
  ])('reads %j with %j', async (content, options, schema, rows) => {
    expect((await read(content, options, schema)).slice(1)).toEqual(rows);
  });

  it.each<[...Case, RegExp]>([
    ['a\n01/02/2024\n', {}, {}, /dateOrder.*line 2, column 1 "a"/],
    ['a\n01/02/24\n', {}, { a: 'date' }, /dateOrder/],
    ['a;b\n1.234;x\n', {}, {}, /decimalMark.*line 2/],
    ['a,b\n"1,234",x\n', {}, { a: 'fp64' }, /decimalMark/],
    ['a,b\n"x\ny",1\n2\n', {}, {}, /wrong number.*found 1, expected 2.*line 4/],
    ['a,b\nx,y,z\nx,y,z\n', {}, {}, /wrong number.*line 2/],
    ['a,b\n1,"x\n', {}, {}, /never closed.*line 2, column 2/],
    ['a,b\n1,"x"y\n', {}, {}, /closing quote/],
    ['a\n1.5\n', {}, { a: 'i32' }, /found "1.5", expected i32/],
    ['a\n128\n', {}, { a: 'i8' }, /expected i8/],
    ['a\nabcd\n', {}, { a: 'varchar<3>' }, /expected varchar<3>/],
    ['a\nN/A\n', {}, { a: 'i8?' }, /nullText/],
    ['a,b\n,1\n', {}, { a: 'i8' }, /allows no null.*line 2/],
    ['a\n12345678\n', { maxLineSize: 5 }, {}, /maxLineSize.*line 2/],
    ['ab,A B\n1,2\n', {}, { Ab: 'i8' }, /more than one header/],
    ['', {}, {}, /empty.*t\.csv/],
  ])('refuses %j with %j', async (content, options, schema, message) => {
    await expect(read(content, options, schema)).rejects.toThrow(message);
  });

  it('asks for the encoding of other code pages and of mixed text', async () => {
    const cyrillic = Buffer.from('a\n\xcf\xf0\xe8\xe2\xe5\xf2\n', 'latin1');
    await expect(read(cyrillic)).rejects.toThrow(/option encoding.*line 2/);
    expect((await read(cyrillic, { encoding: 'windows-1251' }))[1]).toEqual(['Привет']);
    await expect(read(Buffer.from('a\n\xc3\xa9\n\xe9\n', 'latin1'))).rejects.toThrow(/option encoding.*line 3/);
  });

  it.each([{ delimeter: ',' }, { header: 'no' }, { quote: '""' }, { skipLines: -1 }, { encoding: 'x' }])(
    'refuses the option %j',
    (options) => expect(() => checkCsvOptions(options)).toThrow(Object.keys(options)[0]),
  );
});

describe('streaming', () => {
  it('gives each row to one range', async () => {
    const bytes = Buffer.from('\ufeffa,b\r\n1,"x\n2,y\n"\r\n3,z\r\n');
    const part = async (start: number, end: number) => rowsOf(await open(bytes, {}, { range: { start, end } }));
    for (let cut = 0; cut <= bytes.length; cut++) {
      expect([...(await part(0, cut)), ...(await part(cut, bytes.length))]).toEqual([
        [1n, 'x\n2,y\n'],
        [3n, 'z'],
      ]);
    }
    await expect(open(gzipSync(bytes), {}, { range: { start: 1, end: 9 } })).rejects.toThrow(/byte range.*gzip/);
  });

  it('keeps to batchRows, and converts only the selected columns', async () => {
    const table = await open('a,b\n1,x\n2,x\n3,x\n', {}, { batchRows: 2, declared: declare({ b: 'i8' }) });
    expect((await chunksOf(table, [0])).map((chunk) => chunk.rowCount)).toEqual([2, 1]);
  });

  it('names the file whose gzip data is cut off', async () => {
    await expect(read(gzipSync(CLEAN).subarray(0, -12))).rejects.toThrow(/gzip.*t\.csv/);
  });

  it('reads a row that is longer than the sample and the buffers', async () => {
    const long = 'é"\n'.repeat(20_000);
    const bytes = Buffer.from(`a,b\n"${long.replaceAll('"', '""')}",x\n`);
    expect(await rowsOf(await openStream(bytes, 100, { sampleBytes: 2 }))).toEqual([[long, 'x']]);
  });

  it.each([false, true])('pulls an endless stream on demand, and closes it (gzip: %s)', async (isGzip) => {
    const pack = (text: string) => (isGzip ? gzipSync(text, { level: 0 }) : Buffer.from(text));
    const rows = pack('1\n'.repeat(50_000));
    let [pulled, isClosed] = [0, false];
    async function* endless() {
      try {
        yield pack('a\n');
        for (; pulled < 1000; pulled++) yield rows;
      } finally {
        isClosed = true;
      }
    }
    const table = await csvStreamTable('in', endless(), { options: { sampleBytes: 100 } });
    for await (const split of table.scan([0], new AbortController().signal)) if (split) break;
    expect(pulled).toBeLessThan(20);
    expect(isClosed).toBe(true);
    await expect(rowsOf(table)).rejects.toThrow(/only once/);
  });
});

import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { BadRow, CsvReadOptions, ExtraRowKind } from '../../../src/io/csv/csv-options.js';
import type { Note } from '../../../src/ir/note.js';
import { declare, open, openStream, readNoting, rowsOf } from './support.js';

const HEAD = 'mill,tonnes,price\n';
const BODY = 'Heron,3,1.5\nOak,4,2.5\nAsh,5,3.5\n';
const ROWS = BODY.trim().split('\n');
const SCHEMA = { mill: 'string', tonnes: 'i32', price: 'fp64' };

describe('detection', () => {
  it.each<[string | Uint8Array, CsvReadOptions]>([
    [HEAD + BODY, {}],
    [gzipSync(`\ufeff${HEAD}${BODY}Müller,"1,234",2\n\n`.replaceAll('\n', '\r\n')), {}],
    [`${HEAD}Total,9,1\nSum,NA,NA\n${BODY}Total Grain Ltd,,\n`, {}],
    ['mill,2023,2024\nHeron,1,2\n', {}],
    ['day,mill\n2024-01-31,"a\nb"\n2024-02-01,\n', {}],
    ['x\n1\n\n2\n', {}],
    ['Title\na;b\n1,5;13.01.2024\n', { skipLines: 1, delimiter: ';', decimalMark: ',', dateOrder: 'dmy' }],
  ])('has nothing to say of %j with %j', async (content, options) => {
    expect((await readNoting(content, options)).notes).toEqual([]);
  });

  it.each<[string | Uint8Array, Partial<Note>]>([
    ['a;b\n1;2\n', { topic: 'csv_delimiter', value: ';' }],
    ['sep=:\na:b\n1:2\n', { topic: 'csv_delimiter', value: ':' }],
    [Buffer.from('\ufeffa\n1\n', 'utf16le'), { topic: 'csv_encoding', value: 'utf-16le' }],
    [Buffer.from('a\nb\né\n', 'latin1'), { topic: 'csv_encoding', value: 'windows-1252' }],
    [Buffer.from('é\né1\n', 'latin1'), { topic: 'csv_encoding', value: 'windows-1252' }],
    ['a,b\n"1,5",x\n', { topic: 'csv_decimal_mark', value: ',' }],
    ['a\n13/01/2024\n', { topic: 'csv_date_order', value: 'dmy' }],
    ['a\n01/13/2024\n', { topic: 'csv_date_order', value: 'mdy' }],
    ['a, b\n1, 2\n', { topic: 'csv_trim' }],
    [BODY, { topic: 'csv_header', rows: [{ line: 1, text: ROWS[0] }] }],
    [`\n${HEAD}${BODY}`, { topic: 'csv_empty_rows', count: 1 }],
    [`${HEAD}\n${BODY},,\n\n`, { topic: 'csv_empty_rows', count: 2 }],
  ])('notes what it decides about %j', async (content, note) => {
    expect((await readNoting(content)).notes).toMatchObject([{ ...note, place: 't.csv' }]);
  });
});

describe('rows that are no data', () => {
  const below = (text: string): string => `${HEAD}${text}\n${BODY}`;
  const last = (text: string): string => `${HEAD}${BODY}${text}\n`;
  const among = (text: string): string => HEAD + BODY.replace('Ash', `${text}\nAsh`);

  it.each<[ExtraRowKind, string, (text: string) => string]>([
    ['total', 'Total,12,7.5', last],
    ['total', 'Grand total:,12,', last],
    ['total', 'SUMME,12,7.5', last],
    ['total', ',12,7.5', last],
    ['total', 'Average,4,2.5', last],
    ['header', 'string,int,int', below],
    ['total', 'Subtotal,7,4', among],
    ['total', 'North total,7,', among],
    ['units', ',t,EUR', below],
    ['units', '(name),(t),"[""€""]"', below],
    ['header', 'Mühle,Menge,Preis', below],
    ['header', 'mill,tonnes,price', below],
    ['header', 'mill,tonnes,price', among],
    ['header', '\ufeff"Mill",Tonnes,Price', among],
    ['header', 'silo,height,width', among],
    ['footer', '(3 rows)', last],
    ['footer', 'Source: the guild,,', last],
    ['footer', 'Exported:,2024-01-31', last],
  ])('finds the %s row %j', async (kind, text, fileWith) => {
    const content = fileWith(text);
    const rows = [{ line: content.split('\n').lastIndexOf(text) + 1, text }];
    for (const schema of [{}, SCHEMA]) {
      const kept = await readNoting(content, {}, schema).catch((error: Error) => error);
      if (kept instanceof Error) expect(kept.message).toMatch(new RegExp(`dropRows.*"${kind}".*line ${rows[0].line}`));
      else expect([kept.rows.length, kept.notes]).toMatchObject([4, [{ topic: `csv_${kind}_rows`, rows }]]);

      const dropped = await readNoting(content, { dropRows: [kind] }, schema);
      expect(dropped.rows.map(String)).toEqual(ROWS);
      expect(dropped.notes).toMatchObject([{ message: expect.stringMatching(/^dropped 1 row/), count: 1, rows }]);
    }
  });

  it('infers types without the rows that it drops, and drops only the kinds given', async () => {
    const content = 'id,tonnes\n,t\n1,3\n2,4\nTotal,7\n';
    expect(await rowsOf(await open(content, { dropRows: ['units', 'total'] }))).toEqual([
      [1n, 3n],
      [2n, 4n],
    ]);
    expect((await readNoting(content, { dropRows: ['units'] })).rows.at(-1)).toEqual(['Total', '7']);
  });

  it.each([5, 100_000])('finds the end of a long stream in blocks of %i bytes', async (size) => {
    const bytes = Buffer.from(`${HEAD}${`${BODY}Total,1,1\n`.repeat(300)}${BODY}\nTotal,9,9\n\nPrinted on 3 May\n`);
    const table = await openStream(bytes, size, { dropRows: ['total', 'footer'], sampleBytes: 200 });
    expect(await rowsOf(table)).toHaveLength(1203);
  });

  it('does not drop a header that moves the columns', async () => {
    await expect(readNoting(among('price,mill,tonnes'), { dropRows: ['header'] })).rejects.toThrow(/order.*line 4/);
  });
});

describe('bad rows', () => {
  const bad = ['Elm,1', 'Fir,"many ""t""",1', 'Yew,1,"2"x', 'Box,1,2,3', 'Bay,,1', 'Ivy,"1,2'];
  const content = `${HEAD}${bad.map((text, i) => `${ROWS[i % 3]}\n${text}\n`).join('')}${ROWS[0]}\n`;
  const expected = bad.map((text, i) => ({ line: 3 + 2 * i, text }));
  const declared = declare(SCHEMA);

  it('are an error that names the option', async () => {
    await expect(readNoting(content, {}, SCHEMA)).rejects.toThrow(/badRows.*line 3/);
  });

  it('are set aside with their count, lines, text and reasons', async () => {
    const { rows, notes } = await readNoting(content, { badRows: 'skip' }, SCHEMA);
    expect(rows.map(String)).toEqual([...ROWS, ...ROWS, ROWS[0]]);
    expect(notes).toMatchObject([{ topic: 'csv_bad_rows', count: 6, rows: expected }]);
    expect(notes[0].rows![1].reason).toMatch(/column 2 "tonnes".*does not fit/);
  });

  it('are the same whichever columns are read', async () => {
    const table = await open(content, { badRows: 'skip' }, { declared, batchRows: 2 });
    for (const selected of [[], [0], [2, 1]]) expect(await rowsOf(table, selected)).toHaveLength(7);
  });

  it('belong to one byte range each', async () => {
    for (let cut = 0; cut <= content.length; cut += 3) {
      const seen: BadRow[] = [];
      const options: CsvReadOptions = { badRows: 'skip', onBadRow: (row) => seen.push(row) };
      const part = async (start: number, end: number): Promise<unknown[]> =>
        rowsOf(await open(content, options, { declared, range: { start, end } }));
      expect([...(await part(0, cut)), ...(await part(cut, content.length))]).toHaveLength(7);
      expect(seen).toMatchObject(expected);
    }
  });

  it('all reach the callback, while the note keeps the first', async () => {
    let count = 0;
    const many = `${HEAD}${BODY}${`${'x'.repeat(2000)},1\n`.repeat(150)}`;
    const onBadRow = ({ text }: BadRow): number => (count += Number(text.length === 2002));
    const [note] = (await readNoting(many, { badRows: 'skip', onBadRow })).notes;
    expect([count, note.count, note.rows!.length, note.rows![0].text.length]).toEqual([150, 150, 100, 1003]);
  });

  it('include the first line of a row whose quote runs past the longest row', async () => {
    const { rows } = await readNoting(`${HEAD}"Elm,1,1\n${BODY.repeat(9)}`, { badRows: 'skip', maxLineSize: 50 });
    expect(rows).toHaveLength(27);
  });

  it('leave no null behind in the next row', async () => {
    const { rows } = await readNoting('a,b\n1,2\n3,x\n,4\n', { badRows: 'skip' }, { a: 'i8?', b: 'i8' });
    expect(rows.map(String)).toEqual(['1,2', ',4']);
  });

  it('do not include a value that an option would settle', async () => {
    const table = await open('a,b\n01/02/2024,x\n', { badRows: 'skip' });
    await expect(rowsOf(table)).rejects.toThrow(/dateOrder/);
    expect(await rowsOf(table, [1])).toEqual([['x']]);
  });

  it('are noted when the scan stops early', async () => {
    const notes: Note[] = [];
    const table = await open(content, { badRows: 'skip' }, { batchRows: 2, onNote: (note: Note) => notes.push(note) });
    for await (const split of table.scan([0], new AbortController().signal)) if (split) break;
    expect(notes).toMatchObject([{ message: expect.stringMatching(/^before the scan stopped/), count: 1 }]);
  });
});

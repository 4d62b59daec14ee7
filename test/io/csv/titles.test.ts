import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { CsvReadOptions } from '../../../src/io/csv/csv-options.js';
import { csvLines } from '../../../src/io/output/csv-encoder.js';
import { MillraceError } from '../../../src/ir/errors.js';
import { fromChoices } from '../../../src/testing/arbitraries/from-choices.js';
import { declare, readNoting } from './support.js';

describe('one column of text', () => {
  it.each([
    'delivery note\nall good\nlate; wet',
    'delivery note\nall good\nlate|wet',
    'delivery note\nall good\nlate\twet',
    'delivery note\nlate; wet\nearly; dry',
    'Delivery note\nLate; wet\nEarly; dry\nLate; dry',
    'Delivery note\nlate;wet\nearly;dry',
    'delivery note\nall good\nlate; wet\nbags; 3',
    'delivery note\nall good\n\nlate; wet\nearly; dry',
    'delivery note\nlate;wet\nall good\nearly;dry\nfine',
    'tag list\nrye|oat|malt\nrye|corn|hops\noat|rye|corn',
    '# of bags\nfew; some\nmany; more',
    '#tag\n#rye\n#oat;#malt\n#corn;#hops',
  ])('keeps every row of %j', async (content) => {
    const [name, ...lines] = content.split('\n');
    for (const schema of [{}, { [name]: 'string?' }]) {
      expect(await readNoting(`${content}\n`, {}, schema)).toMatchObject({
        names: [name],
        rows: lines.map((line) => [line || null]),
      });
    }
  });

  it.each([
    'delivery note\nall good\nlate, wet\n',
    'Full name\nSmith, John\nDoe, Jane\n',
    'delivery note\nlate,wet\nearly,dry\n',
    'Delivery note\nLate,wet\nEarly,dry\n',
    'unit price\n1,2\n3,4\n',
  ])('refuses %j, and names the options', async (content) => {
    await expect(readNoting(content)).rejects.toThrow(/wrong number.*delimiter.*skipLines/);
  });

  it('tells how to read the other way, where that is plausible', async () => {
    const content = 'our mills\nheron;wend\noak;ash\n';
    expect((await readNoting(content)).notes).toMatchObject([
      { topic: 'csv_one_column', message: expect.stringMatching(/line 2 "heron;wend".*skipLines to 1/) },
    ]);
    expect((await readNoting(content, { skipLines: 1 })).rows).toEqual([['oak', 'ash']]);
    expect((await readNoting('delivery note\nall good\nlate; wet\n')).notes).toEqual([]);
  });

  it('is written so that no reader finds a delimiter', async () => {
    const rows = [['id;price'], ['1;2'], ['3|4\t5']];
    const written = csvLines(declare({ 'Prices of grain': 'string' }), {})(rows);
    expect(await readNoting(written)).toEqual({ names: ['Prices of grain'], rows, notes: [] });
  });
});

describe('a title', () => {
  const tables = {
    figures: ['mill,tonnes', 'Heron,3'],
    'usual names': ['Name,City', 'Ann,Oslo'],
    'names in lower case': ['mill,river', 'Heron,Wend', 'Oak,Ash'],
    'a regular block': ['Mill,River,Owner', 'Heron,Wend,Ann', 'Oak,Ash,Bo'],
  };
  const titles = ['Our mills', '# Exported 2024-01-31', 'Our mills\n', 'Our mills\nAs of May\n'];

  it.each(Object.entries(tables))('is skipped above %s, with a note', async (_, lines) => {
    for (const delimiter of ',;\t|') {
      for (const title of titles) {
        const { names, rows, notes } = await readNoting([title, ...lines].join('\n').replaceAll(',', delimiter));
        expect([names, ...rows].map(String)).toEqual(lines);
        const skipped = title.trim().split('\n');
        expect(notes.find(({ topic }) => topic === 'csv_title')).toMatchObject({
          place: 't.csv',
          count: skipped.length,
          rows: skipped.map((text, i) => ({ line: i + 1, text })),
        });
      }
    }
  });

  it.each([
    ['monthly report', 'mill;river', 'heron;wend'],
    ['# a comment', 'mill|river', 'heron|wend'],
    ['Sales report', 'mill, river', 'Heron, Wend'],
    ['Prices of grain', 'id,mill'],
  ])('may be %j', async (...lines) => {
    const { names, rows } = await readNoting(lines.join('\n'));
    expect([names, ...rows]).toEqual(lines.slice(1).map((line) => line.split(/[,;|] ?/)));
  });

  it('is not a table above a row that has more of the declared names', async () => {
    const { rows } = await readNoting('a,b\nx,y\nc,d\nz,w\n', {}, { a: 'string', c: 'string', d: 'string' });
    expect(rows.map(String)).toEqual(['x,y', 'c,d', 'z,w']);
  });
});

it('loses no line without a note or an error', async () => {
  const cells = ['all good', 'late', 'Wet', 'name', 'a', 'b', '# 1', '#', '7', '2.5', 'Total', '(kg)', 'x: y', '', ' '];
  const files = fromChoices((choices) => {
    const delimiter = choices.oneOf([',', ';', '\t', '|', ', ', '; ']);
    const usual = choices.between(1, 3);
    const lines = choices.list('line', 1, 9, (c) => {
      const width = c.chance(75) ? usual : c.between(1, 4);
      return Array.from({ length: width }, () => c.oneOf(cells)).join(c.chance(90) ? delimiter : ';');
    });
    const options: CsvReadOptions = {
      badRows: choices.oneOf(['error', 'skip'] as const),
      dropRows: choices.chance(50) ? ['total', 'units', 'header', 'footer'] : [],
    };
    const schema = choices.oneOf<Record<string, string>>([{}, {}, { a: 'string?' }, { a: 'string', b: 'i8?' }]);
    return { lines, options, schema };
  });
  let filesRead = 0;
  await fc.assert(
    fc.asyncProperty(files, async ({ lines, options, schema }) => {
      const result = await readNoting(`${lines.join('\n')}\n`, options, schema).catch((error: unknown) => {
        expect(error).toBeInstanceOf(MillraceError);
      });
      if (!result) return;
      filesRead++;
      const leftOut = result.notes.filter(({ message }) => /^(skipped|dropped|set aside) \d/.test(message));
      const noted = leftOut.flatMap(({ rows }) => rows!);
      for (const { line, text } of noted) expect(text).toBe(lines[line - 1]);
      const others = lines.filter((_, i) => !noted.some(({ line }) => line === i + 1));
      const hasText = (text: string | null): boolean => /[^\s,;|]/.test(text ?? '');
      const rows = result.rows.filter((row) => row.some(hasText));
      const hasNames = result.names.some((name) => hasText(name.replace(/^column\d$|_\d$/, '')));
      expect(rows.length).toBe(others.filter(hasText).slice(Number(hasNames)).length);
    }),
    { seed: 12, numRuns: 1500 },
  );
  expect(filesRead).toBeGreaterThan(700);
});

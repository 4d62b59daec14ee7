import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { MillraceError } from '../../../src/ir/errors.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { expectedColumns } from './integration-json.js';
import { NAME, openBytes, pipeBytes, rowsOf } from './support.js';

/** Columns that no Substrait type holds, and the error that each must give. */
const REFUSED: Record<string, { columns: RegExp; reason: RegExp } | undefined> = {
  generated_union: { columns: /./, reason: /the Arrow type (sparse|dense) union cannot be read/ },
  // Their values have more than 38 digits.
  generated_decimal256: { columns: /^f(?![01]$)/, reason: /a value does not fit decimal<38,5>/ },
  // Their values span more than 2^32 days.
  generated_duration: { columns: /^f[12]$/, reason: /a value does not fit interval_day/ },
};

const folder = sharedPath('formats', 'arrow');
const read = (path: string) => new Uint8Array(readFileSync(`${folder}/${path}`));
const listing = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];

describeShared("Arrow's integration files", () => {
  const paths = listing.filter((path) => /\.(arrow_file|stream)$/.test(path));

  it('are all there', () => expect(paths.length).toBeGreaterThanOrEqual(74));

  it.each(paths)('%s gives its expected values', async (path) => {
    const stem = path.replace(/\.\w+$/, '');
    const columns = expectedColumns(`${folder}/${stem}.json.gz`);
    const refused = REFUSED[basename(stem)];
    const bytes = read(path);
    const readable = [...columns.keys()].filter((index) => !refused?.columns.test(columns[index].name));
    const expected = readable.map((index) => columns[index].values());
    for (const table of [await openBytes(bytes), await pipeBytes(bytes, { batchRows: 3 })]) {
      expect(table.fields.map(({ name }) => name)).toEqual(columns.map(({ name }) => name));
      const rows = await rowsOf(table, readable);
      expect(readable.map((_, index) => rows.map((row) => row[index]))).toEqual(expected);
    }
    for (const [index, { name }] of columns.entries()) {
      if (readable.includes(index)) continue;
      await expect(rowsOf(openBytes(bytes), [index])).rejects.toMatchObject({
        reason: expect.stringMatching(refused!.reason) as unknown,
        place: `${NAME}, column "${name}"`,
      });
    }
  });

  const small = paths.filter((path) => /_(lz4|zstd|nested_dictionary|run_end_encoded|list_view|map)\./.test(path));

  it.each(small)('%s with a byte flipped gives every row or an error of ours', async (path) => {
    const bytes = read(path);
    const { length } = await rowsOf(openBytes(bytes));
    let seed = 1;
    const random = (bound: number) => (seed = (seed * 48_271) % 0x7fffffff) % bound;
    for (let round = 0; round < 40; round++) {
      const flipped = bytes.slice();
      flipped[random(bytes.length)] ^= 1 + random(255);
      const outcome = await rowsOf((round % 2 ? openBytes : pipeBytes)(flipped)).catch((error: unknown) => error);
      if (outcome instanceof MillraceError) expect(outcome.place).toContain(NAME);
      else expect(outcome).toHaveLength(length);
    }
  });
});

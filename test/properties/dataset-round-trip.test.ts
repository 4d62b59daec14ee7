import { type RecordBatch, Table } from 'apache-arrow';
import fc from 'fast-check';
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { createEngine, memoryFiles } from '../../src/index.js';
import { fieldsFromArrow, schemaToArrow } from '../../src/io/arrow/arrow-types.js';
import { batchFromChunk } from '../../src/io/arrow/to-arrow.js';
import { resultRows } from '../../src/io/output/result-rows.js';
import type { DataType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { fromChoices } from '../../src/testing/arbitraries/from-choices.js';
import { anyFamily } from '../../src/testing/arbitraries/data-types.js';
import { type TableData, tableData } from '../../src/testing/arbitraries/table-data.js';
import { chunksOf } from '../../src/testing/plain-table.js';
import { runs, timeout } from './support/settings.js';

const isFlat = ({ kind }: DataType) => !['list', 'map', 'struct'].includes(kind);

const writes = fromChoices((choices) => {
  const families = choices.list('family', 1, 3, (each) => (each.chance(30) ? 'other' : anyFamily(each)));
  const data = choices.part('table', (table) => tableData(table, 't', 30, families));
  const keys = data.fields.slice(0, -1).filter(({ type }) => isFlat(type) && choices.chance(50));
  const needsHive = keys.some((key) =>
    data.rows.map((row) => row[data.fields.indexOf(key)]).some((value) => value === null || value.length === 0),
  );
  const flavor = !needsHive && choices.chance(40) ? ('directory' as const) : ('hive' as const);
  const limits = {
    maxRowsPerFile: choices.oneOf([Infinity, 1, 5]),
    maxRowsPerGroup: choices.oneOf([1000, 2]),
    maxRowsQueued: choices.oneOf([1000, 1, 8]),
    maxOpenFiles: choices.oneOf([900, 1, 2]),
  };
  return { data, partitioning: { flavor, keys: data.rows.length > 0 ? keys.map(({ name }) => name) : [] }, limits };
});

/** Parquet's intervals have no sign, count milliseconds, and have 31 bits of days. It has no timestamp in seconds. */
function kindsBeyondParquet({ fields, rows }: TableData, keys: readonly string[]) {
  const exceeds = (value: Value, type: DataType) => {
    if (value === null) return false;
    if (type.kind === 'interval_year') return (value as number) < 0;
    if (type.kind.startsWith('timestamp') && type.precision < 3) {
      const milliseconds = (value as bigint) * 10n ** BigInt(3 - type.precision);
      return milliseconds !== BigInt.asIntN(64, milliseconds);
    }
    if (type.kind !== 'interval_day') return false;
    const [scaled, unit] = [(value as bigint) * 1000n, 10n ** BigInt(type.precision)];
    return scaled < 0n || scaled % unit !== 0n || scaled / unit / 86_400_000n >= 2n ** 31n;
  };
  return fields
    .filter(({ name, type }, i) => !keys.includes(name) && rows.some((row) => exceeds(row[i], type)))
    .map(({ type }) => type.kind);
}

async function linesOf({ schema, batches }: Table) {
  const rows: Value[][] = [];
  for await (const block of resultRows({ schema, batches }, fieldsFromArrow(schema))) rows.push(...block);
  return rows.map((row) => inspect(row, { depth: null, maxArrayLength: null, breakLength: Infinity })).sort();
}

it.each(['parquet', 'arrow', 'csv'] as const)('a scan reads back what is written as %s', { timeout }, (format) =>
  fc.assert(
    fc.asyncProperty(writes, async ({ data, partitioning, limits }) => {
      // CSV holds nested values as JSON text.
      fc.pre(format !== 'csv' || data.fields.every(({ type }) => isFlat(type)));
      const schema = schemaToArrow(data.fields);
      let batches: RecordBatch[] = [];
      try {
        batches = chunksOf(data).map((chunk) => batchFromChunk(chunk, data.fields, schema));
      } catch {
        // The longest intervals exceed an Arrow duration, so they cannot be handed in.
        fc.pre(false);
      }
      const table = new Table(schema, batches);
      const allow = { write: ['mem://out'] };
      const engine = await createEngine({ threads: 1, fileSystems: { mem: memoryFiles() }, allow });
      try {
        const writing = engine.from(table).write({ baseDir: 'mem://out', format, partitioning, ...limits });
        const refused = format === 'parquet' ? kindsBeyondParquet(data, partitioning.keys) : [];
        if (refused.length > 0) {
          await expect(writing).rejects.toThrow(
            new RegExp(`Parquet cannot hold this value of (${refused.join('|')})\\b`),
          );
          return;
        }
        await writing;
        await engine.register('t', {
          path: 'mem://out',
          csv: { keepEmptyRows: true },
          schema,
          partitioning: partitioning.keys.length > 0 ? partitioning : 'none',
        });
        expect(await linesOf(await engine.from('t').toTable())).toEqual(await linesOf(table));
      } finally {
        await engine.close();
      }
    }),
    runs(40),
  ),
);

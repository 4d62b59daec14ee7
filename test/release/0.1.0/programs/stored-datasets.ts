import assert from 'node:assert/strict';
import { openAsBlob, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import type { Table } from 'apache-arrow';
import { field } from 'millrace';
import { parseType } from 'millrace/ir';
import { DATASETS } from '../stored/datasets.js';
import { firstColumn, openEngine } from '../support/engines.js';
import { columnOf, plainValue, typesOf } from '../support/values.js';

const TYPES: Record<string, Record<string, string>> = JSON.parse(readFileSync('files/types-as-read.json', 'utf8'));

function assertWritten(table: Table, folder: string): void {
  assert.deepEqual(typesOf(table.schema), TYPES[folder]);
  for (const { name, type, values } of DATASETS[folder].columns) {
    const written = values.map((value) => plainValue(value, parseType(type)));
    assert.deepEqual({ [name]: columnOf(table, name) }, { [name]: written });
  }
}

for (const threads of [1, 2]) {
  const engine = await openEngine({ threads, allow: { read: ['files'] } });

  describe(`a stored dataset, on ${threads} threads`, () => {
    for (const [folder, { read }] of Object.entries(DATASETS)) {
      it(`${folder} has its types and values`, async () => {
        assertWritten(await engine.scan(`files/${folder}`, read).orderBy('row').toTable(), folder);
      });
    }

    it('opens as a Blob', async () => {
      for (const file of ['parquet-snappy/part-0.parquet', 'arrow-file/part-0.arrow']) {
        await engine.register('blob', await openAsBlob(`files/types/${file}`));
        assertWritten(await engine.from('blob').toTable(), `types/${file.split('/')[0]}`);
      }
    });

    it('loses no row to its statistics or its folders', async () => {
      const types = engine.scan('files/types/parquet-snappy');
      const cases = [
        [types.filter(field('u64').gt(2n ** 63n)), [0, 4]],
        [types.filter(field('u32').eq(2 ** 31)), [3]],
        [types.filter(field('decimal_38').lt(-1)), [2]],
        [types.filter(field('string').lt('a')), [2, 3]],
        [types.filter(field('date').lt('1000-01-01')), [0, 4]],
        [types.filter(field('timestamp_0').gt('2024-01-01 00:00:00')), [3]],
        [types.filter(field('uuid').isNull()), [1]],
        [engine.scan('files/long/parquet-gzip').filter(field('row').between(599, 600)), [599, 600]],
        [engine.scan('files/hive/parquet').filter(field('city').eq('a/b =é%')), [1n]],
        [engine.scan('files/hive/csv').filter(field('flag').isNull()), [1n, 4n]],
      ] as const;
      for (const [flow, expected] of cases) assert.deepEqual(await firstColumn(flow.orderBy('row')), expected);
    });
  });
}

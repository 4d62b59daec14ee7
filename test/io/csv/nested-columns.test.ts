import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { field } from '../../../src/index.js';
import { scratchFolder } from '../../cli/scratch-folder.js';
import { rowsOf, testEngine } from '../../support/engines.js';

it('reads lists and structs from their text into columnar vectors', async () => {
  const path = join(scratchFolder(), 't.csv');
  const engine = await testEngine();
  const schema = { id: 'i32', tags: 'list?<i32>', size: 'struct?<w:i32,unit:string>' };
  const text = 'id,tags,size\n1,"[4,5]","{""w"":2,""unit"":""m""}"\n2,,\n3,[],"{""w"":7,""unit"":""cm""}"\n';
  writeFileSync(path, text);
  await engine.register('t', { path, schema });
  const parts = { n: field('tags').call('cardinality'), second: field('tags').get(1), unit: field('size').get('unit') };
  expect(rowsOf(await engine.from('t').select(parts).toTable())).toEqual([
    [2n, 5, 'm'],
    [null, null, null],
    [0n, null, 'cm'],
  ]);
});

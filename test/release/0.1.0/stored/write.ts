// Writes the folder `files`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createEngine } from 'millrace';
import { deliveries, mills } from '../support/tables.js';
import { typesOf } from '../support/values.js';
import { DATASETS, flowOf } from './datasets.js';
import { EXPORTS } from './exports.js';
import { sketchesOf, STORED_NUMBERS, STORED_ROWS, statesOf } from './states.js';

mkdirSync('files/plans', { recursive: true });
const engine = await createEngine({ threads: 1, allow: { read: ['files'], write: ['files'] } });

const types: Record<string, Record<string, string>> = {};
for (const [folder, { columns, write, read }] of Object.entries(DATASETS)) {
  await flowOf(engine, columns).write({ ...write, baseDir: `files/${folder}` });
  types[folder] = typesOf(await engine.execute(engine.scan(`files/${folder}`, read)).schema());
}
writeFileSync('files/types-as-read.json', `${JSON.stringify(types, null, 2)}\n`);

await engine.register('mills', mills);
await engine.register('deliveries', deliveries);
for (const [name, { flowOn, optimize }] of Object.entries(EXPORTS)) {
  writeFileSync(`files/plans/${name}.bin`, await engine.toSubstrait(flowOn(engine), { optimize }));
  writeFileSync(`files/plans/${name}.json`, await engine.toSubstrait(flowOn(engine), { optimize, format: 'json' }));
}

const states = engine.from(await statesOf(engine, STORED_ROWS));
await states.write({ baseDir: 'files/states/arrow', format: 'arrow' });
await states.write({ baseDir: 'files/states/parquet' });
await sketchesOf(engine).write({ baseDir: 'files/sketches/types' });
await engine
  .from(STORED_NUMBERS)
  .aggregate({ call: 'distinct_sketch', args: ['n'], name: 'sketch' })
  .write({ baseDir: 'files/sketches/registers', parquet: { compression: 'gzip' } });
await engine.close();

import { Field, Int32, makeVector, Schema } from 'apache-arrow';
import { createEngine, field } from 'millrace';
import { show } from '../mill-tables.js';

const schema = new Schema([new Field('year', new Int32()), new Field('sacks', new Int32())]);

// `year` is one scalar for each batch, so the filter skips the first batch without reading its rows.
async function* batches() {
  yield { length: 2, columns: { year: 2023, sacks: makeVector(Int32Array.of(12, 40)) } };
  yield { length: 2, columns: { year: 2024, sacks: makeVector(Int32Array.of(25, 7)) } };
}

const engine = await createEngine();
show(await engine.from({ schema, batches }).filter(field('year').eq(2024)).toTable());
await engine.close();

// Prints:
// 2024 25
// 2024 7

import { createEngine, declare } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const source = declare('source', { table: deliveries });
for await (const batch of engine.plan(declare('select_k_sink', { k: 1, sortKeys: ['sacks'] }, source))) show(batch);
await engine.close();

// Prints:
// Weir oats 7

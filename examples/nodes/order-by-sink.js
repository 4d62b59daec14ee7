import { createEngine, declare } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const source = declare('source', { table: deliveries });
for await (const batch of engine.plan(declare('order_by_sink', { sortKeys: ['sacks'] }, source))) show(batch);
await engine.close();

// Prints:
// Weir oats 7
// Alder rye 12
// Alder wheat 25
// Heron wheat 40

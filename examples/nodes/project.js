import { createEngine, field } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
show(
  await engine
    .from(deliveries)
    .select('grain', { kilograms: field('sacks').mul(25) })
    .toTable(),
);
await engine.close();

// Prints:
// rye 300
// wheat 1000
// wheat 625
// oats 175

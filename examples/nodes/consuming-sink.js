import { createEngine, declare } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const source = declare('source', { table: deliveries });
const sink = declare(
  'consuming_sink',
  { consume: async (batch) => show(batch), finish: () => console.log('done') },
  source,
);
await engine.plan(sink).start().finished;
await engine.close();

// Prints:
// Alder rye 12
// Heron wheat 40
// Alder wheat 25
// Weir oats 7
// done

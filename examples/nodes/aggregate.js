import { createEngine } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const totals = engine
  .from(deliveries)
  .groupBy('mill')
  .aggregate({ function: 'count' }, { function: 'sum', target: 'sacks' });
show(await totals.orderBy('mill').toTable());
await engine.close();

// Prints:
// Alder 2 37
// Heron 1 40
// Weir 1 7

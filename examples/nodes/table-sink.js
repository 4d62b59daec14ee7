import { createEngine, declare, field, sequence } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const plan = engine.plan(
  sequence(
    declare('source', { table: deliveries }),
    declare('filter', { filterExpression: field('mill').eq('Alder') }),
    declare('table_sink', {}),
  ),
);
show(await plan.toTable());
await engine.close();

// Prints:
// Alder rye 12
// Alder wheat 25

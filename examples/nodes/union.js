import { createEngine } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const [first, last] = [deliveries.slice(0, 1), deliveries.slice(3)];
show(await engine.from(first).union(last).orderBy('mill').toTable());
await engine.close();

// Prints:
// Alder rye 12
// Weir oats 7

import { createEngine, field } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
show(await engine.from(deliveries).orderBy('mill', field('sacks').desc()).toTable());
await engine.close();

// Prints:
// Alder wheat 25
// Alder rye 12
// Heron wheat 40
// Weir oats 7

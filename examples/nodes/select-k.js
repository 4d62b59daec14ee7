import { createEngine, field } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
show(await engine.from(deliveries).selectK(2, field('sacks').desc()).toTable());
await engine.close();

// Prints:
// Heron wheat 40
// Alder wheat 25

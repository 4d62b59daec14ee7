import { createEngine } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
show(await engine.from(deliveries).offset(1).limit(2).toTable());
await engine.close();

// Prints:
// Heron wheat 40
// Alder wheat 25

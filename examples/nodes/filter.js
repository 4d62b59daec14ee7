import { createEngine, field } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const large = field('grain').eq('wheat').and(field('sacks').gt(30));
show(await engine.from(deliveries).filter(large).toTable());
await engine.close();

// Prints:
// Heron wheat 40

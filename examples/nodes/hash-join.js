import { createEngine } from 'millrace';
import { deliveries, mills, show } from '../mill-tables.js';

const engine = await createEngine();
const joined = engine.from(deliveries).join(mills, { on: 'mill' });
show(await joined.select('river', 'sacks').orderBy('sacks').toTable());
await engine.close();

// Prints:
// Larch 7
// Wend 12
// Wend 25
// Wend 40

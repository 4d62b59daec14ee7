import { createEngine, memoryFiles } from 'millrace';
import { deliveries } from '../mill-tables.js';

const mem = memoryFiles();
const engine = await createEngine({ fileSystems: { mem }, allow: { write: ['mem://deliveries'] } });
const files = await engine.from(deliveries).write({ baseDir: 'mem://deliveries', partitioning: ['grain'] });
for (const { path, rows } of files) console.log(`${path} ${rows}`);
await engine.close();

// Prints:
// mem://deliveries/grain=rye/part-0.parquet 1
// mem://deliveries/grain=wheat/part-0.parquet 2
// mem://deliveries/grain=oats/part-0.parquet 1

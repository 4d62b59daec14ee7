import { createEngine, field, memoryFiles } from 'millrace';
import { show } from '../mill-tables.js';

const files = memoryFiles({
  'mem://deliveries/year=2023/part-0.csv': 'farm,sacks\nHeron,25\n',
  'mem://deliveries/year=2024/part-0.csv': 'farm,sacks\nHeron,40\nAlder,12\n',
});
const engine = await createEngine({ fileSystems: { mem: files }, allow: { read: ['mem://deliveries'] } });
const recent = engine.scan('mem://deliveries', {
  schema: { year: 'i32', farm: 'string', sacks: 'i32' },
  filter: field('year').eq(2024),
  projection: ['farm', 'sacks'],
});
show(await recent.toTable());
await engine.close();

// Prints:
// Heron 40
// Alder 12

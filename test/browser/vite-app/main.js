import { call, createEngine, field } from 'millrace';
import deliveriesUrl from './data/deliveries.parquet?url';
import millsUrl from './data/mills.parquet?url';
import plan from './grain-by-mill.json';

const engine = await createEngine({ threads: 2 });
await engine.register('deliveries', await (await fetch(deliveriesUrl)).blob());
await engine.register('mills', new URL(millsUrl, location.href).href);

const result = await engine.execute(plan).toTable();
const lines = [result.schema.names.join()];
for (const { mill, river, deliveries, tonnes } of result) {
  lines.push([mill, river, deliveries, (Number(tonnes.toString()) / 100).toFixed(2)].join());
}

// Regular expressions load on demand, in the page and in the workers.
const rye = await engine
  .from('deliveries')
  .filter(call('regexp_like', call('concat', field('grain'), field('day').cast('string')), '^r.e\\d'))
  .aggregate({ function: 'count', target: 'grain', name: 'count' })
  .toTable();

await engine.close();
document.querySelector('pre').textContent = JSON.stringify({
  csv: `${lines.join('\n')}\n`,
  rye: Number(rye.get(0).count),
});

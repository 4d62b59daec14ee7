import { Int32, Table, Utf8, vectorFromArray } from 'apache-arrow';
import { createEngine } from 'millrace';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

const mills = new Table({
  id: vectorFromArray([1, 2, 3, 4, 5], new Int32()),
  name: vectorFromArray(['Alder Mill', 'Heron Mill', 'Old Weir', 'Two Stones', 'Foxglove'], new Utf8()),
  river: vectorFromArray(['Wend', 'Wend', 'Larch', 'Larch', 'Tarn'], new Utf8()),
});

const engine = await createEngine({ threads: 2 });
await engine.register('mills', mills);
await engine.register('deliveries', path('data/deliveries.parquet'));
const result = await engine.execute(await readFile(path('grain-by-mill.json'), 'utf8')).toTable();
await engine.close();

console.log(result.schema.names.join());
for (const { mill, river, deliveries, tonnes } of result) {
  // Arrow JS gives a decimal as its unscaled integer.
  console.log([mill, river, deliveries, (Number(tonnes.toString()) / 100).toFixed(2)].join());
}

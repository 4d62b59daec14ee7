import { createEngine, defineNode, field } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

// Passes its input on, and reports how many rows went by.
const countRows = defineNode('count_rows', ({ report }, { inputs }) => ({
  schema: inputs[0],
  start({ push }) {
    let rows = 0;
    return {
      async batch(_input, batch) {
        rows += batch.numRows;
        await push(batch);
      },
      end: () => report(rows),
    };
  },
}));

const engine = await createEngine();
const counted = engine.from(deliveries).through(countRows({ report: (rows) => console.log(`${rows} rows`) }));
show(await counted.filter(field('sacks').lt(10)).toTable());
await engine.close();

// Prints:
// 4 rows
// Weir oats 7

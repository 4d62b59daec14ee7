import { Field, Int32, List, Table, vectorFromArray } from 'apache-arrow';
import { createEngine } from 'millrace';
import { show } from '../mill-tables.js';

const loads = new Table({
  mill: vectorFromArray(['Heron', 'Otter', 'Weir']),
  sacks: vectorFromArray([[12, 40], [], [7]], new List(new Field('item', new Int32()))),
});

const engine = await createEngine();
show(await engine.from(loads).unnest('sacks').toTable());
await engine.close();

// Prints:
// Heron 12
// Heron 40
// Weir 7

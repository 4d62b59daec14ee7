import type { Expression } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import type { Consume } from '../../runtime/lane/work.js';
import { hashPartition } from './partition-expressions.js';
import type { SpillContext } from './spill-context.js';
import type { Spool } from './spool.js';

/** After this many divisions in a row that separate nothing, the rows are taken to share one key. */
export const MOST_FRUITLESS_DIVISIONS = 2;

/** How a spool came about. Each level of division hashes differently. */
export interface Descent {
  readonly level: number;
  readonly fruitless: number;
}

export const UNDIVIDED: Descent = { level: 0, fruitless: 0 };

export function descend({ level, fruitless }: Descent, whole: number, partition: number): Descent {
  return { level: level + 1, fruitless: partition === whole ? fruitless + 1 : 0 };
}

/** For an aggregate or a window, whose rows with different keys have nothing to do with each other. */
export async function groupByPartition(
  spill: SpillContext,
  spool: Spool,
  keys: readonly Expression[],
  over: (input: Relation) => Relation,
  emit: Consume,
  descent = UNDIVIDED,
): Promise<void> {
  const { rowCount } = spool;
  if (rowCount === 0) return;
  if (descent.fruitless >= MOST_FRUITLESS_DIVISIONS) return spill.run(over(spool.relation), emit);
  // One key's many rows may well need little state.
  if ((spill.fits(spool) || descent.fruitless > 0) && (await spill.attempt(over(spool.relation), emit))) return;
  const count = spill.partitionCount(spool);
  for (const partition of await spill.partition(spool, hashPartition(keys, count, descent.level), count)) {
    await groupByPartition(spill, partition, keys, over, emit, descend(descent, rowCount, partition.rowCount));
    partition.drop();
  }
}

import { define, select } from '../../compiler/optimize/plan/columns.js';
import { type Column, conditional, type Expression, literal } from '../../ir/expressions.js';
import { orderBy, project, type SortKey } from '../../ir/relations.js';
import { compareKeys, type Value } from '../../ir/values.js';
import { rowsOfChunk } from '../../ir/vector-values.js';
import { call } from '../../kernels/calls.js';
import type { Consume } from '../../runtime/lane/work.js';
import { PART, sideOf } from './partition-expressions.js';
import type { SpillContext } from './spill-context.js';
import type { Spool } from './spool.js';

const SAMPLES_PER_PART = 32;
const SAMPLED_BLOCKS = 32;
/** A sort's state is known well, so a partition that came out large need not be divided again. */
const PIECES_AT_ONCE = 2;

/**
 * A sample sort. Rows that equal a splitter get a partition of their own, which needs no sorting, so any number of equal keys
 * is fine. Parts keep their rows' order, so it is stable.
 */
export async function externalSort(
  spill: SpillContext,
  spool: Spool,
  keys: readonly SortKey[],
  columns: readonly Column[],
  emit: Consume,
): Promise<void> {
  if (spool.rowCount === 0) return;
  const sorted = select(orderBy(spool.relation, keys), columns);
  if (spool.rowCount === 1) return spill.run(sorted, emit);
  if (spill.fits(spool, PIECES_AT_ONCE) && (await spill.attempt(sorted, emit))) return spool.drop();
  const splitters = await splittersOf(spill, spool, keys);
  const partitions = await spill.partition(
    spool,
    rangePartition(keys, splitters, 0, splitters.length),
    2 * splitters.length + 1,
  );
  for (const [i, partition] of partitions.entries()) {
    if (i % 2 === 0) await externalSort(spill, partition, keys, columns, emit);
    else await spill.run(select(partition.relation, columns), emit);
    partition.drop();
  }
}

/** Distinct keys of some rows, in order. There is at least one. */
async function splittersOf(spill: SpillContext, spool: Spool, keys: readonly SortKey[]): Promise<Value[][]> {
  const count = spill.partitionCount(spool);
  const sample = await spool.sample(count * SAMPLES_PER_PART, SAMPLED_BLOCKS);
  const expressions = keys.map(({ expression }) => expression);
  const rows: Value[][] = [];
  await spill.run(
    project(
      sample.relation,
      expressions.map((key) => define(spill.ids, 'key', key)),
    ),
    (chunk) => {
      rows.push(
        ...rowsOfChunk(
          chunk,
          expressions.map(({ type }) => type),
        ),
      );
    },
  );
  sample.drop();
  rows.sort((a, b) => compareKeys(a, b, keys));
  return Array.from({ length: count - 1 }, (_, i) => rows[Math.floor(((i + 1) * rows.length) / count)]).filter(
    (row, i, all) => i === 0 || compareKeys(all[i - 1], row, keys) !== 0,
  );
}

/** A binary search. Splitter i has the partition 2i + 1, and the rows just before it 2i. */
function rangePartition(keys: readonly SortKey[], splitters: readonly Value[][], from: number, to: number): Expression {
  if (from === to) return literal(2 * from, PART);
  const middle = (from + to) >> 1;
  const sides = keys.map((key, i) => sideOf(key, splitters[middle][i]));
  const side = conditional(
    sides.slice(0, -1).map((then) => ({ when: call('not_equal', [then, literal(0, PART)]), then })),
    sides.at(-1)!,
  );
  const branches = [
    { when: call('lt', [side, literal(0, PART)]), then: rangePartition(keys, splitters, from, middle) },
    { when: call('gt', [side, literal(0, PART)]), then: rangePartition(keys, splitters, middle + 1, to) },
  ];
  return conditional(branches, literal(2 * middle + 1, PART));
}

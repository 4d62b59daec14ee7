import type { AggregateSpec } from '../../src/compiler/declare/aggregate-specs.js';
import { lowerAggregates } from '../../src/compiler/declare/lower-aggregates.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef } from '../../src/ir/expressions.js';
import type { Relation } from '../../src/ir/relations.js';
import { atOnce } from '../../src/ir/steps.js';
import { looseBinding } from './loose-binding.js';

/** Groups a relation by its first `keyCount` columns. */
export function lowerSpecs(input: Relation, keyCount: number, specs: readonly AggregateSpec[]) {
  const keys = input.columns
    .slice(0, keyCount)
    .map((column) => ({ column: newColumn(column.name, column.type), expression: columnRef(column) }));
  return atOnce(lowerAggregates(input, keys, specs, looseBinding(), 'node'));
}

import type { AggregateSpec } from '../../src/compiler/declare/aggregate-specs.js';
import { bindSelector } from '../../src/compiler/declare/bind-expr.js';
import type { Selector } from '../../src/compiler/declare/expr.js';
import { lowerAggregates } from '../../src/compiler/declare/lower-aggregates.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { columnRef } from '../../src/ir/expressions.js';
import type { Relation } from '../../src/ir/relations.js';
import { UserFunctions } from '../../src/kernels/user-functions.js';

/** Groups a relation by its first `keyCount` columns. */
export function lowerSpecs(input: Relation, keyCount: number, specs: readonly AggregateSpec[]) {
  const functions = new UserFunctions();
  const keys = input.columns
    .slice(0, keyCount)
    .map((column) => ({ column: newColumn(column.name, column.type), expression: columnRef(column) }));
  const bind = (target: Selector, place: string) => bindSelector(target, input.columns, functions, place);
  return lowerAggregates(input, keys, specs, bind, functions, 'node');
}

import type { ColumnIds } from '../../../ir/column-ids.js';
import {
  type Column,
  columnRef,
  conditional,
  type Expression,
  literal,
  signatureOf,
  TRUE,
} from '../../../ir/expressions.js';
import type { Measure, Relation } from '../../../ir/relations.js';
import { knownNotNull } from '../../../kernels/scalar/not-null.js';
import { define, extend, padded } from '../plan/columns.js';

/**
 * A correlated relation, rewritten: for any outer row, the original's rows are those of `relation` for which the
 * predicates are true. Only the predicates read the outer row. `relation` may have extra columns.
 */
export interface Unnested {
  readonly relation: Relation;
  readonly predicates: readonly Expression[];
}

/** Adds a column that is true in every row, so that after an outer join it tells matched rows from padded ones. */
export function withPresence(ids: ColumnIds, relation: Relation): { relation: Relation; present: Column } {
  const marker = define(ids, 'present', TRUE);
  return { relation: extend(relation, [marker]), present: padded(marker.column) };
}

/** Whether the measure has a value for no rows, as a count does. Padding with null would then be wrong. */
export function countsNoRows(measure: Measure): boolean {
  return overNoRows(measure).value !== null;
}

/** The measure's value after an outer join to its groups, where a missing group stands for no rows. */
export function measureOrDefault(measure: Measure, present: Column): Expression {
  const value = columnRef(padded(measure.column));
  if (!countsNoRows(measure)) return value;
  const then = measure.column.type.nullable ? value : knownNotNull(value);
  return conditional([{ when: columnRef(present), then }], overNoRows(measure));
}

function overNoRows({ call }: Measure): ReturnType<typeof literal> {
  const accumulator = call.fn.implement(signatureOf(call));
  return literal(accumulator.finish(accumulator.create()), call.type);
}

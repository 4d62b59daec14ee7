import type { ColumnIds } from '../../../ir/column-ids.js';
import { type Column, columnRef } from '../../../ir/expressions.js';
import { aggregate, fetchRows, join, type Relation } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { define } from '../plan/columns.js';
import { relationCanFail } from '../plan/hazards.js';

/** The distinct rows of a relation. For one without columns, that is one row or none. */
export function distinctRows(ids: ColumnIds, relation: Relation): Relation {
  if (relation.columns.length === 0) return fetchRows(relation, 0, 1);
  const keys = relation.columns.map((column) => define(ids, column.name, columnRef(column)));
  return aggregate(relation, keys, []);
}

/** The same relation if `witness` has a row. If not, it is empty, and nothing in it that can fail is evaluated. */
export function gate(relation: Relation, witness: () => Relation): Relation {
  const close = (input: Relation): Relation => join('semi', input, witness(), {});
  if (!relationCanFail(relation)) return close(relation);
  const gated = mapInputs(relation, (input) => gate(input, witness));
  return gated.kind === 'aggregate' && gated.keys.length === 0 ? close(gated) : gated;
}

/** The outer rows on whose behalf a subquery is evaluated. */
export interface Domain {
  /** The outer columns that the subquery reads. */
  readonly columns: readonly Column[];
  /** A new reading of their distinct values, under new ids. */
  read(): Relation;
  /** Keeps an uncorrelated part of the subquery from failing when no outer row needs it. */
  protect(relation: Relation): Relation;
}

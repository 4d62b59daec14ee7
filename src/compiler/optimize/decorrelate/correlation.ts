import type { Relation } from '../../../ir/relations.js';
import { expressionsOf, inputsOf } from '../../../ir/walk-relation.js';
import { type IdSet, readsAny } from '../plan/columns.js';

/** Tells which parts of a subquery depend on the columns of one outer relation. */
export class Correlation {
  private readonly known = new Map<Relation, boolean>();
  private readonly dependentShares = new Set<number>();

  constructor(
    readonly outer: IdSet,
    root: Relation,
  ) {
    this.reaches(root);
  }

  /** Whether the node or anything beneath it reads the outer row. */
  reaches(relation: Relation): boolean {
    let result = this.known.get(relation);
    if (result === undefined) {
      if (relation.kind === 'with' && this.reaches(relation.definition)) this.dependentShares.add(relation.id);
      result = relation.kind === 'reuse' ? this.dependentShares.has(relation.id) : this.touches(relation);
      for (const input of inputsOf(relation)) result = this.reaches(input) || result;
      this.known.set(relation, result);
    }
    return result;
  }

  /** Whether the node's own expressions read the outer row. */
  touches(relation: Relation): boolean {
    return expressionsOf(relation).some((expression) => readsAny(expression, this.outer));
  }
}

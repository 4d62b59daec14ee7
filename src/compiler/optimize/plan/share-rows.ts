import type { Column } from '../../../ir/expressions.js';
import { type Relation, reuse, withShared } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { idsOf, select } from './columns.js';
import { copyRelation } from './copy-relation.js';
import type { IdSource } from './id-source.js';
import { followsLeft, isOrdered } from './row-order.js';

/** A relation's rows, for more than one reader. */
export interface SharedRows {
  /** Stands for the relation, with its column ids. */
  readonly main: Relation;
  /** Another reading of these columns, under new ids. */
  read(columns: readonly Column[]): Relation;
  /** Puts the shared definitions around a relation that holds all the readings. */
  wrap(body: Relation): Relation;
}

/**
 * Shares rows through with and reuse. Those lose the order of rows, so under `keepOrder` the nodes that give or
 * carry an order are computed again for each reader, and only what is beneath them is shared.
 */
export function shareRows(relation: Relation, keepOrder: boolean, source: IdSource): SharedRows {
  const definitions: { id: number; definition: Relation }[] = [];

  const share = (node: Relation): Relation => {
    if (node.kind === 'reuse') return node;
    if (keepOrder && isOrdered(node)) {
      if (node.kind === 'with') {
        definitions.push(node);
        return share(node.body);
      }
      return mapInputs(node, share);
    }
    const id = source.newSharedId();
    const definition = copyRelation(node, source);
    definitions.push({ id, definition });
    return reuse(id, [...idsOf(definition.columns)], node.columns);
  };

  const main = share(relation);
  return {
    main,
    read: (columns) => copyRelation(select(withoutLookups(main, columns), columns), source),
    wrap: (body) => definitions.reduceRight((inner, { id, definition }) => withShared(id, definition, inner), body),
  };
}

/** Leaves out the joins on top that only add other columns than the wanted ones. */
function withoutLookups(relation: Relation, wanted: readonly Column[]): Relation {
  if (relation.kind !== 'join' || !followsLeft(relation) || relation.type === 'semi' || relation.type === 'anti') {
    return relation;
  }
  const available = idsOf(relation.left.columns);
  return wanted.every(({ id }) => available.has(id)) ? withoutLookups(relation.left, wanted) : relation;
}

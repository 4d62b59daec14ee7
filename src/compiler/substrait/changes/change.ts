import type { Plan } from '../../../gen/substrait/plan_pb.js';
import type { ColumnIds } from '../../../ir/column-ids.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import type * as bound from '../../bind/change.js';
import { scanAll } from '../../lower/scan-all.js';
import type { Site } from '../context.js';
import { unsupported } from '../plan-errors.js';

export type Change = bound.Change<Plan>;
export type Edit = bound.Edit<Plan>;

/** Records the change that a message describes, once however often it is bound. */
export function* recordChange(
  message: object,
  site: Site,
  bind: () => Steps<Omit<Change, 'place' | 'modified'>>,
): Steps<Change> {
  const { place, outer, context } = site;
  const { changes } = context;
  if (changes === undefined || outer !== undefined) {
    throw unsupported('a change to the catalog inside an expression, a lateral join or a view', place);
  }
  let change = changes.get(message);
  if (change !== undefined) return change;
  change = { ...(yield* bind()), place, modified: [] };
  const { name } = change;
  if ([...changes.values()].some((other) => other.name.toLowerCase() === name.toLowerCase())) {
    throw unsupported(`a second change to "${name}" in one plan`, place);
  }
  changes.set(message, change);
  return change;
}

export function scanModified(ids: ColumnIds, { name, output = [], modified }: Change): Relation {
  const table: Table = {
    name: `modified records of ${name}`,
    fields: output,
    scan: (fields) =>
      modified.map(({ rowCount, vectors }) => ({
        kind: 'chunk',
        chunk: { rowCount, vectors: fields.map((field) => vectors[field]) },
      })),
  };
  return scanAll(ids, table);
}

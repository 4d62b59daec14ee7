import type { ColumnIds } from '../../../ir/column-ids.js';

/** Where a rewrite gets the ids of what it adds to a plan. */
export interface IdSource {
  readonly ids: ColumnIds;
  /** An id that no `with` in the plan has. */
  newSharedId(): number;
}

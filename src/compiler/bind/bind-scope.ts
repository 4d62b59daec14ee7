import type { CompileContext } from '../../ir/compile-context.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { ResolvePlaceholder } from './placeholder.js';
import type { PlanSize } from './plan-size.js';

/** What one binding of a statement shares with the views that it reads, whichever front ends they come from. */
export interface BindScope {
  readonly context: CompileContext;
  readonly size: PlanSize;
  readonly placeholders: ResolvePlaceholder;
}

/** A table that is a query. A statement takes in its definition, so that the optimizer sees through it. */
export interface View extends Table {
  /** The definition, with new column ids at each call and the context variables of the statement that reads it. */
  expand(scope: BindScope): Promise<Relation>;
}

export function isView(table: Table): table is View {
  return 'expand' in table;
}

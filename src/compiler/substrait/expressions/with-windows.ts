import { type Relation, type Window, window } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import type { WindowColumn } from '../../../ir/windows.js';
import { type Scope, scopeOf, type Site } from '../context.js';

/** How a window divides and orders its rows. */
export type Ordering = Pick<Window, 'partitions' | 'sorts'>;

/** Binds expressions that may hold window functions, and gives the input with a column added for each of those. */
export function* withWindows<T>(
  input: Relation,
  site: Site,
  bind: (scope: Scope) => Steps<T>,
): Steps<{ input: Relation; bound: T }> {
  const windows = new Map<string, Ordering & { calls: WindowColumn[] }>();
  const addWindow = (ordering: Ordering, added: WindowColumn): void => {
    const sorts = ordering.sorts.map((sort) => [expressionKey(sort.expression), sort.descending, sort.nullsFirst]);
    const key = JSON.stringify([ordering.partitions.map(expressionKey).sort(), sorts]);
    if (!windows.has(key)) windows.set(key, { ...ordering, calls: [] });
    windows.get(key)!.calls.push(added);
  };
  const bound = yield* bind(scopeOf(site, input.columns, addWindow));
  return {
    input: [...windows.values()].reduce(
      (rows, { partitions, sorts, calls }) => window(rows, partitions, sorts, calls),
      input,
    ),
    bound,
  };
}

import type { Edit } from '../../compiler/bind/change.js';
import type { Placeholder } from '../../compiler/bind/placeholder.js';
import { MillraceError } from '../../ir/errors.js';
import type { Expression } from '../../ir/expressions.js';
import { values } from '../../ir/relations.js';
import { effectOf, type ParsedStatement } from '../statement/statement.js';

export type Action = 'createTable' | 'createView' | 'insert';

/** Makes a query from any front end into a change to the catalog. */
export function storing(parsed: ParsedStatement, action: Action, given: string, replace = false): ParsedStatement {
  const place = `${action} ${JSON.stringify(given)}`;
  const refuse = (what: string): never => {
    throw new MillraceError('unsupported', `${action} needs a plain query, and refuses one that ${what}`, { place });
  };
  return {
    ...parsed,
    async bind(scope, tables) {
      if (typeof given !== 'string') throw new TypeError(`the name must be a string, not ${typeof given}`);
      const isView = action === 'createView';
      if (isView && parsed.streams.length > 0) refuse('reads a stream, which a view could read only once');
      const placeholders = (each: Placeholder): Expression =>
        isView && each.kind === 'dynamic' ? refuse('has a parameter') : scope.placeholders(each);
      const bound = await parsed.bind({ ...scope, placeholders }, tables);
      const { effect } = effectOf(bound) ?? {};
      if (effect) refuse(effect);
      const { createEdit, insertEdit, refuseExisting } = await import('../../compiler/lower/store-query.js');
      const existing = tables.catalog.find([given]);
      if (action !== 'insert') refuseExisting(existing, replace && (isView ? 'view' : 'memory'), place);
      const edit: Edit<ParsedStatement> = isView
        ? { kind: 'view', definition: parsed }
        : action === 'insert'
          ? insertEdit(scope.context.ids, bound.query, existing, place)
          : createEdit(bound.query, place);
      const change = { name: existing?.name ?? given, edit, place, modified: [] };
      return { ...bound, query: { root: values([], []), output: [] }, changes: [change] };
    },
  };
}

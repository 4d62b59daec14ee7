import { MillraceError } from '../../ir/errors.js';
import { escapeControls } from '../../ir/escape-controls.js';
import { forEachSteps } from '../../ir/list-steps.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import type { Field } from '../../ir/types.js';
import { describeValue } from './check-options.js';
import { suggestion } from './nearest-name.js';

/** The positions of a list's columns by their names in lower case, so that a wide node does not search for each. */
const indexes = new WeakMap<readonly Field[], Map<string, number[]>>();

/** The column at a position, or with a name: the only exact match, else the only match ignoring case. */
export function findColumn<T extends Field>(reference: string | number, columns: readonly T[], place: string): T {
  const refuse = (reason: string, expected: string): never => {
    throw new MillraceError('invalid_plan', reason, { found: describeValue(reference), expected, place });
  };
  if (typeof reference !== 'string') {
    const column = Number.isInteger(reference) ? columns[reference] : undefined;
    return column ?? refuse('no such column', `a name, or a position from 0 and below ${columns.length}`);
  }
  const alike = indexOf(columns).get(reference.toLowerCase()) ?? [];
  const exact = alike.filter((i) => columns[i].name === reference);
  if (exact.length > 1) refuse('several columns have this name', `the position ${exact.join(' or ')}`);
  if (exact.length === 1 || alike.length === 1) return columns[exact[0] ?? alike[0]];
  const names = columns.map(({ name }) => name);
  const listed = names.length === 0 ? 'none' : `one of ${escapeControls(names.join(', '))}`;
  return refuse(`no such column${suggestion(reference, names)}`, listed);
}

/** Prepares a list for `findColumn`, with pauses. */
export function* indexColumns(columns: readonly Field[]): Steps<void> {
  if (indexes.has(columns)) return;
  const index = new Map<string, number[]>();
  yield* forEachSteps(columns, ({ name }, i) => {
    const key = name.toLowerCase();
    const positions = index.get(key);
    if (positions) positions.push(i);
    else index.set(key, [i]);
  });
  indexes.set(columns, index);
}

function indexOf(columns: readonly Field[]): ReadonlyMap<string, readonly number[]> {
  if (!indexes.has(columns)) atOnce(indexColumns(columns));
  return indexes.get(columns)!;
}

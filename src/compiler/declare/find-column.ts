import { MillraceError } from '../../ir/errors.js';
import { escapeControls } from '../../ir/escape-controls.js';
import type { Field } from '../../ir/types.js';
import { findByName } from '../bind/names.js';
import { describeValue } from './check-options.js';
import { suggestion } from './nearest-name.js';

/** The column at a position, or with a name: the only exact match, else the only match ignoring case. */
export function findColumn<T extends Field>(reference: string | number, columns: readonly T[], place: string): T {
  const names = columns.map(({ name }) => name);
  const refuse = (reason: string, expected: string): never => {
    throw new MillraceError('invalid_plan', reason, { found: describeValue(reference), expected, place });
  };
  if (typeof reference !== 'string') {
    const column = Number.isInteger(reference) ? columns[reference] : undefined;
    return column ?? refuse('no such column', `a name, or a position from 0 and below ${columns.length}`);
  }
  const positions = [...names.keys()].filter((i) => names[i] === reference);
  if (positions.length > 1) refuse('several columns have this name', `the position ${positions.join(' or ')}`);
  const listed = names.length === 0 ? 'none' : `one of ${escapeControls(names.join(', '))}`;
  return columns[findByName(names, reference)] ?? refuse(`no such column${suggestion(reference, names)}`, listed);
}

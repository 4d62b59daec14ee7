import { MillraceError } from '../../ir/errors.js';
import type { Expression } from '../../ir/expressions.js';
import type { DataType } from '../../ir/types.js';
import type { Mask } from '../../kernels/mask.js';
import { masked } from '../../kernels/nested.js';
import { findByName } from '../bind/names.js';

/**
 * A stored value with just the struct fields that `declared` names, in that order, at any depth. Names are found as
 * those of columns are. Where either side has none, fields keep their positions.
 */
export function fieldsByName(stored: Expression, declared: DataType, place: string): Expression {
  return masked(stored, arrangement(stored.type, declared, place));
}

function arrangement(stored: DataType, declared: DataType, place: string): Mask | undefined {
  if (stored.kind === 'list' && declared.kind === 'list') {
    const child = arrangement(stored.element, declared.element, place);
    return child && { kind: 'list', child };
  }
  if (stored.kind === 'map' && declared.kind === 'map') {
    const child = arrangement(stored.value, declared.value, place);
    return child && { kind: 'map', child };
  }
  if (stored.kind !== 'struct' || declared.kind !== 'struct') return undefined;
  if ([stored, declared].some(({ fields }) => fields.some(({ name }) => name === ''))) return undefined;
  const names = stored.fields.map(({ name }) => name);
  const fields = declared.fields.map(({ name, type }, i) => {
    const index = names[i] === name ? i : findByName(names, name);
    if (index >= 0) return { index, child: arrangement(stored.fields[index].type, type, place) };
    const details = { found: `"${name}"`, expected: `one of ${names.join(', ')}`, place };
    throw new MillraceError('invalid_plan', 'a stored struct has no such field', details);
  });
  const unchanged = fields.length === names.length && fields.every(({ index, child }, i) => index === i && !child);
  return unchanged ? undefined : { kind: 'struct', fields };
}

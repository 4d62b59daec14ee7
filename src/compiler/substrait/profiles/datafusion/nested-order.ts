import { childTypes } from '../../../../ir/chunk.js';
import { type Expression, literal } from '../../../../ir/expressions.js';
import type { DataType } from '../../../../ir/types.js';
import { isNested } from '../../../../ir/value-bytes.js';
import { call } from '../../../../kernels/calls.js';
import { makeStruct, structField } from '../../../../kernels/nested.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { coerced } from './nested-arguments.js';
import { overElements, unlessNull } from './nested-parts.js';

/** The operands of a comparison, where they are nested. Inside them, a null is the least value. */
export function comparedNested(invocation: Invocation, site: MeaningSite): readonly Expression[] | undefined {
  if (!invocation.args.every(({ type }) => isNested(type))) return undefined;
  const args = coerced(invocation, site, 'e');
  const isOrdered = !invocation.name.endsWith('equal') && args.some(({ type }) => hasNullParts(type));
  return isOrdered ? args.map((arg) => nullsLeast(arg, site)) : args;
}

/** Nulls come first unless the call says otherwise, and they do so at every depth. */
export const sortedList: Adapt = (invocation, site) => {
  const [list, ...words] = coerced(invocation, site, 'lt');
  const [order = 'ASC', nulls = 'NULLS FIRST'] = words.map((word) => {
    const value = constantValue(word, invocation.limits);
    if (value === undefined) throw unsupported('an order for array_sort that is not a constant', invocation.place);
    return value && (value as string).toUpperCase();
  });
  if (order === null || nulls === null) return literal(null, list.type);
  const direction = `${order as string}_${(nulls as string).replace(' ', '_')}`;
  const sort = (input: Expression): Expression =>
    call('sort', [input], { options: { direction: [direction] }, place: invocation.place });
  const isNullLeast = (order === 'ASC') === (nulls === 'NULLS FIRST');
  if (!isNullLeast || list.type.kind !== 'list' || !hasNullParts(list.type.element)) return sort(list);
  const keyed = overElements('transform', list, site, (element) => makeStruct([marked(element, site), element]));
  return overElements('transform', sort(keyed), site, (pair) => structField(pair, 1));
};

function hasNullParts(type: DataType): boolean {
  return childTypes(type).some((part) => part.nullable || hasNullParts(part));
}

/** A value that compares as the input would if the nulls inside it came first. */
function nullsLeast(input: Expression, site: MeaningSite): Expression {
  const { type } = input;
  if (type.kind === 'map') return nullsLeast(call('map_entries', [input]), site);
  if (type.kind === 'list') return overElements('transform', input, site, (element) => marked(element, site));
  if (type.kind !== 'struct') return input;
  return unlessNull(input, makeStruct(type.fields.map((_, i) => marked(structField(input, i), site))));
}

function marked(part: Expression, site: MeaningSite): Expression {
  return makeStruct([call('is_not_null', [part]), nullsLeast(part, site)]);
}

import { childTypes } from '../../../../ir/chunk.js';
import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isFloat } from '../../../../ir/types.js';
import { isNested } from '../../../../ir/value-bytes.js';
import { call } from '../../../../kernels/calls.js';
import { makeStruct, structField } from '../../../../kernels/nested.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { coerced } from './nested-arguments.js';
import { overElements, unlessNull } from './nested-parts.js';

export const SIGNED_ZEROS = { negative_zero: ['DISTINCT'] };

/** The operands of a comparison, where they are nested. Inside them, a null is the least value, and -0 is below 0. */
export function comparedNested(invocation: Invocation, site: MeaningSite): readonly Expression[] | undefined {
  if (!invocation.args.every(({ type }) => isNested(type))) return undefined;
  const args = coerced(invocation, site, 'e');
  return keys(args, /^[lg]te?$/.test(invocation.name), site);
}

/** Of nested values. Unlike `least`, it orders them as comparisons do. */
export function greatestNested(invocation: Invocation, site: MeaningSite): Expression | undefined {
  if (!invocation.args.every(({ type }) => isNested(type))) return undefined;
  const args = coerced(invocation, site, 'e');
  const pairs = keys(args, true, site).map((key, i) => unlessNull(args[i], makeStruct([key, args[i]])));
  return structField(call('greatest_skip_null', pairs, { place: invocation.place }), 1);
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
  const element = list.type.kind === 'list' ? list.type.element : list.type;
  const [name, zeros] = isFloat(element) ? ['list_sort', SIGNED_ZEROS] : ['sort', {}];
  const sort = (input: Expression): Expression =>
    call(name, [input], { options: { ...zeros, direction: [direction] }, place: invocation.place });
  if (list.type.kind !== 'list' || !isNested(element)) return sort(list);
  const nullsLeast = (order === 'ASC') === (nulls === 'NULLS FIRST');
  const pairs = overElements('transform', list, site, (x) => makeStruct([partKey(x, nullsLeast, site), x]));
  return overElements('transform', sort(pairs), site, (pair) => structField(pair, 1));
};

/** Values whose own order is DataFusion's order of these, which are of one type. Equality needs no `nullsLeast`. */
export function keys(values: readonly Expression[], nullsLeast: boolean, site: MeaningSite): readonly Expression[] {
  const marksNulls = nullsLeast && values.some(({ type }) => hasPart(type, ({ nullable }) => nullable));
  return values.map((value) => keyOf(value, marksNulls, site));
}

function keyOf(input: Expression, marksNulls: boolean, site: MeaningSite): Expression {
  const { type } = input;
  if (isFloat(type)) return call('float_order', [input], { options: SIGNED_ZEROS });
  if (!marksNulls && !hasPart(type, isFloat)) return input;
  const ofPart = (part: Expression): Expression => partKey(part, marksNulls, site);
  if (type.kind === 'map') return keyOf(call('map_entries', [input]), marksNulls, site);
  if (type.kind === 'list') return overElements('transform', input, site, ofPart);
  if (type.kind !== 'struct') return input;
  return unlessNull(input, makeStruct(type.fields.map((_, i) => ofPart(structField(input, i)))));
}

function partKey(part: Expression, marksNulls: boolean, site: MeaningSite): Expression {
  const key = keyOf(part, marksNulls, site);
  return marksNulls ? makeStruct([call('is_not_null', [part]), key]) : key;
}

function hasPart(type: DataType, test: (part: DataType) => boolean): boolean {
  return childTypes(type).some((part) => test(part) || hasPart(part, test));
}

// The functions that look through lists of lists, whose depth the types tell.
import { attempt, conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { isFloat, type ListType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { listElement, makeList } from '../../../../kernels/nested.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import type { MeaningSite } from '../../dialect/profile.js';
import { depthOf } from './nested-arguments.js';
import { integer, nullWhere, overElements, unlessNull } from './nested-parts.js';

/** The elements at the greatest depth. */
export function leaves(list: Expression): Expression {
  return depthOf(list.type) > 1 ? leaves(call('flatten', [list])) : list;
}

/** The length of a list, of its first element, and so on down. */
function lengths(list: Expression): Expression[] {
  const length = call('cardinality', [list]);
  if (depthOf(list.type) === 1) return [length];
  return [length, ...lengths(listElement(list, integer(0))).map((inner) => call('coalesce', [inner, integer(0)]))];
}

export function lengthAt([list, dimension]: readonly Expression[]): Expression {
  if (!dimension) return call('cardinality', [list]);
  const branches = lengths(list).map((then, i) => ({ when: call('equal', [dimension, integer(i + 1)]), then }));
  return unlessNull(list, conditional(branches, literal(null, I64)));
}

export function dimensions([list]: readonly Expression[]): Expression {
  const all = lengths(list);
  return nullWhere(call('is_not_true', [call('gt', [all[0], integer(0)])]), makeList(all));
}

export function dimensionCount([list]: readonly Expression[]): Expression {
  return unlessNull(list, integer(depthOf(list.type)));
}

/** A null list inside the list counts as one null. Floats print unlike in a cast. */
export function joinedLeaves([list, ...texts]: readonly Expression[], site: MeaningSite, place: string): Expression {
  const { element } = list.type as ListType;
  if (element.kind === 'list') {
    const oneNull = literal([null], { ...element, element: { ...element.element, nullable: true }, nullable: false });
    const filled = overElements('transform', list, site, (inner) => call('coalesce', [inner, oneNull]));
    return joinedLeaves([call('flatten', [filled]), ...texts], site, place);
  }
  const print = (x: Expression): Expression =>
    isFloat(element) ? call('positional_text', [x]) : attempt(site.cast(x, STRING, place));
  const words = element.kind === 'string' ? list : overElements('transform', list, site, print);
  return call('array_to_string', [words, ...texts], { place });
}

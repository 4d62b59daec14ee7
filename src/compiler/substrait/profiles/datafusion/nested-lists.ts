import { conditional, type Expression, FALSE, literal, or, TRUE } from '../../../../ir/expressions.js';
import type { DataType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { listElement } from '../../../../kernels/nested.js';
import { FP64 } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Meaning, Meanings, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { coerced, depthOf, statedElement } from './nested-arguments.js';
import { keys, SIGNED_ZEROS, sortedList } from './nested-order.js';
import { integer, nullWhere, overElements } from './nested-parts.js';
import { dimensionCount, dimensions, joinedLeaves, leaves, lengthAt } from './nested-shapes.js';

/** `own` calls the meaning's function, with its options. */
interface Site extends MeaningSite {
  readonly invocation: Invocation;
  readonly own: (...args: readonly Expression[]) => Expression;
}

type Build = (args: readonly Expression[], site: Site) => Expression;
type Options = Invocation['options'];

const plain: Build = (args, { own }) => own(...args);

const MATCHING_NULLS = { nulls: ['MATCH'] };
const SKIPPING_NULLS = { null_lists: ['SKIP'] };

/** `roles` are those of `coerced`. `elementOf` gives the type of the elements, where the call shows it. */
function meaning(
  name: string,
  roles: string,
  build = plain,
  options: Options = {},
  elementOf?: (invocation: Invocation) => DataType | undefined,
): Meaning {
  return {
    name,
    options,
    adapt(invocation, site) {
      const { args, options, place, declared } = invocation;
      if (args.length < roles.replace(/[it]/g, '').length) return undefined;
      const own: Site['own'] = (...operands) => call(name, operands, { options, place });
      const result = build(coerced(invocation, site, roles, elementOf?.(invocation)), { ...site, invocation, own });
      // Lengths and positions are unsigned.
      const isCount = declared && (declared.kind === 'list' ? declared.element : declared).kind === 'u64';
      return isCount ? cast(result, declared, place) : result;
    },
  };
}

/** It gives a list of the elements that it takes. */
function editing(name: string, roles: string, build = plain, options: Options = {}): Meaning {
  return meaning(name, roles, build, options, statedElement);
}

/** It takes any numbers as floats. */
function ofFloats(name: string, roles = 'l', build = plain): Meaning {
  return meaning(name, roles, build, {}, () => FP64);
}

const once: Build = (args, { own }) => own(...args, integer(1));

const element: Build = ([list, position], { own, invocation: { limits, place } }) => {
  const known = constantValue(position, limits) as bigint | null | undefined;
  return known
    ? listElement(list, literal(known > 0n ? known - 1n : known, position.type), place)
    : own(list, position);
};

const slice: Build = (args, { own, invocation }) =>
  own(...(args.length === 4 && constantValue(args[3], invocation.limits) === 1n ? args.slice(0, 3) : args));

/** DataFusion turns the search of a list that is written out into IN, for which a null might be any value. */
const contains: Build = (args, { own, invocation }) => {
  const [written] = invocation.args;
  if (isEmpty(written, invocation)) return FALSE;
  const isListed = written.kind === 'call' && written.fn.name === 'make_list';
  if (!isListed && constantValue(written, invocation.limits) === undefined) return own(...args);
  return call('list_contains', args, { options: { nulls: ['UNKNOWN'] }, place: invocation.place });
};

/** An empty constant among the arguments from `first` on gives `ifEmpty`, even where the other list is null. */
function overlap(first: number, ifEmpty: Expression): Build {
  return (args, site) =>
    args.slice(first).some((arg) => isEmpty(arg, site.invocation)) ? ifEmpty : site.own(...keys(args, false, site));
}

/** Among lists, a null that is sought stands for the empty one. */
function seeking(build = plain): Build {
  return ([list, wanted, ...rest], site) => {
    const sought = wanted.type.kind === 'list' ? call('coalesce', [wanted, literal([], wanted.type)]) : wanted;
    return build([list, sought, ...rest], site);
  };
}

function isEmpty(list: Expression, { limits }: Invocation): boolean {
  const value = constantValue(list, limits);
  return Array.isArray(value) && value.length === 0;
}

const union: Build = (args, { own }) => own(call('list_concat', args, { options: { null_lists: ['NULL'] } }));

/** The longer list gives the order. */
const intersection: Build = ([a, b], { own }) => {
  const when = call('lt', [call('cardinality', [a]), call('cardinality', [b])]);
  return conditional([{ when, then: own(b, a) }], own(a, b));
};

/** DataFusion passes over a null field as it compares two structs, which is no order. */
const extreme: Build = ([list], { own, invocation: { written, place } }) => {
  const element = list.type.kind === 'list' ? list.type.element : undefined;
  if (element?.kind !== 'struct' || !element.fields.some(({ type }) => type.nullable)) return own(list);
  throw unsupported(`${written} of structs whose fields may be null`, place);
};

const compact: Build = ([list], site) => overElements('filter', list, site, (x) => call('is_not_null', [x]));

/** A null element gives null before the lengths are compared. */
const distance: Build = (args, { own }) => {
  const hasNull = (list: Expression): Expression =>
    call('is_not_null', [call('list_position', [list, literal(null, FP64)])]);
  return nullWhere(or(args.map(hasNull)), own(...args));
};

export const LIST_FUNCTIONS: Meanings = {
  'array_element array_extract list_element list_extract': meaning('list_extract', 'li', element),
  'array_slice list_slice': meaning('list_slice', 'li', slice),
  'array_pop_front list_pop_front': meaning('list_slice', 'l', ([list], { own }) => own(list, integer(2), integer(-1))),
  'array_pop_back list_pop_back': meaning('list_slice', 'l', ([list], { own }) => own(list, integer(1), integer(-2))),
  'array_reverse list_reverse': meaning('list_reverse', 'l'),
  'array_sort list_sort': { name: 'sort', adapt: sortedList },

  'array_length list_length': meaning('cardinality', 'li', lengthAt),
  cardinality: meaning('cardinality', 'l', ([input], { own }) => own(leaves(input))),
  'empty array_empty list_empty': meaning('cardinality', 'l', (args, { own }) =>
    call('equal', [own(...args), integer(0)]),
  ),
  'array_dims list_dims': meaning('cardinality', 'l', dimensions),
  'array_ndims list_ndims': meaning('cardinality', 'l', dimensionCount),

  'array_has array_contains list_has list_contains': meaning('list_contains', 'le', contains, SIGNED_ZEROS),
  'array_position array_indexof list_position list_indexof': meaning('list_position', 'lei', seeking(), SIGNED_ZEROS),
  'array_positions list_positions': meaning('list_positions', 'le', seeking(), SIGNED_ZEROS),
  'array_has_all list_has_all': meaning('list_has_all', 'l', overlap(1, TRUE), MATCHING_NULLS),
  'array_has_any list_has_any arrays_overlap': meaning('list_has_any', 'l', overlap(0, FALSE), MATCHING_NULLS),

  'array_append array_push_back list_append list_push_back': editing('list_append', 'le'),
  'array_prepend array_push_front list_prepend list_push_front': editing('list_prepend', 'el'),
  'array_concat array_cat list_concat list_cat': editing('list_concat', 'l', plain, SKIPPING_NULLS),
  'array_repeat list_repeat': editing('list_repeat', 'ei'),
  'array_resize list_resize': editing('list_resize', 'lie'),
  'array_remove list_remove': editing('list_remove', 'le', once, SIGNED_ZEROS),
  'array_remove_n list_remove_n array_remove_all list_remove_all': editing('list_remove', 'lei', plain, SIGNED_ZEROS),
  'array_replace list_replace': editing('list_replace', 'le', seeking(once), SIGNED_ZEROS),
  'array_replace_n list_replace_n array_replace_all list_replace_all': editing(
    'list_replace',
    'leei',
    seeking(),
    SIGNED_ZEROS,
  ),
  'array_compact list_compact': meaning('filter', 'l', compact),
  flatten: meaning('flatten', 'l', ([list], { own }) => (depthOf(list.type) === 1 ? list : own(list))),
  'array_to_string array_join list_to_string list_join': meaning('array_to_string', 'lt', (args, site) =>
    joinedLeaves(args, site, site.invocation.place),
  ),

  'array_distinct list_distinct': editing('list_distinct', 'l', plain, MATCHING_NULLS),
  'array_union list_union': editing('list_distinct', 'l', union, MATCHING_NULLS),
  'array_intersect list_intersect': editing('list_intersect', 'l', intersection, MATCHING_NULLS),
  'array_except list_except': editing('list_except', 'l', plain, MATCHING_NULLS),

  array_min: meaning('list_min', 'l', extreme, SIGNED_ZEROS),
  'array_max list_max': meaning('list_max', 'l', extreme, SIGNED_ZEROS),
  'array_any_value list_any_value': meaning('list_any_value', 'l'),
  'array_sum list_sum': ofFloats('list_sum'),
  'array_avg list_avg': ofFloats('list_avg'),
  'array_product list_product': ofFloats('list_product'),
  'array_add list_add': ofFloats('list_add'),
  'array_subtract list_subtract': ofFloats('list_subtract'),
  'array_scale list_scale': ofFloats('list_scale', 'le'),
  'array_normalize list_normalize': ofFloats('list_normalize'),
  'array_distance list_distance': ofFloats('list_distance', 'l', distance),
  'inner_product dot_product': ofFloats('list_inner_product'),
  cosine_distance: ofFloats('list_cosine_distance'),
};

import { type Expression, literal } from '../../../../ir/expressions.js';
import { sameType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { listElement, makeList, makeStruct, structField } from '../../../../kernels/nested.js';
import { constantValue } from '../../../lower/constant-value.js';
import { followSteps } from '../../dialect/get-field.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';
import { UNTYPED_NULL } from '../../dialect/untyped-null.js';
import { invalid, unsupported } from '../../plan-errors.js';
import { coerced, converted, isBlank, retyped, statedElement } from './nested-arguments.js';
import { LIST_FUNCTIONS } from './nested-lists.js';
import { integer, listOf } from './nested-parts.js';
import { series } from './nested-series.js';

const newList: Adapt = (invocation, site) => {
  const stated = statedElement(invocation);
  const elements = coerced(invocation, site, 'e', stated);
  if (!elements.every(isBlank)) return makeList(elements);
  const type = stated ?? elements.at(0)?.type ?? UNTYPED_NULL.type;
  return literal(
    elements.map(({ value }) => value),
    listOf(type),
  );
};

function newStruct(fields: readonly Expression[], names: readonly string[], { declared }: Invocation): Expression {
  const stated = declared?.kind === 'struct' ? declared.fields : [];
  return makeStruct(
    fields.map((field, i) => (stated[i] && retyped(field, stated[i].type)) ?? field),
    names,
  );
}

const numberedStruct: Adapt = (invocation) =>
  newStruct(
    invocation.args,
    invocation.args.map((_, i) => `c${i}`),
    invocation,
  );

const namedStruct: Adapt = (invocation) => {
  const { args, limits, place } = invocation;
  const [labels, fields] = [0, 1].map((side) => args.filter((_, i) => i % 2 === side));
  const names = labels.map((label) => constantValue(label, limits));
  if (names.length === fields.length && names.every((name) => typeof name === 'string')) {
    return newStruct(fields, names, invocation);
  }
  throw invalid('wrong arguments for named_struct', place, undefined, 'constant names and values in turn');
};

/** A constant struct is written without its names. Then only the declared type can tell the field. */
const field: Adapt = (invocation) => {
  const { args, declared, place } = invocation;
  if (args.length < 2) throw invalid('wrong arguments for get_field', place, undefined, 'a value and a name');
  const { type } = args[0];
  if (type.kind !== 'struct' || type.fields.some(({ name }) => name !== '')) return followSteps(invocation);
  const fitting = type.fields.flatMap((each, i) => (declared && sameType(each.type, declared) ? [i] : []));
  if (args.length === 2 && fitting.length === 1) return structField(args[0], fitting[0]);
  throw unsupported('a field of a struct whose names the plan leaves out', place);
};

/** Each argument is a list of its own type. */
const separateLists: Adapt = (invocation, site) => ({
  args: invocation.args.flatMap((arg) => coerced({ ...invocation, args: [arg] }, site, 'l')),
  declared: undefined,
});

const ofMap: Adapt = ({ args: [map], declared }) =>
  isBlank(map) ? literal(null, declared ?? UNTYPED_NULL.type) : { declared: undefined };

/** A key that the map lacks gives a list of one null, and so does a null map. */
const listedValue: Adapt = ({ args, name, place }, site) => {
  const [map, key] = args;
  if (args.length !== 2 || map.type.kind !== 'map') return undefined;
  const found = call(name, [map, converted(key, map.type.key, place, site)], { place });
  return makeList([listElement(found, integer(0))]);
};

export const NESTED_FUNCTIONS: Meanings = {
  ...LIST_FUNCTIONS,
  'make_array make_list': { name: 'make_list', adapt: newList },
  'arrays_zip list_zip': { name: 'list_zip', options: { null_lists: ['SKIP'] }, adapt: separateLists },
  range: { name: 'range', adapt: series },
  generate_series: { name: 'generate_series', adapt: series },

  'struct row': { name: 'make_struct', adapt: numberedStruct },
  named_struct: { name: 'make_struct', adapt: namedStruct },
  get_field: { name: 'struct_field', adapt: field },

  map: { name: 'map', adapt: separateLists },
  map_keys: { name: 'map_keys', adapt: ofMap },
  map_values: { name: 'map_values', adapt: ofMap },
  map_entries: { name: 'map_entries', adapt: ofMap },
  'map_extract element_at': { name: 'map_extract', adapt: listedValue },

  'array_transform list_transform': 'transform',
  'array_filter list_filter': 'filter',
  'array_any_match list_any_match': 'any_match',
  'array_first list_first': { name: 'filter', adapt: ({ args: [matches] }) => listElement(matches, integer(0)) },
};

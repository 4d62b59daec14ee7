import type { ScalarFunction } from '../../ir/functions.js';
import { compareValues, type Value } from '../../ir/values.js';

type Parts = readonly Value[];

export const makeStructFunction = internal('make_struct', () => (args) => [...args], true);

export const makeListFunction = internal('make_list', () => (args) => [...args], true);

/** Its arguments are keys and values in turn. */
export const makeMapFunction = internal(
  'make_map',
  () => (args) => Array.from({ length: args.length / 2 }, (_, i) => args.slice(2 * i, 2 * i + 2)),
  true,
);

/** The option `index` is the field's position. */
export const structFieldFunction = internal('struct_field', ({ options }) => {
  const index = Number(options.index);
  return ([struct]) => (struct as Parts)[index];
});

/** Offsets count from 0, or back from the end if negative. One outside the list gives null. */
export const listElementFunction = internal(
  'list_element',
  () =>
    ([list, offset]) =>
      (list as Parts).at(Number(offset)) ?? null,
);

/** The value of the first entry with the key, or null. */
export const mapValueFunction = internal(
  'map_value',
  () =>
    ([map, key]) =>
      (map as readonly Parts[]).find(([own]) => compareValues(own, key) === 0)?.[1] ?? null,
);

/** They have no overloads, so no plan can call them by name. */
export const nestedValueFunctions: readonly ScalarFunction[] = [
  makeStructFunction,
  makeListFunction,
  makeMapFunction,
  structFieldFunction,
  listElementFunction,
  mapValueFunction,
];

function internal(name: string, implement: ScalarFunction['implement'], acceptsNull = false): ScalarFunction {
  return { name, id: `nested:${name}`, acceptsNull, canFail: () => false, implement };
}

import { MillraceError } from '../../ir/errors.js';
import type { ScalarFunction } from '../../ir/functions.js';
import { compareValues, type Value } from '../../ir/values.js';
import { type Mask, masker } from '../mask.js';

type Parts = readonly Value[];

export const makeStructFunction = internal('make_struct', () => (args) => [...args], { acceptsNull: true });

export const makeListFunction = internal('make_list', () => (args) => [...args], { acceptsNull: true });

/** Its arguments are keys and values in turn. */
export const makeMapFunction = internal('make_map', () => entriesOf, {
  acceptsNull: true,
  canFail: ({ args }) => args.some(({ nullable }, i) => nullable && i % 2 === 0),
});

/** The option `index` is the field's position. */
export const structFieldFunction = internal('struct_field', ({ options }) => {
  const index = Number(options.index);
  return ([struct]) => (struct as Parts)[index];
});

export const listElementFunction = internal('list_element', () => elementAt);

export const mapValueFunction = internal('map_value', () => valueUnder);

/** The option `mask` is a `Mask` as JSON. */
export const maskFunction = internal('mask', ({ args: [type], options }) => {
  const apply = masker(JSON.parse(options.mask) as Mask, type);
  return ([value]) => apply(value);
});

/** They have no overloads, so no plan can call them by name. */
export const nestedValueFunctions: readonly ScalarFunction[] = [
  makeStructFunction,
  makeListFunction,
  makeMapFunction,
  structFieldFunction,
  listElementFunction,
  mapValueFunction,
  maskFunction,
];

function internal(
  name: string,
  implement: ScalarFunction['implement'],
  rest?: Partial<ScalarFunction>,
): ScalarFunction {
  return { name, id: `nested:${name}`, canFail: () => false, implement, ...rest };
}

function entriesOf(args: Parts): Value {
  return Array.from({ length: args.length / 2 }, (_, i) => {
    if (args[2 * i] === null) throw new MillraceError('execution', 'a map cannot have a null key');
    return args.slice(2 * i, 2 * i + 2);
  });
}

function elementAt([list, offset]: Parts): Value {
  return (list as Parts).at(Number(offset)) ?? null;
}

function valueUnder([map, key]: Parts): Value {
  return (map as readonly Parts[]).find(([own]) => compareValues(own, key) === 0)?.[1] ?? null;
}

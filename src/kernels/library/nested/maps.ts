import { MillraceError } from '../../../ir/errors.js';
import { type DataType, type MapType, type StructType, withNullable } from '../../../ir/types.js';
import { compareValues, type Value } from '../../../ir/values.js';
import { commonType } from '../../../values/common-type.js';
import { type CallShape, type ScalarOverload, total, type Typing } from '../../define.js';
import { anyType, BOOL, I64 } from '../../parameters.js';
import { elementType, type List, list, listAs, listOf, map } from './parameters.js';
import { distinct } from './sets.js';

type Entries = readonly List[];

const pairs = listAs('list of pairs', (type) => type.kind === 'struct' && type.fields.length === 2);

const withKey: Typing['unify'] = ([first, wanted]) => {
  const { key: own, value } = first as MapType;
  const key = commonType([own, wanted]);
  return key && [{ kind: 'map', key: withNullable(key, own.nullable), value, nullable: false }, key];
};

const listOfPart =
  (part: (type: MapType) => DataType) =>
  ({ args }: CallShape): DataType =>
    listOf(part(args[0] as MapType));

export const MAP_FUNCTIONS: readonly ScalarOverload[] = [
  total('map', [list, list], ({ args }) => mapOf(args.map(elementType)), zipped, {
    summary: 'A map from a list of distinct keys and a list of as many values.',
    canFail: true,
  }),
  total(
    'map_from_entries',
    [pairs],
    ({ args }) => mapOf((elementType(args[0]) as StructType).fields.map(({ type }) => type)),
    checked,
    { summary: 'A map from a list of structs, each a distinct key and its value.', canFail: true },
  ),
  total('map_entries', [map], listOfPart(entryType), (entries: Entries) => entries, {
    summary: 'The entries of a map, as structs of `key` and `value`.',
  }),
  total(
    'map_keys',
    [map],
    listOfPart(({ key }) => key),
    (entries: Entries) => entries.map(([key]) => key),
    {
      summary: 'The keys of a map.',
    },
  ),
  total(
    'map_values',
    [map],
    listOfPart(({ value }) => value),
    (entries: Entries) => entries.map(([, x]) => x),
    {
      summary: 'The values of a map.',
    },
  ),
  total(
    'map_extract',
    [map, anyType],
    listOfPart(({ value }) => value),
    valuesUnder,
    {
      summary: 'A list of the value of a key in a map, which is empty if the map lacks the key.',
      unify: withKey,
    },
  ),
  total('map_contains', [map, anyType], BOOL, (entries: Entries, key: Value) => valuesUnder(entries, key).length > 0, {
    summary: 'Whether a map has a key.',
    unify: withKey,
  }),
  total('cardinality', [map], I64, (entries: Entries) => BigInt(entries.length), {
    variant: 'map',
    summary: 'The number of entries in a map.',
  }),
];

function mapOf([key, value]: readonly DataType[]): DataType {
  return { kind: 'map', key: withNullable(key, false), value, nullable: false };
}

function entryType({ key, value }: MapType): DataType {
  return {
    kind: 'struct',
    fields: Object.entries({ key, value }).map(([name, type]) => ({ name, type })),
    nullable: false,
  };
}

function valuesUnder(entries: Entries, wanted: Value): List {
  return entries.find(([key]) => compareValues(key, wanted) === 0)?.slice(1) ?? [];
}

function zipped(keys: List, values: List): Value {
  if (keys.length === values.length) return checked(keys.map((key, i) => [key, values[i]]));
  throw new MillraceError('execution', `a map cannot have ${keys.length} keys and ${values.length} values`);
}

function checked(entries: readonly (List | null)[]): Value {
  const keys = entries.map((entry) => entry && entry[0]);
  if (keys.includes(null)) throw new MillraceError('execution', 'a map cannot have a null key');
  if (distinct(keys).length < keys.length) throw new MillraceError('execution', 'a map cannot have a key twice');
  return entries;
}

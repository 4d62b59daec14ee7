import { type DescField, fromJson, type JsonValue } from '@bufbuild/protobuf';
import { nestedTypes } from '@bufbuild/protobuf/reflect';
import { expect, it } from 'vitest';
import { scalarFromJson } from '../../../src/compiler/substrait/wire/json-scalars.js';
import { getField } from '../../../src/compiler/substrait/wire/message-fields.js';
import { file_substrait_extended_expression } from '../../../src/gen/substrait/extended_expression_pb.js';

const files = new Set([file_substrait_extended_expression]);
for (const file of files) for (const dependency of file.dependencies) files.add(dependency);
const FIELDS = [...files]
  .flatMap((file) => [...nestedTypes(file)].flatMap((type) => (type.kind === 'message' ? type.fields : [])))
  .filter(({ message, parent }) => !message && parent.typeName.startsWith('substrait.'));

const NUMBERS = [
  0,
  -0,
  1,
  -1,
  1.5,
  2 ** 31,
  -(2 ** 31),
  -(2 ** 31) - 1,
  2 ** 32,
  3.4e38,
  3.5e38,
  NaN,
  Infinity,
  -Infinity,
];
const LONGS = [2n ** 63n - 1n, 2n ** 63n, -(2n ** 63n), -(2n ** 63n) - 1n, 2n ** 64n - 1n, 2n ** 64n].map(String);
const TEXTS = [
  '',
  ' ',
  ' 1',
  '1e3',
  '1e999',
  '0x10',
  '+Infinity',
  'true',
  'AQI=',
  'A',
  '-_8',
  '\u{1F33E}',
  '\uD83C',
  '!',
];
const VALUES = [...NUMBERS, ...NUMBERS.map(String), ...LONGS, ...TEXTS, true, false, {}, [], [1], Uint8Array.of(1)];

function outcome(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return 'refused';
  }
}

function byLibrary(field: DescField, json: unknown): unknown {
  const isList = field.fieldKind === 'list';
  const value = getField(fromJson(field.parent, { [field.name]: isList ? [json] : json } as JsonValue), field);
  return isList ? (value as unknown[])[0] : value;
}

it('reads every scalar field of Substrait as protobuf-es does', () => {
  expect(FIELDS.length).toBeGreaterThan(100);
  for (const field of FIELDS) {
    const values = [...VALUES, ...(field.enum?.values.map(({ name }) => name) ?? [])];
    const by = (read: typeof byLibrary) => values.map((json) => [json, outcome(() => read(field, json))]);
    expect(by(scalarFromJson), String(field)).toEqual(by(byLibrary));
  }
});

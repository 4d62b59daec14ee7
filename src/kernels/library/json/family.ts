import { type DataType, isInteger, isText } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { BOOL, I64, matching, STRING, text } from '../../parameters.js';
import { JsonDocument } from './document.js';
import { follow, parsePath, type Step } from './path.js';

/** An integer is the index of an element. */
const path = matching('text or integer', (type) => isText(type) || isInteger(type));

const TEXTS: DataType = { kind: 'list', element: STRING, nullable: false };
const UNQUOTABLE = ['NULL', 'ARRAY', 'OBJECT'];

export const JSON_FUNCTIONS: readonly ScalarOverload[] = [
  total('json_valid', [text], BOOL, (input: string) => JsonDocument.parse(input) !== undefined, {
    summary: 'Whether a text is JSON, which may have trailing commas, `NaN` and `Infinity`.',
  }),
  total('json', [text], STRING, (input: string) => JsonDocument.of(input).textOf(0), {
    summary: 'JSON in its shortest form.',
    canFail: true,
  }),
  atPath('json_extract', STRING, 'The JSON at a path in JSON, or null.', (json, value) => json.textOf(value)),
  atPath(
    'json_extract_string',
    STRING,
    "As `json_extract`, but a string loses its quotes and JSON's null is null.",
    (json, value) => {
      const type = json.typeOf(value);
      return type === 'NULL' ? null : type === 'VARCHAR' ? json.stringAt(value) : json.textOf(value);
    },
  ),
  atPath(
    'json_value',
    STRING,
    'As `json_extract`, but null unless it is a string, a number or a boolean.',
    (json, value) => (UNQUOTABLE.includes(json.typeOf(value)) ? null : json.textOf(value)),
  ),
  atPath('json_exists', BOOL, 'Whether a path in JSON leads to a value.', () => true, { missing: false }),
  atPath(
    'json_type',
    STRING,
    'The SQL type of JSON, or of the value at a path in it.',
    (json, value) => json.typeOf(value),
    {
      optional: 1,
    },
  ),
  atPath(
    'json_array_length',
    I64,
    'The length of a JSON array, or of that at a path, and 0 for any other value.',
    (json, value) => BigInt(json.elementsOf(value).length),
    { optional: 1 },
  ),
  atPath(
    'json_keys',
    TEXTS,
    'The keys of a JSON object, or of that at a path, and none for any other value.',
    (json, value) => json.membersOf(value).map(([key]) => key),
    { optional: 1 },
  ),
];

function atPath(
  name: string,
  returns: DataType,
  summary: string,
  body: (json: JsonDocument, value: number) => Value,
  { optional = 0, missing = null }: { readonly optional?: number; readonly missing?: Value } = {},
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: [text, path],
    optional,
    constantArguments: [1],
    returns,
    nullable: ({ args }) => (args.length > 1 && missing === null) || args.some(({ nullable }) => nullable),
    canFail: true,
    implement: () => {
      let last: { path: Value; steps: readonly Step[] } | undefined;
      return ([input, path = '']) => {
        if (last?.path !== path)
          last = { path, steps: typeof path === 'string' ? parsePath(path) : [{ index: Number(path) }] };
        const json = JsonDocument.of(input as string);
        const value = follow(json, last.steps);
        return value === undefined ? missing : body(json, value);
      };
    },
  });
}

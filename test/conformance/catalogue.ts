// Reads Substrait's function catalogue, and writes a call for each of its signatures.
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import * as p from '../support/plans.js';
import { sharedPath } from '../support/shared.js';

interface Argument {
  name?: string;
  value?: string;
  options?: string[];
}

interface Implementation {
  args?: Argument[];
  options?: Record<string, { values: string[] }>;
  variadic?: { min?: number };
  return: string;
}

export interface Signature extends Implementation {
  urn: string;
  kind: 'scalar' | 'aggregate' | 'window';
  name: string;
  /** The compound name, such as `add:i32_i32`. */
  id: string;
  args: Argument[];
}

/** Values for type parameters: small ones, and ones that take decimal results beyond 38 digits. */
export const PARAMETER_SETS = [
  { P: 6, S: 2, P1: 10, S1: 2, P2: 5, S2: 1, L1: 7, L2: 5, L3: 3 },
  { P: 9, S: 9, P1: 38, S1: 10, P2: 30, S2: 12, L1: 1, L2: 20, L3: 9 },
];
type Parameters = Record<string, number>;

const UNSIGNED = ['u8', 'u16', 'u32', 'u64'];
const SHORT_NAMES: Record<string, string> = {
  boolean: 'bool',
  string: 'str',
  varchar: 'vchar',
  fixedchar: 'fchar',
  decimal: 'dec',
  interval_year: 'iyear',
  interval_day: 'iday',
  precision_time: 'pt',
  precision_timestamp: 'pts',
  precision_timestamp_tz: 'ptstz',
  any1: 'any',
};

export function readCatalogue(): Signature[] {
  const folder = sharedPath('substrait', 'extensions');
  const files = readdirSync(folder).filter((file) => !file.includes('geometry'));
  return files.flatMap((file) => {
    const extension = parse(readFileSync(`${folder}/${file}`, 'utf8'));
    return (['scalar', 'aggregate', 'window'] as const).flatMap((kind) => {
      const functions: { name: string; impls: Implementation[] }[] = extension[`${kind}_functions`] ?? [];
      return functions.flatMap(({ name, impls }) =>
        impls.map(({ args = [], ...rest }) => {
          const id = `${name}:${args.map(shortName).join('_')}`;
          return { ...rest, urn: extension.urn, kind, name, id, args };
        }),
      );
    });
  });
}

function shortName({ value = 'req' }: Argument) {
  const kind = value.toLowerCase().replace(/[?<].*/, '');
  return SHORT_NAMES[kind] ?? kind;
}

/** A type of the catalogue in the notation of `formatType`, without nullability. */
function instantiate(pattern: string, parameters: Parameters) {
  const byName = new Map(Object.entries(parameters).map(([name, value]) => [name.toLowerCase(), value]));
  return pattern
    .toLowerCase()
    .replace(/\?|\s|u!|precision_(?=time)/g, '')
    .replace(
      /\w+/g,
      (word) => `${byName.get(word) ?? { boolean: 'bool', any: 'i32', any1: 'i32', any2: 'i64' }[word] ?? word}`,
    );
}

/** The value of each argument that a return type reads with `integer_parameter`. */
const INTEGER_PARAMETER = 3;

/** Runs the catalogue's derivation. Its assignments are valid JavaScript. */
export function returnType(signature: Signature, parameters: Parameters) {
  const lines = signature.return.trim().split('\n');
  const known: Parameters = { ...parameters };
  for (const line of lines.slice(0, -1)) {
    const [, name, formula] = /^\s*(\w+)\s*=(.*)$/.exec(
      line.replace(/integer_parameter\(\w+\)/, `${INTEGER_PARAMETER}`),
    )!;
    const scope = { ...known, min: Math.min, max: Math.max };
    known[name] = new Function(...Object.keys(scope), `return ${formula}`)(...Object.values(scope));
  }
  return instantiate(lines.at(-1)!, known);
}

function typeOf(text: string): p.Json {
  if (!UNSIGNED.includes(text)) return p.type(text.replace(/^\w+/, '$&?'));
  return { userDefined: { typeReference: UNSIGNED.indexOf(text) + 1, nullability: 'NULLABILITY_NULLABLE' } };
}

export interface CallOptions {
  /** Enum arguments by name. The others take their first value. */
  enums?: Record<string, string>;
  options?: Record<string, string>;
  declared?: string;
}

/** A plan that follows the specification, but for an undeclared type. Its only output is the call's result. */
export function planOf(signature: Signature, parameters: Parameters, { enums, options, declared }: CallOptions = {}) {
  const { args, variadic, kind, id, urn } = signature;
  const types: p.Json[] = [];
  const argument = ({ name = '', value, options: choices }: Argument) => {
    if (value === undefined) return String(enums?.[name] ?? choices![0]);
    if (signature.return.includes(`integer_parameter(${name})`)) return p.lit({ [value]: INTEGER_PARAMETER });
    if (!value.startsWith('func')) return p.field(types.push(typeOf(instantiate(value, parameters))) - 1);
    const body = value.includes('boolean') ? p.bool(true) : p.i64(1);
    return { lambda: { parameters: { types: [typeOf('i32')], nullability: 'NULLABILITY_REQUIRED' }, body } };
  };
  const written = [...args, ...(variadic ? args.slice(-1) : [])].map(argument);
  const details = {
    outputType: declared && typeOf(declared),
    options: Object.entries(options ?? {}).map(([name, value]) => ({ name, preference: [String(value)] })),
  };
  const baseSchema = { names: types.map((_, i) => `c${i}`), struct: { types } };
  const input = { read: { baseSchema, virtualTable: {} } };
  const { measure } = p.measure(id, written, details);
  const window = { ...(measure as p.Json), sorts: [p.sortKey(p.i32(1))], boundsType: 'BOUNDS_TYPE_ROWS' };
  const expression = kind === 'window' ? { windowFunction: window } : p.fnWith(id, written, details);
  const rel =
    kind === 'aggregate' ? p.aggregate(input, [], { measure }) : p.emit(p.project(input, expression), types.length);
  const json = p.plan(rel, 'result');
  const unsigned = UNSIGNED.map((name, i) => ({
    extensionType: { extensionUrnReference: 2, typeAnchor: i + 1, name },
  }));
  return {
    ...json,
    extensionUrns: [urn, 'extension:io.substrait:unsigned_integers'].map((urn, i) => ({
      extensionUrnAnchor: i + 1,
      urn,
    })),
    extensions: [...(json.extensions as p.Json[]), ...unsigned],
  };
}

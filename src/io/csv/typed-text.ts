import { isValueError } from '../../ir/errors.js';
import { type DataType, isBinary, isInteger, simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { isWhole, plainNumber } from './number-text.js';

/** Gives undefined for text that is no value of the type. */
export type Parser = (text: string) => Value | undefined;

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|-?Infinity|NaN/g;

/** Reads values as they are written out: flat ones as a cast does, bytes in hexadecimal, and nested ones as JSON. */
export function typedParser(type: DataType): Parser {
  if (type.kind !== 'list' && type.kind !== 'map' && type.kind !== 'struct') return flatParser(type);
  const convert = fromJson(type);
  return (text) => {
    try {
      // Numbers become strings, so that they keep every digit.
      return convert(JSON.parse(text.replace(JSON_TOKEN, (token) => (token[0] === '"' ? token : `"${token}"`))));
    } catch (error) {
      if (error instanceof SyntaxError) return undefined;
      throw error;
    }
  };
}

function flatParser(type: DataType): Parser {
  if (isBinary(type)) {
    return (text) => {
      const bytes = parseBytes(text);
      return 'length' in type && bytes.length !== type.length ? undefined : bytes;
    };
  }
  const cast = converter(simpleType('string'), type);
  const mustBeWhole = isInteger(type);
  return (text) => {
    // A cast would round.
    if (mustBeWhole && !isWhole(plainNumber(text.trim(), '.') ?? '0')) return undefined;
    try {
      return cast(text);
    } catch (error) {
      if (isValueError(error)) return undefined;
      throw error;
    }
  };
}

/** `0x4100`, or text with escapes such as `A\x00`. */
function parseBytes(text: string): Uint8Array {
  if (text.length % 2 === 0 && /^0x[\da-f]*$/i.test(text)) {
    return Uint8Array.from(text.slice(2).match(/../g) ?? [], (pair) => parseInt(pair, 16));
  }
  const encoder = new TextEncoder();
  const parts = text.split(/\\x([\da-f]{2})/i);
  return Uint8Array.from(parts.flatMap((part, i) => (i % 2 ? [parseInt(part, 16)] : [...encoder.encode(part)])));
}

type Converter = (json: unknown) => Value | undefined;

function fromJson(type: DataType): Converter {
  const convert = fromPresentJson(type);
  return (json) => (json !== null && json !== undefined ? convert(json) : type.nullable ? null : undefined);
}

function fromPresentJson(type: DataType): Converter {
  const all = (values: (Value | undefined)[]): Value | undefined =>
    values.includes(undefined) ? undefined : (values as Value[]);
  switch (type.kind) {
    case 'list': {
      const element = fromJson(type.element);
      return (json) => (Array.isArray(json) ? all(json.map(element)) : undefined);
    }
    case 'map': {
      const fields = [
        { name: 'key', type: type.key },
        { name: 'value', type: type.value },
      ];
      const entry = fromJson({ kind: 'struct', fields, nullable: false });
      const entriesOf = (json: object): unknown[] =>
        Array.isArray(json) ? json : Object.entries(json).map(([key, value]) => ({ key, value }));
      return (json) => (typeof json === 'object' ? all(entriesOf(json!).map(entry)) : undefined);
    }
    case 'struct': {
      const members = type.fields.map((field) => fromJson(field.type));
      const names = type.fields.map(({ name }) => name);
      const isByPosition = names.includes('') || new Set(names).size < names.length;
      return (json) => {
        if (typeof json !== 'object' || Array.isArray(json)) return undefined;
        const given = new Map(Object.entries(json!));
        const values = isByPosition ? [...given.values()] : names.map((name) => given.get(name));
        if (isByPosition ? given.size !== names.length : [...given.keys()].some((key) => !names.includes(key))) {
          return undefined;
        }
        return all(members.map((member, i) => member(values[i])));
      };
    }
    default: {
      const parse = flatParser(type);
      return (json) => (typeof json === 'object' ? undefined : parse(String(json)));
    }
  }
}

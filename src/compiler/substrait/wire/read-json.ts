import {
  create,
  createRegistry,
  type DescField,
  type DescMessage,
  fromJson,
  type JsonValue,
  mergeFromJson,
  type Message,
  type MessageShape,
  ScalarType,
} from '@bufbuild/protobuf';
import { base64Decode } from '@bufbuild/protobuf/wire';
import { AnySchema } from '@bufbuild/protobuf/wkt';
import { ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { PAYLOAD_TYPES } from '../dialect/arrow-types.js';
import { invalid } from '../plan-errors.js';
import { noteEnumName, OPTIMIZATION, refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from './changed-fields.js';
import { addField, chosenSibling, fieldsOf, placeOf } from './message-fields.js';
import { opaqueAny } from './opaque-any.js';

type JsonObject = Readonly<Record<string, unknown>>;

/** The payloads of an Any that the binder reads. */
const PAYLOADS = createRegistry(...PAYLOAD_TYPES);

/**
 * Reads protobuf JSON. The library converts the scalars. The walk is ours so that a fault has a place, older shapes
 * of a field are read, and an Any of unknown type keeps its URL.
 */
export function readJson<Desc extends DescMessage>(desc: Desc, json: unknown, place = ''): MessageShape<Desc> {
  if (!isObject(json)) throw invalid(`wrong JSON for ${desc.typeName}`, place, describe(json), 'an object');
  const message = create(desc);
  const { byName } = fieldsOf(desc);
  for (const key of Object.keys(json)) {
    const field = byName.get(key);
    const value = json[key];
    if (field === undefined) {
      const known = desc.fields.map(({ jsonName }) => jsonName).join(', ');
      throw invalid(`unknown field in ${desc.typeName}`, place, describe(key), known ? `one of ${known}` : 'no field');
    }
    if (value === null || value === undefined) continue;
    const rival = key !== field.jsonName && Object.hasOwn(json, field.jsonName) ? field.jsonName : undefined;
    const earlier = rival ?? chosenSibling(message, field);
    if (earlier) throw invalid('two fields exclude each other', place, `${earlier} and ${key}`, 'one of them');
    if (field.message === undefined) readScalars(message, field, value, place);
    else {
      for (const item of itemsOf(field, value, place)) {
        addField(message, field, readChild(field, field.message, item, placeOf(place, message, field)));
      }
    }
  }
  return message;
}

function itemsOf(field: DescField, value: unknown, parent: string): readonly unknown[] {
  if (field.fieldKind !== 'list') return [value];
  if (Array.isArray(value)) return value;
  if (field === OPTIMIZATION) return [value];
  throw invalid(`wrong JSON for ${field.jsonName}`, parent, describe(value), 'an array');
}

function readChild(field: DescField, desc: DescMessage, json: unknown, place: string): Message {
  if (typeof json === 'string' || typeof json === 'number') refuseBareTimestamp(field, place);
  if (desc === AnySchema && isObject(json)) return readAny(json, place);
  if (field === VIRTUAL_ROWS && isObject(json) && 'nested' in json) {
    return rowFromExpression(readJson(ExpressionSchema, json, place), place);
  }
  return readJson(desc, json, place);
}

function readAny(json: JsonObject, place: string): Message {
  // Some writers treat an Any as an ordinary message: a URL, and the payload in base64.
  const typeUrl = String(json['@type'] ?? json.typeUrl ?? json.type_url ?? '');
  if (!PAYLOADS.getMessage(typeUrl.slice(typeUrl.lastIndexOf('/') + 1))) return opaqueAny(json, typeUrl, place);
  try {
    if ('@type' in json) return fromJson(AnySchema, json as JsonValue, { registry: PAYLOADS });
    return create(AnySchema, { typeUrl, value: base64Decode(String(json.value ?? '')) });
  } catch {
    throw invalid('wrong JSON for an Any', place, describe(json.value), typeUrl);
  }
}

function readScalars(message: Message, field: DescField, value: unknown, parent: string): void {
  const place = parent === '' ? field.jsonName : `${parent}.${field.jsonName}`;
  const is64Bit = field.scalar === ScalarType.INT64 || field.scalar === ScalarType.UINT64;
  if (is64Bit && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw invalid('a 64-bit integer has lost digits', place, `the number ${describe(value)}`, 'a string of digits');
  }
  try {
    const json = typeof value === 'bigint' ? String(value) : value;
    mergeFromJson(field.parent, message, { [field.name]: json as JsonValue });
    noteEnumName(message, field, json);
  } catch {
    const one = field.enum?.values.map(({ name }) => name).join(' or ') ?? ScalarType[field.scalar!].toLowerCase();
    const expected = field.fieldKind === 'list' ? `an array of ${one}` : one;
    throw invalid(`wrong JSON for ${field.jsonName}`, place, describe(value), expected);
  }
}

function isObject(json: unknown): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

function describe(json: unknown): string {
  if (typeof json === 'object' && json !== null) return Array.isArray(json) ? 'an array' : 'an object';
  return typeof json === 'string' ? JSON.stringify(json.slice(0, 80)) : String(json);
}

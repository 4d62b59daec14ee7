import {
  create,
  type DescField,
  type DescMessage,
  type Message,
  type MessageShape,
  ScalarType,
} from '@bufbuild/protobuf';
import { base64Decode } from '@bufbuild/protobuf/wire';
import { anyPack, AnySchema } from '@bufbuild/protobuf/wkt';
import { ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import type { Steps } from '../../../ir/steps.js';
import { noteEnumName, OPTIMIZATION, refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from '../changed-fields.js';
import { PAYLOAD_TYPES } from '../dialect/arrow-types.js';
import { invalid } from '../plan-errors.js';
import { scalarFromJson } from './json-scalars.js';
import type { MessageCount } from './message-count.js';
import { addField, chosenSibling, fieldsOf, placeOf } from './message-fields.js';
import { opaqueAny } from './opaque-any.js';
import { addPlainScalars } from './plain-scalars.js';

type JsonObject = Readonly<Record<string, unknown>>;

/** A message that is in its parent, and whose fields are yet to be read. */
interface Unread {
  readonly desc: DescMessage;
  readonly message: Message;
  readonly json: unknown;
  readonly place: string;
  readonly depth: number;
}

/**
 * Reads protobuf JSON. The walk is ours so that a fault has a place, older shapes
 * of a field are read, and an Any of unknown type keeps its URL.
 */
export function* readJson<Desc extends DescMessage>(
  desc: Desc,
  json: unknown,
  count: MessageCount,
): Steps<MessageShape<Desc>> {
  const message = create(desc);
  yield* readMessage({ desc, message, json, place: '', depth: 0 }, count);
  return message;
}

/** It keeps its own stack, since a chain of ORs is deeper than JavaScript's. */
function* readMessage(outermost: Unread, count: MessageCount): Steps<void> {
  const pending = [outermost];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { desc, message, json, place } = next;
    if (!isObject(json)) throw invalid(`wrong JSON for ${desc.typeName}`, place, describe(json), 'an object');
    const children: Unread[] = [];
    for (const key of Object.keys(json)) {
      const field = fieldToSet(next, json, key);
      if (field === undefined) continue;
      if (field.message === undefined) {
        readScalars(message, field, json[key], place);
        continue;
      }
      for (const item of itemsOf(field, json[key], place)) {
        const at = placeOf(place, message, field);
        const depth = count.enter(field.message, next.depth, at);
        if (typeof item === 'string' || typeof item === 'number') refuseBareTimestamp(field, at);
        let child: Message;
        if (field.message === AnySchema && isObject(item)) child = readAny(item, at);
        else if (field === VIRTUAL_ROWS && isObject(item) && 'nested' in item)
          child = yield* readOldRow(item, at, depth, count);
        else {
          child = create(field.message);
          children.push({ desc: field.message, message: child, json: item, place: at, depth });
        }
        addField(message, field, child);
        if (count.pauseIsDue()) yield;
      }
    }
    while (children.length > 0) pending.push(children.pop()!);
    if (count.pauseIsDue()) yield;
  }
}

/** Undefined where the value is null. */
function fieldToSet({ desc, message, place }: Unread, json: JsonObject, key: string): DescField | undefined {
  const field = fieldsOf(desc).byName.get(key);
  if (field === undefined) {
    const known = desc.fields.map(({ jsonName }) => jsonName).join(', ');
    throw invalid(`unknown field in ${desc.typeName}`, place, describe(key), known ? `one of ${known}` : 'no field');
  }
  if (json[key] === null || json[key] === undefined) return undefined;
  const rival = key !== field.jsonName && Object.hasOwn(json, field.jsonName) ? field.jsonName : undefined;
  const earlier = rival ?? chosenSibling(message, field);
  if (earlier) throw invalid('two fields exclude each other', place, `${earlier} and ${key}`, 'one of them');
  return field;
}

function itemsOf(field: DescField, value: unknown, parent: string): readonly unknown[] {
  if (field.fieldKind !== 'list') return [value];
  if (Array.isArray(value)) return value;
  if (field === OPTIMIZATION) return [value];
  throw invalid(`wrong JSON for ${field.jsonName}`, parent, describe(value), 'an array');
}

function* readOldRow(json: JsonObject, place: string, depth: number, count: MessageCount): Steps<Message> {
  const message = create(ExpressionSchema);
  yield* readMessage({ desc: ExpressionSchema, message, json, place, depth }, count);
  return rowFromExpression(message, place);
}

function readAny(json: JsonObject, place: string): Message {
  // Some writers treat an Any as an ordinary message: a URL, and the payload in base64.
  const typeUrl = String(json['@type'] ?? json.typeUrl ?? json.type_url ?? '');
  const name = typeUrl.slice(typeUrl.lastIndexOf('/') + 1);
  const wrapper: DescMessage | undefined = PAYLOAD_TYPES.find(({ typeName }) => typeName === name);
  if (!wrapper) return opaqueAny(json, typeUrl, place);
  try {
    if ('@type' in json) return anyPack(wrapper, readWrapper(wrapper, json));
    return create(AnySchema, { typeUrl, value: base64Decode(String(json.value ?? '')) });
  } catch {
    throw invalid('wrong JSON for an Any', place, describe(json.value), typeUrl);
  }
}

/** One of protobuf's messages that wrap a scalar. */
function readWrapper(desc: DescMessage, json: JsonObject): Message {
  const [message, [field]] = [create(desc), desc.fields];
  if (!('value' in json) && Object.keys(json).length > 1) throw new TypeError('a wrapper has no field but its value');
  if ('value' in json && json.value !== null) addField(message, field, scalarFromJson(field, json.value));
  return message;
}

function readScalars(message: Message, field: DescField, value: unknown, parent: string): void {
  if (addPlainScalars(message, field, value)) return;
  const place = parent === '' ? field.jsonName : `${parent}.${field.jsonName}`;
  const is64Bit = field.scalar === ScalarType.INT64 || field.scalar === ScalarType.UINT64;
  if (is64Bit && Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw invalid('a 64-bit integer has lost digits', place, `the number ${describe(value)}`, 'a string of digits');
  }
  try {
    const json = typeof value === 'bigint' ? String(value) : value;
    for (const item of itemsOf(field, json, parent)) addField(message, field, scalarFromJson(field, item));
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

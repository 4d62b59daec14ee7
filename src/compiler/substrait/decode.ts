import { isMessage } from '@bufbuild/protobuf';
import { type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { MillraceError, messageOf } from '../../ir/errors.js';
import { invalid, withinStack } from './plan-errors.js';
import { encodeMessage } from './wire/encode-message.js';
import { jsonTextOf, parseJson } from './wire/json-text.js';
import { readBinary } from './wire/read-binary.js';
import { readJson } from './wire/read-json.js';

/** Protobuf bytes, JSON as text, bytes or a parsed object, or a protobuf-es Plan of any Substrait release. */
export type PlanSource = Uint8Array | string | object | Plan;

const LINE_FEED = 0x0a;

/** Reads a plan without losing any field: what the schema lacks is refused. The result shares nothing mutable. */
export function decodePlan(source: PlanSource): Plan {
  const plan = withinStack(() => read(source));
  if (plan.relations.length === 0) {
    throw invalid('the plan is empty or cut off', '', 'no relations', 'at least one');
  }
  return plan;
}

function read(source: PlanSource): Plan {
  if (typeof source === 'string') return readJson(PlanSchema, parseJson(source));
  if (ArrayBuffer.isView(source)) return readBytes(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (source instanceof ArrayBuffer) return readBytes(new Uint8Array(source));
  if (!isMessage(source)) return readJson(PlanSchema, source);
  if (source.$typeName !== PlanSchema.typeName) {
    throw invalid('the message is not a plan', '', source.$typeName, PlanSchema.typeName);
  }
  return readBinary(PlanSchema, encode(source));
}

function readBytes(bytes: Uint8Array): Plan {
  let json: unknown;
  try {
    const text = jsonTextOf(bytes);
    if (text !== undefined) json = parseJson(text);
  } catch (error) {
    // The tag of field 1 is a line feed, and the length after it can be the code of an opening brace.
    if (bytes[0] !== LINE_FEED) throw error;
    try {
      return readBinary(PlanSchema, bytes);
    } catch (binaryError) {
      throw binaryError instanceof MillraceError && binaryError.code !== 'invalid_plan' ? binaryError : error;
    }
  }
  return json === undefined ? readBinary(PlanSchema, bytes) : readJson(PlanSchema, json);
}

function encode(message: object): Uint8Array {
  try {
    return withinStack(() => encodeMessage(PlanSchema, message));
  } catch (cause) {
    if (cause instanceof MillraceError) throw cause;
    throw new MillraceError('invalid_plan', `the Plan message is malformed: ${messageOf(cause)}`, { cause });
  }
}

import { type DescMessage, isMessage, type MessageShape } from '@bufbuild/protobuf';
import { type ExtendedExpression, ExtendedExpressionSchema } from '../../gen/substrait/extended_expression_pb.js';
import { type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { MillraceError, messageOf } from '../../ir/errors.js';
import { checkLimit, type Limits, underLimits } from '../../ir/limits.js';
import type { Steps } from '../../ir/steps.js';
import { invalid, withinStack } from './plan-errors.js';
import { attachDetached } from './wire/attach-detached.js';
import { encodeMessage } from './wire/encode-message.js';
import { jsonTextOf, parseJson } from './wire/json-text.js';
import { readBinary } from './wire/read-binary.js';
import { readJson } from './wire/read-json.js';

/** Protobuf bytes, JSON as text, bytes or a parsed object, or a protobuf-es Plan of any Substrait release. */
export type PlanSource = Uint8Array | string | object | Plan;

const LINE_FEED = 0x0a;

/** Reads a plan without losing any field: what the schema lacks is refused. The result shares nothing mutable. */
export function decodePlan(source: PlanSource): Plan {
  const plan = withinStack(() => read(PlanSchema, source));
  if (plan.relations.length === 0) {
    throw invalid('the plan is empty or cut off', '', 'no relations', 'at least one');
  }
  plan.relations.forEach((tree, i) => attachDetached(tree, `relations[${i}].`));
  return plan;
}

/** Like `decodePlan`, and from the same kinds of source. */
export function decodeExtendedExpression(source: PlanSource): ExtendedExpression {
  const message = withinStack(() => read(ExtendedExpressionSchema, source));
  if (message.referredExpr.length === 0) {
    throw invalid('the message is empty or cut off', '', 'no expressions', 'at least one');
  }
  attachDetached(message, '');
  return message;
}

/**
 * Like `decodePlan`, in steps. The first step takes all that it needs from bytes, and all of an object of ordinary size,
 * so the caller may change those afterwards.
 */
// eslint-disable-next-line require-yield
export function* planSteps(source: PlanSource, limits: Limits): Steps<Plan> {
  return underLimits(limits, () => decodePlan(source));
}

// eslint-disable-next-line require-yield
export function* extendedExpressionSteps(source: PlanSource, limits: Limits): Steps<ExtendedExpression> {
  return underLimits(limits, () => decodeExtendedExpression(source));
}

function read<Desc extends DescMessage>(desc: Desc, source: PlanSource): MessageShape<Desc> {
  checkLimit('planBytes', sizeOf(source), 'the plan is too large');
  if (typeof source === 'string') return readJson(desc, parseJson(source));
  if (ArrayBuffer.isView(source))
    return readBytes(desc, new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (source instanceof ArrayBuffer) return readBytes(desc, new Uint8Array(source));
  if (!isMessage(source)) return readJson(desc, source);
  if (source.$typeName !== desc.typeName) {
    const noun = desc.typeName === PlanSchema.typeName ? 'a plan' : 'an extended expression';
    throw invalid(`the message is not ${noun}`, '', source.$typeName, desc.typeName);
  }
  return readBinary(desc, encode(desc, source));
}

/** An object has no size of its own, and is held to the count of its messages. */
function sizeOf(source: PlanSource): number {
  if (typeof source === 'string') return source.length;
  return ArrayBuffer.isView(source) || source instanceof ArrayBuffer ? source.byteLength : 0;
}

function readBytes<Desc extends DescMessage>(desc: Desc, bytes: Uint8Array): MessageShape<Desc> {
  let json: unknown;
  try {
    const text = jsonTextOf(bytes);
    if (text !== undefined) json = parseJson(text);
  } catch (error) {
    // The tag of field 1 is a line feed, and the length after it can be the code of an opening brace.
    if (bytes[0] !== LINE_FEED) throw error;
    try {
      return readBinary(desc, bytes);
    } catch (binaryError) {
      throw binaryError instanceof MillraceError && binaryError.code !== 'invalid_plan' ? binaryError : error;
    }
  }
  return json === undefined ? readBinary(desc, bytes) : readJson(desc, json);
}

function encode(desc: DescMessage, message: object): Uint8Array {
  try {
    return withinStack(() => encodeMessage(desc, message));
  } catch (cause) {
    if (cause instanceof MillraceError) throw cause;
    throw new MillraceError('invalid_plan', `the ${desc.name} message is malformed: ${messageOf(cause)}`, { cause });
  }
}

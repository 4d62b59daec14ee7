import { type DescMessage, isMessage, type MessageShape } from '@bufbuild/protobuf';
import { type ExtendedExpression, ExtendedExpressionSchema } from '../../gen/substrait/extended_expression_pb.js';
import { type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { MillraceError } from '../../ir/errors.js';
import { checkLimit, DEFAULT_LIMITS, type Limits, overflowAsLimit } from '../../ir/limits.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import { collectSteps, Pace } from '../bind/pace.js';
import { indexMessages } from './find-messages.js';
import { invalid } from './plan-errors.js';
import { attachDetached } from './wire/attach-detached.js';
import { jsonTextOf, parseJson } from './wire/json-text.js';
import { MessageCount } from './wire/message-count.js';
import { readBinary } from './wire/read-binary.js';
import { readForeign } from './wire/read-foreign.js';
import { readJson } from './wire/read-json.js';

/** Protobuf bytes, JSON as text, bytes or a parsed object, or a protobuf-es Plan of any Substrait release. */
export type PlanSource = Uint8Array | string | object | Plan;

const LINE_FEED = 0x0a;
/** The messages of an object that are read in the first step. */
const FIRST_STEP_MESSAGES = 20_000;

/** Reads a plan without losing any field: what the schema lacks is refused. The result shares nothing mutable. */
export function decodePlan(source: PlanSource, limits = DEFAULT_LIMITS): Plan {
  return atOnce(planSteps(source, limits));
}

/** Like `decodePlan`, and from the same kinds of source. */
export function decodeExtendedExpression(source: PlanSource, limits = DEFAULT_LIMITS): ExtendedExpression {
  return atOnce(extendedExpressionSteps(source, limits));
}

/**
 * Like `decodePlan`, in steps. The first step takes all that it needs from bytes, and all of an object of up to 20,000
 * messages, so the caller may change those afterwards.
 */
export function* planSteps(source: PlanSource, limits: Limits): Steps<Plan> {
  const plan = yield* read(PlanSchema, source, limits);
  if (plan.relations.length === 0) {
    throw invalid('the plan is empty or cut off', '', 'no relations', 'at least one');
  }
  const pace = new Pace();
  yield* collectSteps(plan.relations, (tree, i) => attachDetached(tree, `relations[${i}].`, pace));
  yield* indexMessages(plan);
  return plan;
}

export function* extendedExpressionSteps(source: PlanSource, limits: Limits): Steps<ExtendedExpression> {
  const message = yield* read(ExtendedExpressionSchema, source, limits);
  if (message.referredExpr.length === 0) {
    throw invalid('the message is empty or cut off', '', 'no expressions', 'at least one');
  }
  yield* attachDetached(message, '');
  return message;
}

function* read<Desc extends DescMessage>(desc: Desc, source: PlanSource, limits: Limits): Steps<MessageShape<Desc>> {
  checkLimit('planBytes', sizeOf(source), 'the plan is too large', undefined, limits);
  try {
    if (typeof source === 'string') return yield* readJson(desc, yield* parseJson(source), new MessageCount(limits));
    const bytes = copyOf(source);
    if (bytes) return yield* readBytes(desc, bytes, new MessageCount(limits));
    return yield* readObject(desc, source, new MessageCount(limits, FIRST_STEP_MESSAGES + 1));
  } catch (error) {
    throw overflowAsLimit(error);
  }
}

function readObject<Desc extends DescMessage>(
  desc: Desc,
  source: object,
  count: MessageCount,
): Steps<MessageShape<Desc>> {
  if (!isMessage(source)) return readJson(desc, source, count);
  if (source.$typeName !== desc.typeName) {
    const noun = desc.typeName === PlanSchema.typeName ? 'a plan' : 'an extended expression';
    throw invalid(`the message is not ${noun}`, '', source.$typeName, desc.typeName);
  }
  return readForeign(desc, source, count);
}

/** An object has no size of its own, and is held to the count of its messages. */
function sizeOf(source: PlanSource): number {
  if (typeof source === 'string') return source.length;
  return ArrayBuffer.isView(source) || source instanceof ArrayBuffer ? source.byteLength : 0;
}

function copyOf(source: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  return source instanceof ArrayBuffer ? new Uint8Array(source).slice() : undefined;
}

function* readBytes<Desc extends DescMessage>(
  desc: Desc,
  bytes: Uint8Array,
  count: MessageCount,
): Steps<MessageShape<Desc>> {
  // The copy of a large plan has taken a step of its own.
  yield;
  let json: unknown;
  try {
    const text = jsonTextOf(bytes);
    if (text !== undefined) json = yield* parseJson(text);
  } catch (error) {
    // The tag of field 1 is a line feed, and the length after it can be the code of an opening brace.
    if (bytes[0] !== LINE_FEED) throw error;
    try {
      return yield* readBinary(desc, bytes, count);
    } catch (binaryError) {
      throw binaryError instanceof MillraceError && binaryError.code !== 'invalid_plan' ? binaryError : error;
    }
  }
  return yield* json === undefined ? readBinary(desc, bytes, count) : readJson(desc, json, count);
}

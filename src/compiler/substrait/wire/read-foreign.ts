import {
  create,
  type DescField,
  type DescMessage,
  isMessage,
  type Message,
  type MessageShape,
  toBinary,
} from '@bufbuild/protobuf';
import { ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { MillraceError, messageOf } from '../../../ir/errors.js';
import type { Steps } from '../../../ir/steps.js';
import { refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from '../changed-fields.js';
import { invalid, unsupported } from '../plan-errors.js';
import type { MessageCount } from './message-count.js';
import { addField, fieldsOf, placeOf } from './message-fields.js';
import { addPlainScalars } from './plain-scalars.js';
import { mergeBinary, type Target } from './read-binary.js';

/** A message that is in its parent, and whose fields are yet to be read. */
interface Unread extends Target {
  readonly source: object;
}

/** Fields that go through their bytes, which checks, converts and copies them. */
interface Encoded {
  readonly target: Target;
  readonly bytes: Uint8Array;
}

/**
 * Reads a protobuf-es message that may come from another release's schema. That schema can put a field in a oneof
 * where ours does not, and can hold as unknown a field that ours knows.
 */
export function* readForeign<Desc extends DescMessage>(
  desc: Desc,
  source: object,
  count: MessageCount,
): Steps<MessageShape<Desc>> {
  const message = create(desc);
  let encoded: Encoded[];
  try {
    encoded = yield* adopt({ desc, message, source, place: '', depth: 0 }, count);
  } catch (cause) {
    if (cause instanceof MillraceError) throw cause;
    throw new MillraceError('invalid_plan', `the ${desc.name} message is malformed: ${messageOf(cause)}`, { cause });
  }
  // Innermost first, since an unknown field can add to a child.
  let unknownField: MillraceError | undefined;
  for (const { target, bytes } of encoded.reverse())
    unknownField = (yield* mergeBinary(target, bytes, count)) ?? unknownField;
  if (unknownField) throw unknownField;
  return message;
}

/** It keeps its own stack, since a chain of ORs is deeper than JavaScript's. */
function* adopt(outermost: Unread, count: MessageCount): Steps<Encoded[]> {
  const encoded: Encoded[] = [];
  const pending = [outermost];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { desc, message, source, place } = next;
    const { $unknown } = source as Message;
    let rest: Message | undefined = $unknown && Object.assign(create(desc), { $unknown });
    const children: Unread[] = [];
    for (const entry of Object.entries(source)) {
      const [name, value] = unwrapOneof(entry);
      const field = fieldToSet(next, name, value);
      if (field === undefined || addPlainScalars(message, field, value)) continue;
      for (const item of Array.isArray(value) ? (value as unknown[]) : [value]) {
        if (field.message === undefined) addField((rest ??= create(desc)), field, item);
        else {
          const at = placeOf(place, message, field);
          const child = {
            desc: field.message,
            message: create(field.message),
            source: childSource(field, item, at),
            place: at,
            depth: count.enter(field.message, next.depth, at),
          };
          addField(message, field, child.message);
          children.push(child);
        }
        if (count.pauseIsDue()) yield;
      }
    }
    if (rest) encoded.push({ target: next, bytes: toBinary(desc, rest) });
    while (children.length > 0) pending.push(children.pop()!);
    if (count.pauseIsDue()) yield;
  }
  return encoded;
}

function fieldToSet({ desc, place }: Target, name: string, value: unknown): DescField | undefined {
  if (name.startsWith('$') || value === undefined) return undefined;
  const field = fieldsOf(desc).byName.get(name);
  if (field !== undefined || isDefault(value)) return field;
  throw unsupported(`unknown field ${name} of ${desc.typeName}`, place);
}

function childSource(field: DescField, value: unknown, place: string): object {
  if (typeof value === 'bigint') refuseBareTimestamp(field, place);
  if (typeof value !== 'object' || value === null) throw invalid('wrong field value', place, typeof value, 'a message');
  return field === VIRTUAL_ROWS && isMessage(value, ExpressionSchema) ? rowFromExpression(value, place) : value;
}

function unwrapOneof([name, value]: [string, unknown]): [string, unknown] {
  if (typeof value !== 'object' || value === null || !('case' in value)) return [name, value];
  const choice = value as { case?: string; value?: unknown };
  return [choice.case ?? name, choice.value];
}

/** Whether protobuf would leave the value off the wire. */
function isDefault(value: unknown): boolean {
  return !value || (value as { length?: number }).length === 0;
}

import { create, type DescField, type DescMessage, isMessage, type Message, toBinary } from '@bufbuild/protobuf';
import { ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { invalid, unsupported } from '../plan-errors.js';
import { refuseBareTimestamp, rowFromExpression, VIRTUAL_ROWS } from './changed-fields.js';
import { addField, fieldsOf, placeOf } from './message-fields.js';

/**
 * The bytes of a protobuf-es message that may come from another release's schema. That schema can put a field in
 * a oneof where ours does not, and can hold as unknown a field that ours knows.
 */
export function encodeMessage(desc: DescMessage, source: object): Uint8Array {
  return toBinary(desc, adopt(desc, source, ''));
}

function adopt(desc: DescMessage, source: object, place: string): Message {
  const message = create(desc);
  message.$unknown = (source as Message).$unknown;
  for (const entry of Object.entries(source)) {
    const [name, value] = unwrapOneof(entry);
    if (name.startsWith('$') || value === undefined) continue;
    const field = fieldsOf(desc).byName.get(name);
    if (field === undefined) {
      if (isDefault(value)) continue;
      throw unsupported(`unknown field ${name} of ${desc.typeName}`, place);
    }
    for (const item of Array.isArray(value) ? (value as unknown[]) : [value]) {
      addField(message, field, field.message ? adoptChild(field, item, placeOf(place, message, field)) : item);
    }
  }
  return message;
}

function adoptChild(field: DescField, value: unknown, place: string): Message {
  if (typeof value === 'bigint') refuseBareTimestamp(field, place);
  if (typeof value !== 'object' || value === null) throw invalid('wrong field value', place, typeof value, 'a message');
  const oldRow = field === VIRTUAL_ROWS && isMessage(value, ExpressionSchema);
  return adopt(field.message!, oldRow ? rowFromExpression(value, place) : value, place);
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

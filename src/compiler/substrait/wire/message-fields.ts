import type { DescField, DescMessage, Message } from '@bufbuild/protobuf';

interface Choice {
  readonly case?: string;
  readonly value?: unknown;
}

interface FieldIndex {
  readonly byName: ReadonlyMap<string, DescField>;
  readonly byNumber: ReadonlyMap<number, DescField>;
}

const indexes = new Map<DescMessage, FieldIndex>();

/** A message's fields by number, and by their schema, JSON and generated names. */
export function fieldsOf(desc: DescMessage): FieldIndex {
  let index = indexes.get(desc);
  if (index === undefined) {
    const names = (field: DescField): [string, DescField][] =>
      [field.name, field.jsonName, field.localName].map((name) => [name, field]);
    index = {
      byName: new Map(desc.fields.flatMap(names)),
      byNumber: new Map(desc.fields.map((field) => [field.number, field])),
    };
    indexes.set(desc, index);
  }
  return index;
}

/** Sets a field, or appends to it if it is a list. */
export function addField(message: Message, field: DescField, value: unknown): void {
  const slots = slotsOf(message);
  if (field.fieldKind === 'list') (slots[field.localName] as unknown[]).push(value);
  else if (field.oneof) slots[field.oneof.localName] = { case: field.localName, value };
  else slots[field.localName] = value;
}

/** A field's value; undefined for a message or a member of a oneof that is not set. */
export function getField(message: Message, field: DescField): unknown {
  if (!field.oneof) return slotsOf(message)[field.localName];
  const choice = slotsOf(message)[field.oneof.localName] as Choice;
  return choice.case === field.localName ? choice.value : undefined;
}

/** The name of the member that is set in this field's oneof. */
export function chosenSibling(message: Message, field: DescField): string | undefined {
  return field.oneof && (slotsOf(message)[field.oneof.localName] as Choice).case;
}

/** The place of a field's next value. */
export function placeOf(parent: string, message: Message, field: DescField): string {
  const place = parent === '' ? field.jsonName : `${parent}.${field.jsonName}`;
  return field.fieldKind === 'list' ? `${place}[${(getField(message, field) as unknown[]).length}]` : place;
}

function slotsOf(message: Message): Record<string, unknown> {
  return message as unknown as Record<string, unknown>;
}

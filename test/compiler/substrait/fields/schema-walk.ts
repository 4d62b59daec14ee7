// Walks the protobuf schema and its messages, and records which fields the binder looks at.
import { type DescField, type DescMessage, isFieldSet, isMessage, type Message } from '@bufbuild/protobuf';
import { getField } from '../../../../src/compiler/substrait/wire/message-fields.js';

/** Such as `Expression.Cast.failureBehavior`. */
export const nameOf = (field: DescField) =>
  `${field.parent.typeName.replace(/^substrait\.(extensions\.)?/, '')}.${field.jsonName}`;

const substraitMessage = ({ message }: DescField) => (message?.typeName.startsWith('substrait.') ? message : undefined);

/** Every field that the roots lead to, without passing through one that `isClosed`. */
export function reachableFields(roots: DescMessage[], isClosed: (field: DescField) => boolean) {
  const messages = new Set(roots);
  for (const { fields } of messages) {
    for (const field of fields) if (substraitMessage(field) && !isClosed(field)) messages.add(field.message!);
  }
  return [...messages].flatMap(({ fields }) => fields);
}

export type Part = readonly [DescMessage, Message];

/** A message and all those inside it. */
export function partsOf(desc: DescMessage, message: Message): Part[] {
  const inner = desc.fields.filter(substraitMessage).flatMap((field) => {
    const children = [getField(message, field) ?? []].flat() as Message[];
    return children.flatMap((child) => partsOf(field.message!, child));
  });
  return [[desc, message], ...inner];
}

export const fieldsSetIn = (parts: Part[]) =>
  parts.flatMap(([desc, message]) => desc.fields.filter((field) => isFieldSet(message, field)));

/**
 * A view of the message that adds to `read` each field that is set and is asked for by name. Going through all the
 * values of an object, as a search does, counts for nothing.
 */
export function recording<T extends Message>(desc: DescMessage, root: T, read: Set<DescField>): T {
  const watched = new Map<object, (key: string) => DescField | undefined>();
  for (const [{ fields, oneofs }, message] of partsOf(desc, root)) {
    const present = fields.filter((field) => isFieldSet(message, field));
    watched.set(message, (key) => present.find((field) => !field.oneof && field.localName === key));
    for (const oneof of oneofs) {
      const member = present.find((field) => field.oneof === oneof);
      const telling = member?.message?.fields.length === 0 ? 'case' : 'value';
      const choice = (message as unknown as Record<string, object>)[oneof.localName];
      watched.set(choice, (key) => (key === telling ? member : undefined));
    }
  }
  const views = new Map<object, object>();
  const view = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
    if (isMessage(value) && !watched.has(value)) return value;
    let enumerated: (string | symbol)[] = [];
    const handler: ProxyHandler<object> = {
      ownKeys: (target) => [...(enumerated = Reflect.ownKeys(target))],
      get(target, key) {
        const field = watched.get(target)?.(String(key));
        if (enumerated[0] === key) enumerated.shift();
        else if (field) read.add(field);
        return view(Reflect.get(target, key));
      },
    };
    if (!views.has(value)) views.set(value, new Proxy(value, handler));
    return views.get(value);
  };
  return view(root) as T;
}

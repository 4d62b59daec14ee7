import type { Schema } from 'apache-arrow';
import { MillraceError } from '../../ir/errors.js';
import type { NodeFactory } from './custom-node.js';

/** The `detail` of an extension relation or extension table. */
export interface ExtensionDetail {
  readonly typeUrl: string;
  /** The encoded message. Empty where `json` is given. */
  readonly value: Uint8Array;
  /** The message's fields, where a JSON plan spells them out beside `@type`. */
  readonly json?: Readonly<Record<string, unknown>>;
  /** The base schema of an extension table. */
  readonly schema?: Schema;
}

/** A custom node's factory, whose options are the detail. */
export type ExtensionHandler = NodeFactory<ExtensionDetail>;

/** What identifies a message type: the part of its URL after the last slash. */
export function typeNameOf(typeUrl: string): string {
  return typeUrl.slice(typeUrl.lastIndexOf('/') + 1);
}

export function checkHandler(typeUrl: unknown, handler: unknown): void {
  if (typeof typeUrl === 'string' && typeNameOf(typeUrl) !== '' && typeof handler === 'function') return;
  throw new MillraceError('invalid_plan', 'an extension needs a type URL and a handler function');
}

import type { Any } from '@bufbuild/protobuf/wkt';
import type { Schema } from 'apache-arrow';
import type { ExtensionUse } from '../../compiler/substrait/relations/extension.js';
import { jsonFieldsOf } from '../../compiler/substrait/wire/opaque-any.js';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { formatType } from '../../ir/types.js';
import { type NodeFactory, prepareNode } from './custom-node.js';
import type { ChunkNode, RunQuery } from './node-table.js';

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

type TableOver = (inputs: ChunkNode['inputs']) => Table;

/** The nodes for the extensions of one plan. Each handler is asked once, however often the plan is bound. */
export class ExtensionNodes {
  /** By the types of the inputs too, which depend on the reading of the plan and on the catalog. */
  readonly #nodes = new Map<Any, Map<string, TableOver>>();

  constructor(
    private readonly handlers: ReadonlyMap<string, ExtensionHandler>,
    private readonly run: RunQuery,
  ) {}

  readonly open = async ({ detail, inputs, fields, place }: ExtensionUse): Promise<Table | undefined> => {
    const { typeUrl, value } = detail;
    const kind = typeNameOf(typeUrl);
    const handler = this.handlers.get(kind);
    if (handler === undefined) return undefined;
    const known = this.#nodes.get(detail) ?? new Map<string, TableOver>();
    this.#nodes.set(detail, known);
    const key = JSON.stringify(inputs.map(({ output }) => output.map(({ name, type }) => [name, formatType(type)])));
    const node = known.get(key);
    if (node !== undefined) return node(inputs);
    const schema = fields && schemaToArrow(fields);
    const options: ExtensionDetail = { typeUrl, value, json: jsonFieldsOf(detail), schema };
    const bound = inputs.map((query) => ({ query }));
    const prepared = await prepareNode(handler, { node: kind, options }, bound, place);
    const { nodeTable } = await import('./node-table.js');
    known.set(key, (inputs) => nodeTable({ ...prepared, inputs }, this.run));
    return known.get(key)!(inputs);
  };
}

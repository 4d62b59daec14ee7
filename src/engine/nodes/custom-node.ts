import type { RecordBatch, Schema } from 'apache-arrow';
import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { RELATIONAL_NODES, SINK_NODES } from '../../compiler/declare/node-names.js';
import { fieldsFromArrow, schemaToArrow } from '../../io/arrow/arrow-types.js';
import { chunkFromBatch } from '../../io/arrow/from-arrow.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import { MillraceError } from '../../ir/errors.js';
import type { Query } from '../../ir/relations.js';
import type { CustomNode, NodeContext } from './node-protocol.js';
import type { ChunkNode } from './node-table.js';

/** Checks a node's options and inputs, and throws if they are wrong. It must start nothing: the plan may never run. */
export type NodeFactory<Options = void> = (options: Options, site: NodeSite) => PreparedNode | Promise<PreparedNode>;

/** Where a node stands in its plan. */
export interface NodeSite {
  /** The name under which the node was declared. */
  readonly kind: string;
  /** The declaration's label, or else the kind. */
  readonly label: string;
  readonly inputs: readonly Schema[];
}

export interface PreparedNode {
  /** The schema of every batch that the node outputs. */
  readonly schema: Schema;
  /** Called when the plan first needs the node's rows. The state of a run belongs in here. */
  start(context: NodeContext<RecordBatch>): CustomNode | void;
}

export function checkFactory(node: string, factory: unknown): void {
  if (typeof node !== 'string' || node === '' || typeof factory !== 'function') {
    throw new MillraceError('invalid_plan', 'a custom node needs a name and a factory function');
  }
  if (node === 'source' || node === 'scan' || SINK_NODES.includes(node) || RELATIONAL_NODES.includes(node)) {
    throw new MillraceError('invalid_plan', `a custom node cannot take the name of the built-in node ${node}`);
  }
}

/** Calls the factory, and puts the node's Arrow batches in terms of chunks. */
export async function prepareNode(
  factory: NodeFactory<never>,
  { node: kind, label = kind, options }: RawDeclaration,
  queries: readonly Query[],
  place: string,
): Promise<ChunkNode> {
  const schemas = queries.map(({ output }) => schemaToArrow(output));
  const prepared = await factory(options as never, { kind, label, inputs: schemas });
  if (!Array.isArray(prepared?.schema?.fields) || typeof prepared.start !== 'function') {
    throw new MillraceError('invalid_plan', `the factory of ${kind} must return { schema, start }`, { place });
  }
  const fields = fieldsFromArrow(prepared.schema);
  const all = [...fields.keys()];
  return {
    name: label,
    fields,
    inputs: queries,
    start(context) {
      const push = (batch: RecordBatch): Promise<void> => context.push(chunkFromBatch(batch, fields, all, label));
      const node = prepared.start({ ...context, push }) ?? {};
      if ('then' in node) {
        throw new MillraceError('invalid_plan', `start of ${kind} must not be async; use spawn`, { place });
      }
      return {
        batch: (input, chunk) => node.batch?.(input, batchFromChunk(chunk, queries[input].output, schemas[input])),
        end: node.end?.bind(node),
        error: node.error?.bind(node),
        pause: node.pause?.bind(node),
        resume: node.resume?.bind(node),
        stop: node.stop?.bind(node),
      };
    },
  };
}

import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import type { Query } from '../../ir/relations.js';
import { formatType } from '../../ir/types.js';
import { type NodeFactory, prepareNode } from './custom-node.js';
import type { ChunkNode } from './node-table.js';

/** The custom nodes of one run. Each factory is asked once, however often the statement is bound. */
export class NodeSet {
  /** By the place, and by the types of the inputs, which depend on the reading of the plan and on the catalog. */
  readonly #known = new Map<object, Map<string, Promise<ChunkNode>>>();

  /** `site` is the object in the plan that asks for the node. */
  prepare(
    site: object,
    inputs: readonly Query[],
    factory: NodeFactory<never>,
    declaration: RawDeclaration,
    place: string,
  ): Promise<ChunkNode> {
    const known = this.#known.get(site) ?? new Map<string, Promise<ChunkNode>>();
    this.#known.set(site, known);
    const types = inputs.map(({ output }) => output.map(({ name, type }) => [name, formatType(type)]));
    const key = JSON.stringify([place, types]);
    if (!known.has(key)) known.set(key, prepareNode(factory, declaration, inputs, place));
    return known.get(key)!;
  }
}

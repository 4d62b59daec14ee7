import type { RawDeclaration } from '../../compiler/declare/bound-node.js';
import { arrayOf } from '../../compiler/declare/check-options.js';
import { aDeclaration } from '../../compiler/declare/node-names.js';
import type { RelationalNodeOptions } from '../../compiler/declare/node-options.js';
import { checkFactory, type NodeFactory } from '../nodes/custom-node.js';
import type { ScanOptions } from './scan.js';
import type { SinkNodeOptions } from './sinks.js';
import type { SourceOptions } from './source.js';

/** The options of each built-in node, by the node's name. */
export interface NodeOptions extends RelationalNodeOptions, SinkNodeOptions {
  source: SourceOptions;
  scan: ScanOptions;
}

/** A declaration of one kind of node. */
export interface NodeDeclaration<Node extends keyof NodeOptions> {
  readonly node: Node;
  readonly options: NodeOptions[Node];
  readonly inputs?: readonly Declaration[];
  /** Names the node in errors and in the printed plan. */
  readonly label?: string;
}

/** A node, its options and its inputs. It is plain data, and may be used in many plans or twice in one. */
export type Declaration = { [Node in keyof NodeOptions]: NodeDeclaration<Node> }[keyof NodeOptions] | CustomDeclaration;

export function declare<Node extends keyof NodeOptions>(
  node: Node,
  options: NodeOptions[Node],
  ...inputs: readonly Declaration[]
): NodeDeclaration<Node> {
  return { node, options, inputs };
}

/** Chains declarations: each becomes the first input of the next, ahead of any inputs that one has. */
export function sequence(...declarations: readonly [Declaration, ...Declaration[]]): Declaration {
  arrayOf(aDeclaration, 1)(declarations, 'sequence');
  return declarations.reduce((input, next) => ({ ...next, inputs: [input, ...(next.inputs ?? [])] }) as Declaration);
}

export interface CustomDeclaration extends RawDeclaration {
  readonly inputs?: readonly Declaration[];
  readonly factory: NodeFactory<never>;
}

/** Makes declarations of one kind of custom node. They carry its factory, so they run on any engine. */
export interface NodeBuilder<Options = void> {
  (options: Options, inputs?: readonly Declaration[], label?: string): CustomDeclaration;
  readonly node: string;
  readonly factory: NodeFactory<Options>;
}

export function defineNode<Options = void>(node: string, factory: NodeFactory<Options>): NodeBuilder<Options> {
  checkFactory(node, factory);
  const build = (options: Options, inputs: readonly Declaration[] = [], label?: string): CustomDeclaration => ({
    node,
    options,
    inputs,
    label,
    factory,
  });
  return Object.assign(build, { node, factory });
}

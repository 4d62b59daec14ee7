import { PlanSize } from '../../compiler/bind/plan-size.js';
import type { BoundNode, DeclarationContext, RawDeclaration } from '../../compiler/declare/bound-node.js';
import { anObject, arrayOf, aString, checkOptions, optional } from '../../compiler/declare/check-options.js';
import { aDeclaration, namesNode } from '../../compiler/declare/node-names.js';
import { type OneShot, streamsOf } from '../../io/arrow/one-shot.js';
import type { CallContext } from '../../io/dataset/dataset-host.js';
import { looseIds } from '../../ir/column-ids.js';
import { CompileContext } from '../../ir/compile-context.js';
import { MillraceError } from '../../ir/errors.js';
import type { Limits } from '../../ir/limits.js';
import type { Table } from '../../ir/table.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import type { TableCatalog } from '../catalog/catalog.js';
import type { Declaration } from '../flow/declaration.js';
import type { SourceScope } from '../flow/open-source.js';
import { openScan, type ScanHost } from '../flow/scan.js';
import { isSink, type Sink, SINKS } from '../flow/sinks.js';
import type { WriteHost } from '../flow/write-sink.js';
import { type CustomDeclaration, type NodeFactory, prepareNode } from '../nodes/custom-node.js';
import type { RunQuery } from '../nodes/node-table.js';

/** What a plan needs from its engine. */
export interface PlanHost {
  readonly catalog: TableCatalog;
  readonly functions: UserFunctions;
  readonly nodes: ReadonlyMap<string, NodeFactory<never>>;
  readonly run: RunQuery;
  readonly limits: Limits;
  opening<T>(signal: AbortSignal | undefined, open: (call: CallContext) => Promise<T>): Promise<T>;
  readonly input: ScanHost;
  readonly output: WriteHost;
}

export interface BoundStream {
  /** The sink's node, whose query gives the rows that reach the sink. */
  readonly root: BoundNode;
  readonly sink: Sink;
}

/** Tells a declaration from a Substrait plan, which has no `node`. */
export function isDeclaration(plan: unknown): plan is Declaration {
  return namesNode(plan);
}

/** Binds one plan's declarations to an engine, and keeps track of the streams that they hand over. */
export class PlanBinder {
  readonly #declaration: RawDeclaration;
  readonly #host: PlanHost;
  readonly #scope: SourceScope;
  readonly #context: DeclarationContext;
  readonly #streams: readonly OneShot[];
  #signal: AbortSignal | undefined;

  constructor(declaration: RawDeclaration, host: PlanHost) {
    // Found apart from binding, which may fail before it reaches them.
    const all = declarationsIn(declaration);
    this.#streams = all.flatMap(({ node, options }) => (node === 'source' ? streamsOf(options) : []));
    const carried = all.filter((each) => 'factory' in each).map(({ node }) => node);
    this.#declaration = declaration;
    this.#host = host;
    this.#scope = {
      catalog: host.catalog,
      functions: host.functions,
      opening: (open) => host.opening(this.#signal, open),
      streams: new Set(),
    };
    const context = new CompileContext(host.limits, undefined, looseIds);
    this.#context = {
      context,
      size: new PlanSize(context.limits),
      placeholders: ({ kind, type }) => looseIds.parameter(kind, type),
      functions: host.functions,
      externalNodes: [...new Set(['source', 'scan', ...host.nodes.keys(), ...carried])],
      open: (external, inputs, place) => this.#open(external, inputs, place),
    };
  }

  async bind(signal?: AbortSignal): Promise<BoundStream> {
    this.#signal = signal;
    const given = aDeclaration(this.#declaration, 'the root');
    const root: RawDeclaration = isSink(given.node) ? given : { node: 'sink', options: {}, inputs: [given] };
    const { node } = root;
    const kind = SINKS[node as keyof typeof SINKS];
    const label = optional(aString)(root.label, `${node}, label`);
    const place = label === undefined ? node : `${node} ${JSON.stringify(label)}`;
    const inputs = arrayOf(aDeclaration)(root.inputs ?? [], `${place}, inputs`);
    if (inputs.length !== 1) throw wrongInputs(inputs.length, 1, place);
    const options = anObject(root.options ?? {}, place);
    const sink = await kind.open(options, place, this.#host.output);
    const { bindDeclaration } = await import('../../compiler/declare/bind-declaration.js');
    if (kind.after) {
      const rest = Object.fromEntries(Object.entries(options).filter(([name]) => !kind.options?.includes(name)));
      const bound = await bindDeclaration({ ...root, node: kind.after, options: rest }, this.#context);
      return { root: { ...bound, node }, sink };
    }
    const names = kind.options ?? Object.keys(options);
    checkOptions(options, Object.fromEntries(names.map((name) => [name, () => undefined])), place);
    const input = await bindDeclaration(inputs[0], this.#context);
    if ('run' in sink) await sink.check?.(input.query.output);
    return { root: { node, label, description: '', inputs: [input], query: input.query }, sink };
  }

  claimStreams(): void {
    for (const stream of this.#streams) stream.claim(this.#scope.streams);
  }

  /** Closes the streams that no scan has closed. */
  async releaseStreams(): Promise<void> {
    const closing = this.#streams.map((stream) => stream.release(this.#scope.streams));
    await Promise.allSettled(closing);
    await Promise.all(closing);
  }

  async #open(declaration: RawDeclaration, inputs: readonly BoundNode[], place: string): Promise<Table> {
    if (declaration.node === 'source') {
      if (inputs.length > 0) throw wrongInputs(inputs.length, 0, place);
      return (await import('../flow/open-source.js')).openSource(declaration, this.#scope, place);
    }
    if (declaration.node === 'scan') {
      if (inputs.length > 0) throw wrongInputs(inputs.length, 0, place);
      return this.#scope.opening((call) => openScan(declaration, this.#host.input, call, place));
    }
    const factory = (declaration as Partial<CustomDeclaration>).factory ?? this.#host.nodes.get(declaration.node);
    if (typeof factory !== 'function') throw new MillraceError('invalid_plan', 'the node is not registered', { place });
    const { nodeTable } = await import('../nodes/node-table.js');
    return nodeTable(await prepareNode(factory, declaration, inputs, place), this.#host.run);
  }
}

/** It tolerates what is malformed, for binding to report. */
function declarationsIn(root: unknown): RawDeclaration[] {
  const found = new Set<RawDeclaration>(isDeclaration(root) ? [root] : []);
  for (const { inputs } of found) {
    for (const input of Array.isArray(inputs) ? inputs : []) if (isDeclaration(input)) found.add(input);
  }
  return [...found];
}

function wrongInputs(found: number, expected: number, place: string): MillraceError {
  const details = { found: `${found}`, expected: `${expected}`, place };
  return new MillraceError('invalid_plan', 'wrong number of inputs', details);
}

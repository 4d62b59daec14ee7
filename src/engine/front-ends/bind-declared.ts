import type { BindScope } from '../../compiler/bind/bind-scope.js';
import { bindDeclaration } from '../../compiler/declare/bind-declaration.js';
import type { BoundNode, DeclarationContext, RawDeclaration } from '../../compiler/declare/bound-node.js';
import { anObject, arrayOf, aString, checkOptions, optional } from '../../compiler/declare/check-options.js';
import { aDeclaration } from '../../compiler/declare/node-names.js';
import { inexpressible, type TableSource } from '../../compiler/export/context.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import type { CustomDeclaration } from '../flow/declaration.js';
import { printPlan } from '../flow/print-plan.js';
import { openScan } from '../flow/scan.js';
import { isSink, SINKS } from '../flow/sinks.js';
import type { BoundStatement } from '../statement/statement.js';
import type { TableScope } from '../statement/table-scope.js';

/** `carried` are the names of the custom nodes that bring their own factories. */
export async function bindDeclared(
  given: RawDeclaration,
  carried: readonly string[],
  scope: BindScope,
  tables: TableScope,
): Promise<BoundStatement> {
  const { functions, nodes, files } = tables.registry;
  const unnamed = new Map<Table, RawDeclaration>();
  const context: DeclarationContext = {
    ...scope,
    functions,
    externalNodes: [...new Set(['source', 'scan', ...nodes.keys(), ...carried])],
    async open(declaration, inputs, place) {
      const table = await openExternal(declaration, inputs, place, tables);
      if (!tables.reading.names.has(table)) unnamed.set(table, declaration);
      return table;
    },
  };
  const root: RawDeclaration = isSink(given.node) ? given : { node: 'sink', options: {}, inputs: [given] };
  const { node } = root;
  const kind = SINKS[node as keyof typeof SINKS];
  const label = optional(aString)(root.label, `${node}, label`);
  const place = label === undefined ? node : `${node} ${JSON.stringify(label)}`;
  const inputs = arrayOf(aDeclaration)(root.inputs ?? [], `${place}, inputs`);
  if (inputs.length !== 1) throw wrongInputs(inputs.length, 1, place);
  const options = anObject(root.options ?? {}, place);
  const sink = await kind.open(options, place, files);
  const rest = Object.fromEntries(Object.entries(options).filter(([name]) => !kind.options?.includes(name)));
  if (kind.options && !kind.after)
    checkOptions(options, Object.fromEntries(kind.options.map((name) => [name, () => undefined])), place);
  const bound = await bindDeclaration(kind.after ? { ...root, node: kind.after, options: rest } : inputs[0], context);
  const { query } = bound;
  if ('run' in sink) await sink.check?.(query.output);
  const print = (): string =>
    printPlan(kind.after ? { ...bound, node } : { node, label, description: '', inputs: [bound], query });
  return { query, sink, changes: [], adaptations: [], print, sourceOf: (table) => labelled(unnamed.get(table)) };
}

async function openExternal(
  declaration: RawDeclaration,
  inputs: readonly BoundNode[],
  place: string,
  tables: TableScope,
): Promise<Table> {
  const { node } = declaration;
  if (node === 'source' || node === 'scan') {
    if (inputs.length > 0) throw wrongInputs(inputs.length, 0, place);
    const open = node === 'scan' ? openScan : (await import('../flow/open-source.js')).openSource;
    return tables.once(place, (each) => open(declaration, each, place));
  }
  const factory = (declaration as Partial<CustomDeclaration>).factory ?? tables.registry.nodes.get(node);
  if (typeof factory !== 'function') throw new MillraceError('invalid_plan', 'the node is not registered', { place });
  return tables.node(
    declaration,
    inputs.map(({ query }) => query),
    factory,
    declaration,
    place,
  );
}

function labelled(declaration: RawDeclaration | undefined): TableSource | undefined {
  if (!declaration) return undefined;
  if (declaration.label === undefined) throw inexpressible(`a ${declaration.node} without a label to name its table`);
  return { case: 'namedTable', value: { names: [declaration.label] } };
}

function wrongInputs(found: number, expected: number, place: string): MillraceError {
  const details = { found: `${found}`, expected: `${expected}`, place };
  return new MillraceError('invalid_plan', 'wrong number of inputs', details);
}

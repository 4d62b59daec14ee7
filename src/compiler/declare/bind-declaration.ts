import { newColumn } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { scan } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import { loadFunctions } from '../../kernels/load-functions.js';
import { withOutputForms } from '../lower/output-forms.js';
import { bindHashJoin } from './bind-hash-join.js';
import { bindFetch, bindOrderBy, bindSelectK } from './bind-order-nodes.js';
import { bindAggregate, bindFilter, bindProject, bindUnion } from './bind-row-nodes.js';
import { bindScan } from './bind-scan.js';
import type { BoundNode, DeclarationContext, RawDeclaration } from './bound-node.js';
import { calledNames } from './called-names.js';
import { arrayOf, aString, describeValue, optional } from './check-options.js';
import { suggestion } from './nearest-name.js';
import type { NodeResult, NodeScope } from './node-binder.js';
import { aDeclaration, RELATIONAL_NODES } from './node-names.js';
import type { RelationalNodeOptions } from './node-options.js';

interface NodeBinder {
  readonly inputs: number;
  readonly orMore?: boolean;
  bind(scope: NodeScope): NodeResult;
}

const BINDERS: ReadonlyMap<string, NodeBinder> = new Map(
  Object.entries<NodeBinder>({
    filter: { inputs: 1, bind: bindFilter },
    project: { inputs: 1, bind: bindProject },
    aggregate: { inputs: 1, bind: bindAggregate },
    hash_join: { inputs: 2, bind: bindHashJoin },
    union: { inputs: 2, orMore: true, bind: bindUnion },
    order_by: { inputs: 1, bind: bindOrderBy },
    select_k: { inputs: 1, bind: bindSelectK },
    fetch: { inputs: 1, bind: bindFetch },
  } satisfies Record<keyof RelationalNodeOptions, NodeBinder>),
);

export const SINK_NODES: readonly string[] = [
  'sink',
  'consuming_sink',
  'order_by_sink',
  'select_k_sink',
  'table_sink',
  'write',
];

/** Checks a tree of declarations and resolves its names and types. Each use of a declaration gets its own columns. */
export async function bindDeclaration(declaration: RawDeclaration, context: DeclarationContext): Promise<BoundNode> {
  return bindNode(aDeclaration(declaration, 'the root'), context, '', []);
}

/** A place reads from the root down, as in `fetch > hash_join > input 1: filter "recent"`. */
async function bindNode(
  declaration: RawDeclaration,
  context: DeclarationContext,
  path: string,
  ancestors: readonly RawDeclaration[],
): Promise<BoundNode> {
  const { node, options } = declaration;
  const label = optional(aString)(declaration.label, `${path}${node}, label`);
  const place = `${path}${node}${label === undefined ? '' : ` ${JSON.stringify(label)}`}`;
  if (ancestors.includes(declaration)) throw new MillraceError('invalid_plan', 'a node is its own input', { place });
  const declared = arrayOf(aDeclaration)(declaration.inputs ?? [], `${place}, inputs`);
  const binder = BINDERS.get(node);
  if (binder) checkInputCount(binder, declared.length, place);
  else if (!context.externalNodes.includes(node)) throw unknownNode(node, context, place);

  const inputs: BoundNode[] = [];
  for (const [i, input] of declared.entries()) {
    const below = `${place} > ${declared.length > 1 ? `input ${i}: ` : ''}`;
    inputs.push(await bindNode(input, context, below, [...ancestors, declaration]));
  }
  if (binder || node === 'scan') await loadFunctions(() => calledNames(options));
  const bound = binder
    ? binder.bind({ options, inputs: inputs.map(({ query }) => query.root), functions: context.functions, place })
    : scanOf(await context.open(declaration, inputs, place));
  const { relation: root, description } =
    node === 'scan' ? bindScan({ options, inputs: [bound.relation], functions: context.functions, place }) : bound;
  return { node, label, description, inputs, query: { root, output: withOutputForms(root) } };
}

function scanOf(table: Table): NodeResult {
  const columns = table.fields.map(({ name, type }) => newColumn(name, type));
  return { relation: scan(table, [...columns.keys()], columns), description: '' };
}

function checkInputCount({ inputs, orMore }: NodeBinder, count: number, place: string): void {
  if (count === inputs || (orMore && count > inputs)) return;
  const details = { found: `${count}`, expected: `${inputs}${orMore ? ' or more' : ''}`, place };
  throw new MillraceError('invalid_plan', 'wrong number of inputs', details);
}

function unknownNode(node: string, { externalNodes }: DeclarationContext, place: string): MillraceError {
  if (SINK_NODES.includes(node)) {
    return new MillraceError('invalid_plan', 'a sink has no output, so it can only be the last node', { place });
  }
  const names = [...externalNodes, ...RELATIONAL_NODES, ...SINK_NODES];
  const details = { found: describeValue(node), expected: `one of ${names.join(', ')}`, place };
  return new MillraceError('invalid_plan', `unknown node${suggestion(node, names)}`, details);
}

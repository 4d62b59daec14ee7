import { MillraceError } from '../../ir/errors.js';
import { columnRef } from '../../ir/expressions.js';
import { mapSteps } from '../../ir/list-steps.js';
import { type Relation, scan } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import type { Table } from '../../ir/table.js';
import { loadRareAggregates } from '../../kernels/aggregate-registry.js';
import { loadFunctions, mayUseRe2 } from '../../kernels/load-functions.js';
import { isView } from '../bind/bind-scope.js';
import { outputFormSteps } from '../lower/output-forms.js';
import { bindHashJoin } from './bind-hash-join.js';
import { bindFetch, bindOrderBy, bindSelectK } from './bind-order-nodes.js';
import { bindAggregate, bindFilter, bindProject, bindUnion, bindUnnest } from './bind-row-nodes.js';
import { bindScan } from './bind-scan.js';
import { Binding } from './binding.js';
import type { BoundNode, DeclarationContext, RawDeclaration } from './bound-node.js';
import { arrayOf, aString, describeValue, optional } from './check-options.js';
import { suggestion } from './nearest-name.js';
import { type NodeResult, type NodeScope, selectNamed } from './node-binder.js';
import { aDeclaration, RELATIONAL_NODES, SINK_NODES } from './node-names.js';
import type { RelationalNodeOptions } from './node-options.js';

interface NodeBinder {
  readonly inputs: number;
  readonly orMore?: boolean;
  bind(scope: NodeScope): Steps<NodeResult>;
}

const BINDERS: ReadonlyMap<string, NodeBinder> = new Map(
  Object.entries<NodeBinder>({
    filter: { inputs: 1, bind: bindFilter },
    project: { inputs: 1, bind: bindProject },
    aggregate: { inputs: 1, bind: bindAggregate },
    unnest: { inputs: 1, bind: bindUnnest },
    hash_join: { inputs: 2, bind: bindHashJoin },
    union: { inputs: 2, orMore: true, bind: bindUnion },
    order_by: { inputs: 1, bind: bindOrderBy },
    select_k: { inputs: 1, bind: bindSelectK },
    fetch: { inputs: 1, bind: bindFetch },
  } satisfies Record<keyof RelationalNodeOptions, NodeBinder>),
);

/** Checks a tree of declarations and resolves its names and types. Each use of a declaration gets its own columns. */
export async function bindDeclaration(declaration: RawDeclaration, context: DeclarationContext): Promise<BoundNode> {
  await loadRareAggregates();
  return new DeclarationBinder(context).bind(aDeclaration(declaration, 'the root'), '');
}

class DeclarationBinder {
  readonly #binding: Binding;
  readonly #ancestors = new Set<RawDeclaration>();

  constructor(private readonly scope: DeclarationContext) {
    this.#binding = new Binding(scope, scope.functions, (name) =>
      mayUseRe2(name) ? loadFunctions(() => [name]) : undefined,
    );
  }

  /** A place reads from the root down, as in `fetch > hash_join > input 1: filter "recent"`. */
  async bind(declaration: RawDeclaration, path: string): Promise<BoundNode> {
    const { context, size, externalNodes } = this.scope;
    // Waiting also empties the call stack, however deep the node is.
    await context.checkpoint();
    const { node, options } = declaration;
    const label = optional(aString)(declaration.label, `${path}${node}, label`);
    this.#binding.countBytes(label, `${path}${node}`);
    const place = `${path}${node}${label === undefined ? '' : ` ${JSON.stringify(label)}`}`;
    if (this.#ancestors.has(declaration)) throw new MillraceError('invalid_plan', 'a node is its own input', { place });
    size.enterDeclared(place);
    const declared = arrayOf(aDeclaration)(declaration.inputs ?? [], `${place}, inputs`);
    const binder = BINDERS.get(node);
    if (binder) checkInputCount(binder, declared.length, place);
    else if (!externalNodes.includes(node)) throw unknownNode(node, this.scope, place);

    const inputs: BoundNode[] = [];
    this.#ancestors.add(declaration);
    for (const [i, input] of declared.entries()) {
      inputs.push(await this.bind(input, `${place} > ${declared.length > 1 ? `input ${i}: ` : ''}`));
    }
    this.#ancestors.delete(declaration);
    const relations = binder
      ? inputs.map(({ query }) => query.root)
      : [await this.#read(await this.scope.open(declaration, inputs, place))];
    const bind = binder?.bind ?? (node === 'scan' ? bindScan : undefined);
    const { relation: root, describe } = bind
      ? await context.drive(bind({ options, inputs: relations, binding: this.#binding, place }))
      : { relation: relations[0], describe: (): string => '' };
    const query = { root, output: await context.drive(outputFormSteps(root)) };
    size.leaveDeclared();
    return {
      node,
      label,
      inputs,
      query,
      get description(): string {
        return describe();
      },
    };
  }

  async #read(table: Table): Promise<Relation> {
    const { context, size, placeholders } = this.scope;
    if (!isView(table)) {
      const columns = await context.drive(mapSteps(table.fields, ({ name, type }) => context.ids.column(name, type)));
      return scan(table, [...columns.keys()], columns);
    }
    const definition = await table.expand({ context, size, placeholders });
    const outputs = table.fields.map(({ name }, i) => ({ name, expression: columnRef(definition.columns[i]) }));
    return context.drive(selectNamed(context.ids, definition, outputs));
  }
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

import { toBinary, toJsonString } from '@bufbuild/protobuf';
import { nameOf } from '../../compiler/bind/placeholder.js';
import { optimizeOverTables } from '../../compiler/compile.js';
import type { BoundNode } from '../../compiler/declare/bound-node.js';
import { inexpressible, type Surroundings, type TableSource } from '../../compiler/export/context.js';
import { addOlderFields } from '../../compiler/export/older-fields.js';
import { writePlan } from '../../compiler/export/write-plan.js';
import { findMessages } from '../../compiler/substrait/find-messages.js';
import type { AssumedFiles } from '../../compiler/substrait/relations/local-files.js';
import { tableNames } from '../../compiler/substrait/table-names.js';
import { ReadRel_LocalFilesSchema } from '../../gen/substrait/algebra_pb.js';
import { type Plan, PlanSchema } from '../../gen/substrait/plan_pb.js';
import { looseIds } from '../../ir/column-ids.js';
import { CompileContext } from '../../ir/compile-context.js';
import type { Query, Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import { inputsOf } from '../../ir/walk-relation.js';
import type { Declaration } from '../flow/declaration.js';
import type { PlanBinder } from '../front-ends/declarations.js';
import type { ExportOptions } from '../host/options.js';
import { SubstraitBinder } from '../statement/binder.js';
import type { Session } from '../statement/session.js';

type Written = Promise<Uint8Array | string>;

export async function exportPlan(session: Session, plan: Plan, options: ExportOptions): Written {
  const values = session.values(options);
  const { bound, resolutions, tables } = await new SubstraitBinder(session, plan, values, options).bind('inspect');
  const [change] = bound.changes ?? [];
  if (change) throw inexpressible(`the change to "${change.name}" (${change.edit.kind})`);
  for (const { placeholder, expression } of resolutions) {
    // Binding has made up a constant for it.
    if (expression.kind === 'literal' && !(placeholder.kind === 'dynamic' && values.has(placeholder))) {
      throw inexpressible(`${nameOf(placeholder)}, which has no value where a constant is needed,`, placeholder.place);
    }
  }
  const placeholders = new Map(
    resolutions.flatMap(({ placeholder, expression }) =>
      'id' in expression ? [[expression.id, placeholder] as const] : [],
    ),
  );
  const [named, files] = [[...tableNames(plan)], [...findMessages(plan, ReadRel_LocalFilesSchema)]];
  const sourceOf = (table: Table): TableSource => {
    if (table.isCustomNode) throw inexpressible(`the custom node "${table.name}"`);
    const names = named.find((parts) =>
      tables.table(parts) ? tables.table(parts) === table : parts.join('.') === table.name,
    );
    if (names) return namedTable(names);
    const value = files.find(
      (message) => tables.files?.get(message) === table || (table as Partial<AssumedFiles>).message === message,
    );
    return value ? { case: 'localFiles', value } : registered(table, session);
  };
  return write(session, bound.query, { sourceOf, placeholders }, options);
}

export async function exportDeclaration(
  session: Session,
  declaration: Declaration,
  binder: PlanBinder,
  options: ExportOptions,
): Written {
  if (declaration.node === 'write') throw inexpressible('the node "write"');
  const { root } = await binder.bind(options.signal);
  const labels = new Map<Table, string>();
  const visit = ({ node, options, inputs = [] }: Declaration, bound: BoundNode): void => {
    if ((node === 'source' && typeof (options as { table?: unknown }).table !== 'string') || node === 'scan') {
      if (bound.label === undefined) throw inexpressible(`a ${node} without a label to name its table`);
      labels.set(tableUnder(bound.query.root), bound.label);
    }
    inputs.forEach((input, i) => visit(input, bound.inputs[i]));
  };
  visit(declaration, root.node === declaration.node ? root : root.inputs[0]);
  const sourceOf = (table: Table): TableSource =>
    labels.has(table) ? namedTable([labels.get(table)!]) : registered(table, session);
  return write(session, root.query, { sourceOf }, options);
}

function tableUnder(relation: Relation): Table {
  return relation.kind === 'scan' ? relation.table : tableUnder(inputsOf(relation)[0]);
}

function registered({ name, isCustomNode }: Table, { catalog }: Session): TableSource {
  if (isCustomNode) throw inexpressible(`the custom node "${name}"`);
  if (catalog.list().some((listed) => listed.name === name)) return namedTable([name]);
  throw inexpressible(`the table "${name}", which is not registered,`);
}

function namedTable(names: readonly string[]): TableSource {
  return { case: 'namedTable', value: { names: [...names] } };
}

function write(
  { supervisor, functions, limits, hooks }: Session,
  { root, output }: Query,
  surroundings: Surroundings,
  { format, optimize }: ExportOptions,
): Written {
  return supervisor.run(async (signal) => {
    const chosen = optimize
      ? await optimizeOverTables(root, { optimize, context: new CompileContext(limits, signal, looseIds), hooks })
      : root;
    const plan = writePlan({ root: chosen, output }, { ...surroundings, functions });
    if (format === 'json') return toJsonString(PlanSchema, plan, { prettySpaces: 2 });
    addOlderFields(plan);
    return toBinary(PlanSchema, plan);
  });
}

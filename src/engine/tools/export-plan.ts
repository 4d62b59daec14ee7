import { toBinary, toJsonString } from '@bufbuild/protobuf';
import { nameOf } from '../../compiler/bind/placeholder.js';
import { optimizeOverTables } from '../../compiler/compile.js';
import { inexpressible, type TableSource } from '../../compiler/export/context.js';
import { addOlderFields } from '../../compiler/export/older-fields.js';
import { writingSteps } from '../../compiler/export/write-plan.js';
import { scanMembers } from '../../compiler/optimize/rules/scan-members.js';
import { PlanSchema } from '../../gen/substrait/plan_pb.js';
import type { Table } from '../../ir/table.js';
import type { ExportOptions } from '../host/options.js';
import type { Call } from '../statement/call.js';
import type { Statement } from '../statement/statement.js';

export async function exportStatement(
  call: Call,
  { format = 'binary', optimize, signal }: ExportOptions,
): Promise<Uint8Array | string> {
  if (format !== 'binary' && format !== 'json') throw new RangeError(`format must be binary or json, not ${format}`);
  const statement = await call.bind('inspect');
  const {
    query,
    sink,
    changes: [change],
    parameters,
    tables,
  } = statement;
  if (change) throw inexpressible(`the change to "${change.name}" (${change.edit.kind})`);
  if ('run' in sink && sink.effect === 'writes files') throw inexpressible(`the node "${sink.name}"`);
  for (const { placeholder, expression } of parameters) {
    // Binding has made up a constant for it.
    if (expression.kind === 'literal' && !(placeholder.kind === 'dynamic' && call.values.has(placeholder))) {
      throw inexpressible(`${nameOf(placeholder)}, which has no value where a constant is needed,`, placeholder.place);
    }
  }
  const surroundings = {
    functions: tables.registry.functions,
    sourceOf: (table: Table) => sourceOf(table, statement),
    placeholders: new Map(
      parameters.flatMap(({ placeholder, expression }) => ('id' in expression ? [[expression.id, placeholder]] : [])),
    ),
  };
  const { supervisor, executor } = call.session;
  return supervisor.run(async (scope) => {
    const context = call.contextOf(statement, scope);
    // A ReadRel has no columns but those of its table.
    const hooks = { ...executor.hooks, disable: [...(executor.hooks?.disable ?? []), scanMembers.name] };
    const root = optimize ? await optimizeOverTables(query.root, { optimize, context, hooks }) : query.root;
    const plan = await context.drive(writingSteps({ ...query, root }, surroundings, context));
    if (format === 'json') return toJsonString(PlanSchema, plan, { prettySpaces: 2 });
    addOlderFields(plan);
    return toBinary(PlanSchema, plan);
  }, signal);
}

function sourceOf(table: Table, statement: Statement): TableSource {
  if (table.isCustomNode) throw inexpressible(`the custom node "${table.name}"`);
  const [own, name] = [statement.sourceOf(table), statement.tables.reading.names.get(table)];
  if (!own && name === undefined) throw inexpressible(`the table "${table.name}", which is not registered,`);
  return own ?? { case: 'namedTable', value: { names: [name!] } };
}

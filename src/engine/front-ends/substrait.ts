import type { BindScope } from '../../compiler/bind/bind-scope.js';
import type { TableSource } from '../../compiler/export/context.js';
import { bindingSteps } from '../../compiler/substrait/binding-steps.js';
import { declaredColumns } from '../../compiler/substrait/declared-columns.js';
import { planSteps, type PlanSource } from '../../compiler/substrait/decode.js';
import { findMessages, indexMessages } from '../../compiler/substrait/find-messages.js';
import { chooseProfile } from '../../compiler/substrait/profiles/choose-profile.js';
import type { ExtensionUse } from '../../compiler/substrait/relations/extension.js';
import type { AssumedFiles } from '../../compiler/substrait/relations/local-files.js';
import { tableNames } from '../../compiler/substrait/table-names.js';
import { jsonFieldsOf } from '../../compiler/substrait/wire/opaque-any.js';
import { type ReadRel_LocalFiles, ReadRel_LocalFilesSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { begin } from '../../ir/compile-context.js';
import type { Limits } from '../../ir/limits.js';
import type { Table } from '../../ir/table.js';
import { loadFunctions } from '../../kernels/load-functions.js';
import { CHUNK_BUFFERING } from '../../runtime/channel.js';
import type { PlanOptions } from '../host/options.js';
import { type ExtensionDetail, typeNameOf } from '../nodes/extension-handlers.js';
import type { BoundStatement, ParsedStatement } from '../statement/statement.js';
import { allSettledFirst, type TableScope } from '../statement/table-scope.js';

export type Reading = Pick<PlanOptions, 'strict' | 'dialect' | 'root'>;

export function parseSubstrait(source: PlanSource, limits: Limits, reading: Reading): ParsedStatement {
  const decode = begin(planSteps(source, limits));
  return {
    streams: [],
    bind: async (scope, tables) => bindSubstrait(await decode(scope.context), reading, scope, tables),
  };
}

/** `given` may stand in for a table of the catalog. */
export async function bindSubstrait(
  plan: Plan,
  reading: Reading,
  scope: BindScope,
  tables: TableScope,
  given?: Table,
): Promise<BoundStatement> {
  const { catalog, registry, assumesTables } = tables;
  await scope.context.drive(indexMessages(plan));
  const profile = await scope.context.drive(chooseProfile(plan.version, reading.dialect));
  const names = tableNames(plan);
  const open = async (parts: readonly string[]): Promise<Table | undefined> =>
    parts[0] === given?.name
      ? given
      : tables.named(parts, (isMeant) =>
          declaredColumns(
            plan,
            profile,
            ({ readType }) => readType.case === 'namedTable' && isMeant(readType.value.names),
            scope.context.limits,
          ),
        );
  const opened = await allSettledFirst(names.map(open));
  const named = new Map(names.map((parts, i) => [JSON.stringify(parts), opened[i]]));
  const table = (parts: readonly string[]): Table | undefined => named.get(JSON.stringify(parts));
  await loadFunctions(() =>
    plan.extensions.flatMap(({ mappingType: { case: kind, value } }) =>
      kind === 'extensionFunction' ? value.name : [],
    ),
  );
  const messages = findMessages(plan, ReadRel_LocalFilesSchema);
  const files = new Map<ReadRel_LocalFiles, Table>();
  for (const message of messages) {
    const { openLocalFiles } = await import('./open-local-files.js');
    const found = await tables.once(message, (each) => openLocalFiles(plan, profile, message, each));
    if (found) files.set(message, found);
  }
  const {
    query,
    adaptations,
    ambiguities,
    changes = [],
  } = await scope.context.drive(
    bindingSteps(
      plan,
      { names: catalog.list().map(({ name }) => name), table, files, object: (parts) => catalog.find(parts) },
      {
        ...scope,
        ...reading,
        assumeTables: assumesTables,
        functions: registry.functions,
        openExtension: (use) => openExtension(use, tables),
      },
    ),
  );
  const sourceOf = (read: Table): TableSource | undefined => {
    const parts = names.find((each) => (table(each) ? table(each) === read : each.join('.') === read.name));
    if (parts) return { case: 'namedTable', value: { names: [...parts] } };
    const value = messages.find((each) => files.get(each) === read || (read as Partial<AssumedFiles>).message === each);
    return value && { case: 'localFiles', value };
  };
  return {
    ...{ query, adaptations, ambiguities, sourceOf, sink: { buffering: CHUNK_BUFFERING } },
    changes: changes.map(({ edit, ...rest }) => ({
      ...rest,
      edit: edit.kind === 'view' ? { ...edit, definition: viewOf(edit.definition, reading) } : edit,
    })),
  };
}

/** A view is its plan's last tree. The plan that made it has been held to the strictness that was asked of it. */
function viewOf(plan: Plan, { dialect }: Reading): ParsedStatement {
  return { streams: [], bind: (...site) => bindSubstrait(plan, { dialect, root: plan.relations.length - 1 }, ...site) };
}

function openExtension(
  { detail, inputs, fields, place }: ExtensionUse,
  tables: TableScope,
): Promise<Table> | undefined {
  const { typeUrl, value } = detail;
  const node = typeNameOf(typeUrl);
  const handler = tables.registry.extensions.get(node);
  if (!handler) return undefined;
  const options: ExtensionDetail = {
    typeUrl,
    value,
    json: jsonFieldsOf(detail),
    schema: fields && schemaToArrow(fields),
  };
  return tables.node(detail, inputs, handler, { node, options }, place);
}

import type { Catalog } from '../../compiler/substrait/bind-plan.js';
import { declaredColumns } from '../../compiler/substrait/declared-columns.js';
import { findMessages } from '../../compiler/substrait/find-messages.js';
import { localFileSources, nameOfSources } from '../../compiler/substrait/relations/local-files.js';
import { tableNames } from '../../compiler/substrait/table-names.js';
import { type ReadRel_LocalFiles, ReadRel_LocalFilesSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { checkCsvOptions } from '../../io/csv/csv-options.js';
import type { CallContext } from '../../io/dataset/dataset-host.js';
import type { FileSystem } from '../../io/file-system.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { displayPath } from '../../ir/url-secrets.js';
import { loadFunctions } from '../../kernels/load-functions.js';
import type { TableCatalog } from '../catalog/catalog.js';

export interface TableRequest {
  /** The views that are being opened. */
  readonly within?: readonly string[];
  /** Leaves local files unopened where the plan gives their types. */
  readonly assumeTables?: boolean;
}

/** Opens what a plan reads: the tables that it names in `catalog`, its local files in `files`, and its functions' code. */
export async function openPlanTables(
  plan: Plan,
  catalog: TableCatalog,
  files: FileSystem,
  call: CallContext,
  { within, assumeTables }: TableRequest = {},
): Promise<Catalog> {
  const named = await catalog.snapshot(tableNames(plan), call, within, (isMeant) =>
    declaredColumns(plan, ({ readType }) => readType.case === 'namedTable' && isMeant(readType.value.names)),
  );
  await loadFunctions(() => functionNames(plan));
  const opened = new Map<ReadRel_LocalFiles, Table>();
  for (const message of findMessages(plan, ReadRel_LocalFilesSchema)) {
    const declared = declaredColumns(plan, ({ readType }) => readType.value === message);
    const sources = soundSources(message);
    if (!sources || (assumeTables && declared?.every(({ type }) => type))) continue;
    const name = nameOfSources(sources);
    for (const { csv, path } of sources) checkCsvOptions(csv, displayPath(path));
    const { openSources } = await import('../../io/dataset/open-dataset.js');
    opened.set(message, await openSources(name, sources, {}, { ...call, files }, declared));
  }
  return { ...named, files: opened };
}

function functionNames({ extensions }: Plan): string[] {
  return extensions.flatMap(({ mappingType }) =>
    mappingType.case === 'extensionFunction' ? mappingType.value.name : [],
  );
}

/** Binding reports a fault, as only it knows the place. */
function soundSources(message: ReadRel_LocalFiles): ReturnType<typeof localFileSources> | undefined {
  try {
    return localFileSources(message, 'localFiles');
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

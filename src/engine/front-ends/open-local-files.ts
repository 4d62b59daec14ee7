import { declaredColumns } from '../../compiler/substrait/declared-columns.js';
import type { Profile } from '../../compiler/substrait/dialect/profile.js';
import { localFileSources, nameOfSources } from '../../compiler/substrait/relations/local-files.js';
import type { ReadRel_LocalFiles } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { checkCsvOptions } from '../../io/csv/csv-options.js';
import { MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { displayPath } from '../../ir/url-secrets.js';
import type { TableScope } from '../statement/table-scope.js';

export async function openLocalFiles(
  plan: Plan,
  profile: Profile | undefined,
  message: ReadRel_LocalFiles,
  tables: TableScope,
): Promise<Table | undefined> {
  const declared = declaredColumns(
    plan,
    profile,
    ({ readType }) => readType.value === message,
    tables.reading.context.limits,
  );
  const sources = soundSources(message);
  if (!sources || (tables.assumesTables && declared?.every(({ type }) => type))) return undefined;
  for (const { csv, path } of sources) checkCsvOptions(csv, displayPath(path));
  const { openSources } = await import('../../io/dataset/open-dataset.js');
  return openSources(
    nameOfSources(sources),
    sources,
    {},
    { ...tables.reading.call, files: tables.registry.files },
    declared,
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

import { MillraceError } from '../../ir/errors.js';
import { interruptibleFiles } from '../interruptible-files.js';
import { SharedSignal } from '../shared-signal.js';
import { ColumnFinder } from './column-finder.js';
import { fieldsOfSchema, isFragmentField, withFragmentFields } from './dataset-columns.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { DatasetInput } from './dataset-options.js';
import { DatasetTable } from './dataset-table.js';
import type { Dataset, DatasetSettings } from './dataset.js';
import { type FileSource, findFragments } from './fragments.js';

export function openDataset(
  name: string,
  { path, format, csv, parquet, arrow, ...settings }: DatasetInput,
  host: DatasetHost,
  declared?: DeclaredColumns,
): Promise<DatasetTable> {
  const sources = [path].flat().map((each) => ({ path: each, format, csv, parquet, arrow }));
  return openSources(name, sources, settings, host, declared);
}

export function openSources(
  name: string,
  sources: readonly FileSource[],
  settings: DatasetSettings,
  given: DatasetHost,
  planned?: DeclaredColumns,
): Promise<DatasetTable> {
  const readers = new SharedSignal();
  const host = { ...given, files: interruptibleFiles(given.files, readers) };
  return readers.during(host.signal, async () => {
    return new DatasetTable({ ...(await findDataset(name, sources, settings, host, planned)), readers });
  });
}

/** Lists the files and settles the columns, opening as few files as that takes. */
async function findDataset(
  name: string,
  sources: readonly FileSource[],
  settings: DatasetSettings,
  host: DatasetHost,
  planned?: DeclaredColumns,
): Promise<Omit<Dataset, 'readers'>> {
  const schema = settings.schema && fieldsOfSchema(settings.schema);
  const declared = schema ?? planned?.filter((column) => !settings.fragmentColumns || !isFragmentField(column.name));
  const expected = declared?.map((column) => column.name) ?? [];
  const fragments = await findFragments(sources, settings.partitioning ?? 'hive', expected, host.files);
  const columns = new ColumnFinder(fragments, host, declared, settings);
  // A glob that is declared as one may match nothing, and then only the plan can give the columns.
  const isEmpty = fragments.length === 0;
  if (isEmpty && !schema && !(columns.isTyped && sources.every(({ kind }) => kind === 'glob'))) {
    throw new MillraceError('io', `${sources.map(({ path }) => path).join(', ')} holds no file to read`);
  }
  const origin = schema ? 'schema' : isEmpty || columns.isSettledByPlan ? 'plan' : 'files';
  const fields = schema ?? (await (origin === 'plan' ? columns.fromPlan() : columns.fromFiles()));
  const { opened } = columns;
  const keyed = fragments.some(({ partition }) => partition.size > 0)
    ? await import('./partition-values.js')
    : undefined;
  return {
    ...{ name, host, settings, fields, origin, fragments, opened },
    allFields: withFragmentFields(fields, settings.fragmentColumns),
    constants: fragments.map((fragment) => keyed?.partitionValues(fragment, fields) ?? new Map()),
    open: async (at) => opened.get(at) ?? columns.open(at, fields),
  };
}

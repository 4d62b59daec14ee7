import { MillraceError } from '../../ir/errors.js';
import {
  type DataType,
  type Field,
  isText,
  simpleType,
  withNestedNulls,
  sameType,
  withNullable,
} from '../../ir/types.js';
import { interruptibleFiles } from '../interruptible-files.js';
import { SharedSignal } from '../shared-signal.js';
import { fieldsOfSchema, isFragmentField, positionIn, structFieldNames } from './dataset-columns.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { DatasetInput } from './dataset-options.js';
import { DatasetTable } from './dataset-table.js';
import { allInOrder, type Dataset, type DatasetSettings, sampleOf } from './dataset.js';
import {
  type FileSource,
  findFragments,
  type Fragment,
  indexOfName,
  type OpenedFile,
  openFragment,
} from './fragments.js';
import { inferPartitionType, partitionValues } from './partition-values.js';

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
  const origin = schema ? 'schema' : isEmpty || columns.needNoFile ? 'plan' : 'files';
  const fields = schema ?? (origin === 'plan' ? columns.fromPlan() : await columns.fromFiles());
  const { opened } = columns;
  return {
    ...{ name, host, settings, fields, origin, fragments, opened },
    constants: fragments.map((fragment) => partitionValues(fragment, fields, host.text)),
    open: async (at) => opened.get(at) ?? columns.open(at, fields),
  };
}

class ColumnFinder {
  readonly opened = new Map<number, OpenedFile>();
  private readonly keys: readonly string[];

  constructor(
    private readonly fragments: readonly Fragment[],
    private readonly host: DatasetHost,
    private readonly declared: DeclaredColumns | undefined,
    private readonly settings: DatasetSettings,
  ) {
    this.keys = [...new Set(fragments.flatMap(({ partition }) => [...partition.keys()]))];
  }

  get isTyped(): boolean {
    return this.declared?.every(({ type }) => type) ?? false;
  }

  /**
   * Stored types are better where no partition can be skipped, as generated code then does the plan's casts.
   * A plan picks a struct's fields by name, so it needs the stored struct.
   */
  get needNoFile(): boolean {
    const canSkip = this.keys.length > 0 && this.fragments.length > 1;
    return canSkip && this.isTyped && this.declared!.every(({ type }) => structFieldNames(type!).length === 0);
  }

  /** Text of a limited length is stored as plain text, and the plan checks it faster than a conversion here could. */
  fromPlan(): Field[] {
    return this.declared!.map(({ name, type }) => ({
      name,
      type: isText(type!) && indexOfName(this.keys, name) < 0 ? simpleType('string', true) : withNullable(type!, true),
    }));
  }

  /** The columns of the first file, then any others that the plan names, then the partition keys. */
  async fromFiles(): Promise<Field[]> {
    const { fragments, keys, opened, declared = [] } = this;
    opened.set(0, await this.open(0, this.declared));
    const fields = [...opened.get(0)!.table.fields];
    const has = (name: string): boolean => indexOfName([...fields.map((field) => field.name), ...keys], name) >= 0;
    let missing = declared.filter(({ name }) => !has(name));
    for (let at = 1; missing.length > 0 && at < fragments.length; at++) {
      const stored = (await this.open(at, this.declared)).table.fields;
      const names = stored.map(({ name }) => name);
      fields.push(...missing.flatMap(({ name }) => stored[indexOfName(names, name)] ?? []));
      missing = missing.filter(({ name }) => !has(name));
    }
    const others = keys.length > 0 ? [] : sampleOf(fragments.length).slice(1);
    const files = await allInOrder(others.map((at) => this.open(at, fields)));
    others.forEach((at, i) => opened.set(at, files[i]));
    return this.withKeys(fields.map((_, index) => this.reconciled(fields, index)));
  }

  /** A file that stores no types takes them from `columns`. */
  open(at: number, columns: DeclaredColumns | undefined): Promise<OpenedFile> {
    const fragment = this.fragments[at];
    const keys = [...fragment.partition.keys()];
    const stored = columns?.filter(({ name }) => indexOfName(keys, name) < 0);
    return openFragment(fragment, this.host, stored, this.settings.batchSize);
  }

  /** A column is required only if every file is known to require it. Where files disagree, the plan's type holds. */
  private reconciled(fields: readonly Field[], index: number): Field {
    const { name, type: first } = fields[index];
    const planned = this.declaredType(name);
    let type = withNullable(first, first.nullable || this.opened.size < this.fragments.length);
    for (const { table } of this.opened.values()) {
      const other = table.fields[positionIn(table.fields, fields, index)]?.type;
      if (other && sameType(type, other)) type = withNestedNulls(type, other);
      else type = withNullable(other && planned && structFieldNames(planned).length === 0 ? planned : type, true);
    }
    return { name, type };
  }

  private declaredType(name: string): DataType | undefined {
    return this.declared?.[indexOfColumn(this.declared, name)]?.type;
  }

  private withKeys(stored: readonly Field[]): Field[] {
    const fields = [...stored];
    for (const key of this.keys) {
      const at = indexOfColumn(fields, key);
      const type =
        this.declaredType(key) ?? fields[at]?.type ?? inferPartitionType(key, this.fragments, this.host.text);
      fields[at < 0 ? fields.length : at] = { name: fields[at]?.name ?? key, type: withNullable(type, true) };
    }
    return fields;
  }
}

function indexOfColumn(columns: DeclaredColumns, name: string): number {
  const names = columns.map((column) => column.name);
  return indexOfName(names, name);
}

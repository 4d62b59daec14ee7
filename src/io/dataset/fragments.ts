import { MillraceError } from '../../ir/errors.js';
import { isHttpUrl, splitSecrets, type UrlSecrets, withSecrets } from '../../ir/url-secrets.js';
import { type FileSystem, locate } from '../file-system.js';
import type { FileTable, OpenRequest } from '../format/file-format.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { FormatOptions } from './dataset-options.js';
import { detectFormat } from './detect-format.js';
import { type FileQuery, findFiles, type FoundFiles } from './find-files.js';
import { parseHiveSegment, parseSegmentValue, type Partitioning, type PartitionText } from './partitioning.js';
import { folderOf } from './paths.js';

/** Some of a dataset's files, and how to read them. */
export interface FileSource extends FileQuery, FormatOptions, Pick<OpenRequest<unknown>, 'range'> {}

/** One file of a dataset. Its path may be shown. */
export interface Fragment extends FileSource {
  /** What the path lacks. Only the file system is given it, so no reader can let it out. */
  readonly secrets?: UrlSecrets;
  /** By key, the values that its folders give. */
  readonly partition: ReadonlyMap<string, PartitionText>;
}

export interface OpenedFile {
  readonly table: FileTable;
  /** Where the table's name leads to the file. */
  readonly files: FileSystem;
  /** Of the file when it was opened. */
  readonly version?: string;
}

/**
 * Lists the files, and opens none. Folders above the dataset's own give only those Hive keys that are `expected`,
 * as a temporary or home folder may have any name.
 */
export async function findFragments(
  sources: readonly FileSource[],
  partitioning: Partitioning,
  expected: readonly string[],
  files: FileSystem,
): Promise<Fragment[]> {
  const found: FoundFiles[] = [];
  const split = sources.map((source) => ({ ...source, ...splitSecrets(source.path) }));
  for (const source of split) {
    found.push(await findFiles({ ...source, kind: kindOf(source) }, unlocked(files, source.secrets)));
  }
  const root = found.reduce((common, { root }) => commonFolder(common, root), found[0]?.root ?? '');
  return found.flatMap(({ paths }, i) =>
    paths.map((path) => ({ ...split[i], path, partition: partitionOf(path, root, partitioning, expected) })),
  );
}

/** Over HTTP nothing can be listed, so a URL that leads nowhere must not pass for a glob that matches nothing. */
function kindOf({ path, kind }: FileQuery): FileQuery['kind'] {
  if (!isHttpUrl(path) || (kind !== undefined && kind !== 'glob')) return kind;
  return /^\w+:\/\/[^/]*\/.*[*[{]/s.test(path) ? undefined : 'path';
}

/** Adds the secrets to each path. */
function unlocked(files: FileSystem, secrets: UrlSecrets | undefined): FileSystem {
  if (!secrets) return files;
  return {
    kindOf: (path, signal) => files.kindOf(withSecrets(path, secrets), signal),
    list: (path, signal) => files.list(withSecrets(path, secrets), signal),
    open: (path, signal) => files.open(withSecrets(path, secrets), signal),
    locate: (path) => locate(files, withSecrets(path, secrets)),
  };
}

function commonFolder(a: string, b: string): string {
  return b.startsWith(a) ? a : commonFolder(folderOf(a.slice(0, -1)), b);
}

function partitionOf(
  path: string,
  root: string,
  partitioning: Partitioning,
  expected: readonly string[],
): Map<string, PartitionText> {
  if (partitioning === 'none') return new Map();
  const folders = path.slice(root.length).split('/').slice(0, -1);
  if (partitioning !== 'hive' && partitioning.flavor === 'directory') {
    const { keys } = partitioning;
    if (folders.length >= keys.length) return new Map(keys.map((key, i) => [key, parseSegmentValue(folders[i])]));
    const details = { found: `${folders.length}`, expected: `one for each of ${keys.join(', ')}`, place: path };
    throw new MillraceError('invalid_data', 'a file lies below too few partition folders', details);
  }
  const keys = partitioning === 'hive' ? undefined : partitioning.keys;
  const among = (names: readonly string[], key: string): boolean => indexOfName(names, key) >= 0;
  const above = root.split('/').flatMap((folder) => parseHiveSegment(folder) ?? []);
  const below = folders.flatMap((folder) => parseHiveSegment(folder) ?? []);
  const segments = [
    ...above.filter(({ key }) => among(keys ?? expected, key)),
    ...below.filter(({ key }) => !keys || among(keys, key)),
  ];
  return new Map(segments.map(({ key, text }) => [key, text]));
}

/** As plans find names: an exact match, else the only match ignoring case, else -1. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const lower = names.map((each) => each.toLowerCase());
  const first = lower.indexOf(name.toLowerCase());
  return first === lower.lastIndexOf(name.toLowerCase()) ? first : -1;
}

export async function openFragment(
  fragment: Omit<Fragment, 'partition'>,
  host: DatasetHost,
  declared: DeclaredColumns | undefined,
  batchRows?: number,
): Promise<OpenedFile> {
  let version: string | undefined;
  const { path, range } = fragment;
  const inner = unlocked(host.files, fragment.secrets);
  const files: FileSystem = {
    kindOf: (at, signal) => inner.kindOf(at, signal),
    list: (at, signal) => inner.list(at, signal),
    isPortable: (at) => inner.isPortable?.(at) ?? false,
    blobAt: (at) => inner.blobAt?.(at),
    locate: (at) => locate(inner, at),
    async open(at, signal) {
      const file = await inner.open(at, signal);
      version ??= file.version;
      return file;
    },
  };
  const request = { files, declared, range, batchRows, onNote: host.onNote };
  const open = async (): Promise<FileTable> => {
    switch (fragment.format ?? (await detectFormat(path, files))) {
      case 'parquet': {
        const { openParquetFile } = await import('../parquet/parquet-table.js');
        return openParquetFile(path, { ...request, options: fragment.parquet ?? {} });
      }
      case 'arrow':
        return (await import('../ipc/ipc-table.js')).openArrowFile(path, { ...request, options: fragment.arrow ?? {} });
      case 'csv':
        return (await import('../csv/csv-table.js')).openCsvFile(path, { ...request, options: fragment.csv ?? {} });
    }
  };
  const table = await open();
  return { table, files: inner, version };
}

import { MillraceError } from '../../ir/errors.js';
import type { FileSystem } from '../file-system.js';
import type { DatasetHost, DeclaredColumns } from './dataset-host.js';
import type { FormatOptions } from './dataset-options.js';
import { detectFormat } from './detect-format.js';
import type { FileTable, OpenRequest } from './file-format.js';
import { type FileQuery, findFiles, folderOf, type FoundFiles } from './find-files.js';
import { parseHiveSegment, parseSegmentValue, type Partitioning, type PartitionText } from './partitioning.js';

/** Some of a dataset's files, and how to read them. */
export interface FileSource extends FileQuery, FormatOptions, Pick<OpenRequest<unknown>, 'range'> {}

/** One file of a dataset. */
export interface Fragment extends FileSource {
  /** By key, the values that its folders give. */
  readonly partition: ReadonlyMap<string, PartitionText>;
}

export interface OpenedFile {
  readonly table: FileTable;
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
  for (const source of sources) found.push(await findFiles(source, files));
  const root = found.reduce((common, { root }) => commonFolder(common, root), found[0]?.root ?? '');
  return found.flatMap(({ paths }, i) =>
    paths.map((path) => ({ ...sources[i], path, partition: partitionOf(path, root, partitioning, expected) })),
  );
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
  fragment: FileSource,
  host: DatasetHost,
  declared: DeclaredColumns | undefined,
  batchRows?: number,
): Promise<OpenedFile> {
  let version: string | undefined;
  const { path, range } = fragment;
  const files: FileSystem = {
    kindOf: (at, signal) => host.files.kindOf(at, signal),
    list: (at, signal) => host.files.list(at, signal),
    isPortable: (at) => host.files.isPortable?.(at) ?? false,
    blobAt: (at) => host.files.blobAt?.(at),
    async open(at, signal) {
      const file = await host.files.open(at, signal);
      version ??= file.version;
      return file;
    },
  };
  const request = { files, text: host.text, declared, range, batchRows, onNote: host.onNote };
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
  return { table, version };
}

import { extname } from 'node:path';
import type { WriteOptions } from '../io/dataset-writer/write-options.js';
import type { Format, FormatOptions } from '../io/output/format-result.js';
import { choiceFlag, countFlag, DATASET_OPTIONS, type Flags, UsageError } from './arguments.js';

/** Where a command's rows go, and how they are spelled. */
export interface Output extends FormatOptions {
  /** Present when the output is a folder of files. */
  readonly dataset?: WriteOptions;
}

const FORMATS: readonly Format[] = ['table', 'csv', 'jsonl', 'arrow', 'parquet'];

const EXTENSIONS: ReadonlyMap<string, Format> = new Map([
  ['.txt', 'table'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.arrow', 'arrow'],
  ['.arrows', 'arrow'],
  ['.feather', 'arrow'],
  ['.parquet', 'parquet'],
]);

const EXISTING_DATA = { error: 'error', overwrite: 'overwrite_or_ignore', delete: 'delete_matching' } as const;

export function parseOutput(flags: Flags): Output {
  const output = flags.output === '-' ? undefined : flags.output;
  const isDataset = flags['partition-by'] !== undefined || flags['max-rows-per-file'] !== undefined;
  const extension = extname(output ?? '').toLowerCase();
  const format =
    choiceFlag(flags, 'format', FORMATS) ?? EXTENSIONS.get(extension) ?? (isDataset ? 'parquet' : plain(extension));
  const refuseUnless = (applies: boolean, needs: string, names: readonly string[]): void => {
    const given = names.find((name) => name in flags);
    if (given && !applies) throw new UsageError(`--${given} needs ${needs}`);
  };
  refuseUnless(format === 'csv', 'the format csv', ['escape-formulas']);
  refuseUnless(format === 'parquet', 'the format parquet', ['compression']);
  refuseUnless(format === 'parquet' || isDataset, 'the format parquet, or a dataset', ['max-rows-per-group']);
  refuseUnless('partition-by' in flags, '--partition-by', ['partitioning']);
  refuseUnless(isDataset, '--partition-by or --max-rows-per-file', Object.keys(DATASET_OPTIONS));

  const delimiter = extension === '.tsv' ? '\t' : undefined;
  const compression = choiceFlag(flags, 'compression', ['snappy', 'gzip', 'none']);
  const encoding = {
    csv: format === 'csv' ? { delimiter, escapeFormulas: flags['escape-formulas'] } : undefined,
    parquet: format === 'parquet' ? { compression } : undefined,
    maxRowsPerGroup: countFlag(flags, 'max-rows-per-group'),
  };
  const dataset = isDataset ? { ...datasetOptions(flags, format, output), ...encoding } : undefined;
  return { format, output, dataset, ...encoding };
}

function plain(extension: string): Format {
  if (extension === '') return 'table';
  throw new UsageError(`no output format has the extension ${extension}: give --format (${FORMATS.join(', ')})`);
}

function datasetOptions(flags: Flags, format: Format, baseDir: string | undefined): WriteOptions {
  if (baseDir === undefined) throw new UsageError('a dataset needs --output FOLDER');
  if (format === 'table' || format === 'jsonl') {
    throw new UsageError(`a dataset must be parquet, arrow or csv, not "${format}"`);
  }
  const keys = (flags['partition-by'] ?? []).flatMap((list) => list.split(','));
  return {
    baseDir,
    format,
    partitioning: { flavor: choiceFlag(flags, 'partitioning', ['hive', 'directory']) ?? 'hive', keys },
    basenameTemplate: flags['basename-template'],
    existingDataBehavior:
      EXISTING_DATA[choiceFlag(flags, 'existing-data', ['error', 'overwrite', 'delete']) ?? 'error'],
    maxRowsPerFile: countFlag(flags, 'max-rows-per-file'),
    minRowsPerGroup: countFlag(flags, 'min-rows-per-group', 0),
    maxOpenFiles: countFlag(flags, 'max-open-files'),
    maxPartitions: countFlag(flags, 'max-partitions'),
  };
}

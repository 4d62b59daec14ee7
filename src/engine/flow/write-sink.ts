import {
  aBoolean,
  aCount,
  arrayOf,
  aString,
  type Check,
  checkOptions,
  checkThat,
  oneOf,
  type OptionChecks,
  optional,
} from '../../compiler/declare/check-options.js';
import { findColumn } from '../../compiler/declare/find-column.js';
import { loadEncoder } from '../../io/dataset-writer/load-encoder.js';
import type { ColumnRoles } from '../../io/dataset-writer/split-rows.js';
import type { WriteRequest } from '../../io/dataset-writer/write-dataset.js';
import type { WriteOptions, WriteSettings } from '../../io/dataset-writer/write-options.js';
import type { WritableFileSystem } from '../../io/file-system.js';
import { MillraceError, placed } from '../../ir/errors.js';
import { type Field, formatType } from '../../ir/types.js';
import type { ActiveSink } from '../statement/statement.js';

const aLimit = optional(
  checkThat<number>(
    'a whole number from 1',
    (value) => value === Infinity || (Number.isSafeInteger(value) && (value as number) > 0),
  ),
);
const aTemplate = checkThat<string>(
  'a file name with one {i}, no slash or backslash, and no "." or "_" at its start, which readers skip',
  (value) => typeof value === 'string' && value.split('{i}').length === 2 && !/^[._]|[/\\\0]/.test(value),
);
const aPartitioning: Check<WriteOptions['partitioning']> = (value, place) =>
  Array.isArray(value)
    ? arrayOf(aString)(value, place)
    : checkOptions(value, { flavor: oneOf('hive', 'directory'), keys: arrayOf(aString) }, place);

function optionsOf<T>(checks: OptionChecks<T>): Check<T | undefined> {
  return optional((value, place) => checkOptions(value, checks, place));
}

const CHECKS: OptionChecks<WriteOptions> = {
  baseDir: checkThat('the path of a folder', (value) => typeof value === 'string' && value !== ''),
  format: optional(oneOf('parquet', 'arrow', 'csv')),
  partitioning: optional(aPartitioning),
  basenameTemplate: optional(aTemplate),
  existingDataBehavior: optional(oneOf('error', 'overwrite_or_ignore', 'delete_matching')),
  maxRowsPerFile: aLimit,
  minRowsPerGroup: optional(aCount),
  maxRowsPerGroup: aLimit,
  maxOpenFiles: aLimit,
  maxRowsQueued: aLimit,
  maxBytesQueued: aLimit,
  maxPartitions: aLimit,
  parquet: optionsOf<NonNullable<WriteOptions['parquet']>>({ compression: optional(oneOf('snappy', 'gzip', 'none')) }),
  arrow: optionsOf<NonNullable<WriteOptions['arrow']>>({ layout: optional(oneOf('file', 'stream')) }),
  csv: optionsOf<NonNullable<WriteOptions['csv']>>({
    delimiter: optional(aString),
    header: optional(aBoolean),
    escapeFormulas: optional(aBoolean),
  }),
  finish: optional(checkThat('a function', (value) => typeof value === 'function')),
};

export function writeSink(given: unknown, place: string, files: WritableFileSystem): ActiveSink {
  const options = checkOptions(given, CHECKS, place);
  const settings = settingsOf(options, place);
  const requestFor = async (fields: readonly Field[]): Promise<WriteRequest> => {
    const columns = rolesOf(fields, options.partitioning ?? [], `${place}, partitioning`);
    const stored = columns.stored.map((index) => fields[index]);
    try {
      const createEncoder = await loadEncoder(settings.format, stored, options[settings.format] ?? {});
      return { files, columns, settings, createEncoder };
    } catch (error) {
      throw placed(error, place);
    }
  };
  return {
    name: 'write',
    effect: 'writes files',
    check: async (fields) => void (await requestFor(fields)),
    async run(produce, fields, signal) {
      const { writeDataset } = await import('../../io/dataset-writer/write-dataset.js');
      const written = await writeDataset(produce, await requestFor(fields), signal);
      await options.finish?.(written);
    },
  };
}

function settingsOf(options: WriteOptions, place: string): WriteSettings {
  const { format = 'parquet' } = options;
  const settings: WriteSettings = {
    baseDir: options.baseDir,
    format,
    basenameTemplate: options.basenameTemplate ?? `part-{i}.${extensionOf(format, options)}`,
    existingDataBehavior: options.existingDataBehavior ?? 'error',
    maxRowsPerFile: options.maxRowsPerFile ?? Infinity,
    minRowsPerGroup: options.minRowsPerGroup ?? 0,
    maxRowsPerGroup: options.maxRowsPerGroup ?? 2 ** 20,
    maxOpenFiles: options.maxOpenFiles ?? 900,
    maxRowsQueued: options.maxRowsQueued ?? 2 ** 23,
    maxBytesQueued: options.maxBytesQueued ?? 2 ** 27,
    maxPartitions: options.maxPartitions ?? 1024,
  };
  for (const name of ['maxRowsPerGroup', 'maxRowsPerFile', 'maxRowsQueued'] as const) {
    const within = checkThat(`at most ${name}, ${settings[name]}`, (value) => (value as number) <= settings[name]);
    within(settings.minRowsPerGroup, `${place}, minRowsPerGroup`);
  }
  const foreign = (['parquet', 'arrow', 'csv'] as const).find((name) => name !== format && options[name]);
  if (foreign) {
    const details = { found: format, expected: `format: '${foreign}'`, place: `${place}, ${foreign}` };
    throw new MillraceError('invalid_plan', 'these options are for another format', details);
  }
  return settings;
}

function extensionOf(format: WriteSettings['format'], { csv, arrow }: WriteOptions): string {
  if (csv?.delimiter === '\t') return 'tsv';
  return arrow?.layout === 'stream' ? 'arrows' : format;
}

function rolesOf(
  fields: readonly Field[],
  partitioning: NonNullable<WriteOptions['partitioning']>,
  place: string,
): ColumnRoles {
  const { flavor, keys: names } =
    'flavor' in partitioning ? partitioning : ({ flavor: 'hive', keys: partitioning } as const);
  const columns = fields.map((field, index) => ({ ...field, index }));
  const keys: number[] = [];
  for (const { name, type, index } of names.map((name) => findColumn(name, columns, place))) {
    const refuse = (reason: string, found = JSON.stringify(name)): never => {
      throw new MillraceError('invalid_plan', reason, { found, place });
    };
    if (keys.includes(index)) refuse('a partition key is named twice');
    if (name === '') refuse('a partition key needs a name');
    if (['list', 'map', 'struct'].includes(type.kind)) {
      refuse('a nested column cannot be a partition key', `${JSON.stringify(name)} of type ${formatType(type)}`);
    }
    keys.push(index);
  }
  const stored = [...fields.keys()].filter((index) => !keys.includes(index));
  if (stored.length === 0) throw new MillraceError('invalid_plan', 'no column is left to store in files', { place });
  return { fields, keys, stored, flavor };
}

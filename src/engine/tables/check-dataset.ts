import {
  aBoolean,
  aCount,
  anObject,
  arrayOf,
  aString,
  type Check,
  checkOptions,
  checkThat,
  oneOf,
  optional,
  type OptionChecks,
} from '../../compiler/declare/check-options.js';
import { isBlob } from '../../io/blob-files.js';
import { checkCsvOptions } from '../../io/csv/csv-options.js';
import { fieldsOfSchema } from '../../io/dataset/dataset-columns.js';
import type { BytesInput, DatasetInput } from '../../io/dataset/dataset-options.js';
import { FORMATS } from '../../io/dataset/detect-format.js';
import type { Partitioning } from '../../io/dataset/partitioning.js';
import { CALENDARS, INT96_UNITS, type ParquetReadOptions } from '../../io/parquet/parquet-options.js';

const aPath = checkThat<string>('a path', (value) => typeof value === 'string' && value !== '');

const aPartitioning: Check<Partitioning> = (value, place) =>
  typeof value === 'string'
    ? oneOf('hive', 'none')(value, place)
    : checkOptions(value, { flavor: oneOf('hive', 'directory'), keys: arrayOf(aString) }, place);

const aSchema: Check<DatasetInput['schema']> = (value, place) => {
  const given = anObject(value, place);
  const entries = (): [string, string][] =>
    Object.entries(given).map(([name, type]) => [name, aString(type, `${place}, ${name}`)]);
  const schema = Array.isArray(given.fields) ? (value as DatasetInput['schema'])! : Object.fromEntries(entries());
  fieldsOfSchema(schema);
  return schema;
};

const PARQUET_CHECKS: OptionChecks<ParquetReadOptions> = {
  int96: optional(oneOf(...INT96_UNITS)),
  calendar: optional(oneOf(...CALENDARS)),
};

export const DATASET_CHECKS: OptionChecks<DatasetInput> = {
  path: (value, place) => (Array.isArray(value) ? arrayOf(aPath, 1) : aPath)(value, place),
  format: optional(oneOf(...FORMATS)),
  partitioning: optional(aPartitioning),
  schema: optional(aSchema),
  batchSize: optional(checkThat('a whole number from 1', (value) => Number.isSafeInteger(value) && Number(value) > 0)),
  batchReadahead: optional(aCount),
  fragmentReadahead: optional(aCount),
  fragmentColumns: optional(aBoolean),
  csv: optional((value, place) => ({ ...checkCsvOptions(value, place) })),
  parquet: optional((value, place) => {
    const { int96, calendar } = anObject(value, place);
    return checkOptions({ int96, calendar }, PARQUET_CHECKS, place);
  }),
  arrow: optional(anObject),
};

export const BYTES_CHECKS: OptionChecks<BytesInput> = {
  bytes: checkThat(
    'a Blob, or an async iterable of bytes',
    (value) => isBlob(value) || Symbol.asyncIterator in Object(value),
  ),
  format: DATASET_CHECKS.format,
  csv: DATASET_CHECKS.csv,
  parquet: DATASET_CHECKS.parquet,
};

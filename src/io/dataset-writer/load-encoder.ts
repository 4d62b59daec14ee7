import type { Field } from '../../ir/types.js';
import type { CreateEncoder, FileEncoder, FormatName } from '../format/file-format.js';
import type { WriteOptions } from './write-options.js';

const ENCODERS: { readonly [F in FormatName]: () => Promise<CreateEncoder<NonNullable<WriteOptions[F]>>> } = {
  parquet: async () => (await import('../output/parquet-encoder.js')).parquetEncoder,
  arrow: async () => (await import('../output/arrow-encoder.js')).arrowEncoder,
  csv: async () => (await import('../output/csv-encoder.js')).csvEncoder,
};

/** Gives a maker of encoders, having refused the fields and options that the format cannot take. */
export async function loadEncoder<F extends FormatName>(
  format: F,
  fields: readonly Field[],
  options: NonNullable<WriteOptions[F]>,
): Promise<() => FileEncoder> {
  const create = await ENCODERS[format]();
  create(fields, options);
  return () => create(fields, options);
}

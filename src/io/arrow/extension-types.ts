import type { ArrowForm } from '../../ir/arrow-form.js';

export type FieldMetadata = ReadonlyMap<string, string>;

export const UUID_EXTENSION = 'arrow.uuid';
export const BOOL8_EXTENSION = 'arrow.bool8';
export const JSON_EXTENSION = 'arrow.json';

const NAME = 'ARROW:extension:name';
const METADATA = 'ARROW:extension:metadata';

/** The first two are types of ours. The others demand required fields, and every field from Arrow counts as nullable. */
const NOT_CARRIED = [UUID_EXTENSION, BOOL8_EXTENSION, 'arrow.timestamp_with_offset', 'arrow.parquet.variant'];

export function extensionName(metadata: FieldMetadata | undefined): string | undefined {
  return metadata?.get(NAME);
}

/** An extension type that the engine knows nothing of, and hands on with its storage. */
export function carriedExtension(metadata: FieldMetadata | undefined): ArrowForm['extension'] {
  const name = extensionName(metadata);
  return name && !NOT_CARRIED.includes(name) ? { name, metadata: metadata!.get(METADATA) ?? '' } : undefined;
}

export function extensionMetadata({ name, metadata }: NonNullable<ArrowForm['extension']>): Map<string, string> {
  return new Map([
    [NAME, name],
    [METADATA, metadata],
  ]);
}

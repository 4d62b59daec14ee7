import { MillraceError } from '../../ir/errors.js';
import { DEFAULT_PARTITION, type PartitionFlavor, type PartitionText, spellSegment } from '../dataset/partitioning.js';

/** The folder of one value of a partition key. It refuses a value that other readers would silently get wrong. */
export function folderName(flavor: PartitionFlavor, key: string, text: PartitionText): string {
  const refuse = (what: string): never => {
    throw new MillraceError('invalid_data', `cannot partition by ${JSON.stringify(key)}: it holds ${what}`);
  };
  // Escaping would not help: some readers decode a name before they compare it.
  if (text === DEFAULT_PARTITION) refuse(`the text ${DEFAULT_PARTITION}, which readers take for null`);
  // Its folder would start with an underscore, which readers skip.
  if (text === null && flavor === 'directory') refuse('a null, which only Hive partitioning can spell');
  const name = spellSegment(flavor, key, text) || refuse('the empty string, which only Hive partitioning can spell');
  // DuckDB takes the bare word for a null.
  return name.replace(/(?<==)n(?=ull$)/i, (letter) => (letter === 'n' ? '%6E' : '%4E'));
}

/** As DuckDB reads a BLOB. Only letters stand for themselves, so that no value looks like a number. */
export function escapedBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const character = String.fromCharCode(byte);
    return /[a-z]/i.test(character) ? character : `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }).join('');
}

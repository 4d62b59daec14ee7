/** `hive` folders are named `year=2024`, and `directory` folders `2024`. */
export type PartitionFlavor = 'hive' | 'directory';

/** How the names of folders give columns. `'hive'` takes every `key=value` folder, and `'none'` no folder. */
export type Partitioning =
  | 'hive'
  | 'none'
  | {
      readonly flavor: PartitionFlavor;
      /** The columns, outermost folder first. */
      readonly keys: readonly string[];
    };

/** A partition's value as text, or null. */
export type PartitionText = string | null;

/** The folder name that stands for null. */
export const DEFAULT_PARTITION = '__HIVE_DEFAULT_PARTITION__';

/**
 * The name of one partition's folder. It holds no separator, is never `.` or `..`, and is never taken for hidden or
 * for null. Under `directory` an empty text has no name, and gives `''`, which the caller must refuse.
 */
export function spellSegment(flavor: PartitionFlavor, key: string, text: PartitionText): string {
  if (flavor === 'directory') return text === null ? DEFAULT_PARTITION : encodeLeading(text);
  const value = text === null ? DEFAULT_PARTITION : text === DEFAULT_PARTITION ? encodeLeading(text) : encode(text);
  return `${encodeLeading(key)}=${value}`;
}

/** The key and value in a folder name such as `year=2024`. Nothing for any other name. */
export function parseHiveSegment(segment: string): { key: string; text: PartitionText } | undefined {
  const at = segment.indexOf('=');
  return at > 0
    ? { key: decodeEscapes(segment.slice(0, at)), text: parseSegmentValue(segment.slice(at + 1)) }
    : undefined;
}

/** The value in a `directory` folder's name, or after a Hive key. */
export function parseSegmentValue(spelled: string): PartitionText {
  return spelled === DEFAULT_PARTITION ? null : decodeEscapes(spelled);
}

function encode(text: string): string {
  // Windows refuses `*` in a name and drops a last dot.
  return encodeURIComponent(text).replace(/[!'()*]|\.$/g, escapeCharacter);
}

function encodeLeading(text: string): string {
  return encode(text).replace(/^[._]/, escapeCharacter);
}

function escapeCharacter(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** A `%` that begins no UTF-8 escape stands for itself, as in a folder that someone named `50%`. */
export function decodeEscapes(spelled: string): string {
  return spelled.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

import { MillraceError } from '../../ir/errors.js';
import type { Bounds } from '../../ir/guarantee.js';
import { isFloat, isInteger } from '../../ir/types.js';
import { compareValues, type Value } from '../../ir/values.js';
import { valueReader } from '../../ir/vector-values.js';
import type { ColumnFormat } from './column-format.js';
import { logicalValues } from './logical-values.js';
import type { ChunkMetadata, ColumnOrder, SchemaNode, StoredStatistics } from './metadata.js';

/** Which of a flat column's statistics can be relied on. */
export interface Trust {
  readonly nullCount: boolean;
  /** `min` and `max` are in the order of the column's type. */
  readonly bounds: boolean;
  /** So is the deprecated pair. */
  readonly signedBounds: boolean;
}

type Extremes = Pick<Bounds, 'min' | 'max'>;

/** Before version 6, it misordered decimals, and miscounted nulls and bounds of dictionary-encoded strings. */
const OLD_PARQUET_CPP = /^parquet-cpp(?: version|-arrow version [0-5]\.|$)/;
const BYTEWISE_ANNOTATIONS = [undefined, 'UTF8', 'ENUM', 'JSON', 'BSON', 'UUID'];
const MAX_CODE_POINT = 0x10ffff;

export function trustIn(
  { annotation }: SchemaNode,
  { physical, type, int128 }: ColumnFormat,
  order: ColumnOrder | undefined,
  writer: string,
): Trust {
  const isBytes = physical.endsWith('BYTE_ARRAY');
  if (isBytes && OLD_PARQUET_CPP.test(writer)) return { nullCount: false, bounds: false, signedBounds: false };
  // These were ordered as what they are stored as.
  if (int128 || (type.kind === 'bool' && physical !== 'BOOLEAN'))
    return { nullCount: true, bounds: false, signedBounds: false };
  const hasOrder = isBytes
    ? type.kind === 'decimal' || isFloat(type) || BYTEWISE_ANNOTATIONS.includes(annotation?.name)
    : physical !== 'INT96' && annotation?.name !== 'OTHER';
  // Bytes are never taken as signed, which also leaves out the corrupt bounds of parquet-mr before 1.8.
  const isSigned = hasOrder && !isBytes && !(isInteger(type) && type.kind.startsWith('u'));
  const isDeclared = order === 'type' || (order === 'ieee754' && isFloat(type));
  // With no order declared, only types that every writer orders alike are safe.
  const signedBounds = isSigned && (isDeclared || order === undefined);
  return { nullCount: true, bounds: signedBounds || (hasOrder && isDeclared), signedBounds };
}

/** What the statistics prove of a flat column chunk. Results depend on it, so anything doubtful is left out. */
export function chunkBounds({ statistics, valueCount }: ChunkMetadata, format: ColumnFormat, trust: Trust): Bounds {
  const { type } = format;
  const nulls = !type.nullable ? 0 : trust.nullCount ? statistics.nullCount : undefined;
  const extremes = extremesOf(statistics, format, trust);
  const hasExtremes = extremes.min !== undefined || extremes.max !== undefined;
  if (nulls !== undefined && nulls + Number(hasExtremes) > valueCount) return {};
  return {
    ...extremes,
    ...(nulls !== undefined && { hasNulls: nulls > 0, hasValues: nulls < valueCount }),
    ...(isFloat(type) && statistics.nanCount !== undefined && { hasNaN: statistics.nanCount > 0 }),
  };
}

function extremesOf(statistics: StoredStatistics, format: ColumnFormat, trust: Trust): Extremes {
  if (!trust.bounds) return {};
  const deprecated = trust.signedBounds && !statistics.min && !statistics.max;
  let min = decodeBound(deprecated ? statistics.signedMin : statistics.min, format);
  let max = decodeBound(deprecated ? statistics.signedMax : statistics.max, format);
  // A NaN that a writer took for a bound has spoilt its comparisons for the other too.
  if (Number.isNaN(min) || Number.isNaN(max)) return {};
  const canBeShortened = format.type.kind === 'string' || format.type.kind === 'binary';
  if (statistics.isMinInexact && !canBeShortened) min = undefined;
  // Not every writer rounds a shortened maximum up.
  if (statistics.isMaxInexact && max !== undefined) max = canBeShortened ? abovePrefix(max) : undefined;
  if (min !== undefined && max !== undefined && compareValues(min, max) > 0) return {};
  // Either zero may stand for both.
  if (isFloat(format.type)) [min, max] = [min === 0 ? -0 : min, max === 0 ? 0 : max];
  return { ...(min !== undefined && { min }), ...(max !== undefined && { max }) };
}

/** Decodes a bound as a page's value would be. Undefined if it is no value of the type, like text cut in a character. */
function decodeBound(bytes: Uint8Array | undefined, format: ColumnFormat): Value | undefined {
  const { physical, width, type } = format;
  if (!bytes) return undefined;
  const isVariable = physical === 'BYTE_ARRAY';
  if (isVariable ? type.kind === 'decimal' && bytes.length === 0 : bytes.length !== width) return undefined;
  if (physical === 'BOOLEAN' && bytes[0] > 1) return undefined;
  const stored = { values: new Uint8Array(bytes), offsets: isVariable ? Int32Array.of(0, bytes.length) : undefined };
  try {
    // Rebasing does not quite keep the order, so a bound that needs it is left out.
    return valueReader(logicalValues(stored, 1, { ...format, rebasing: format.rebasing && 'refuse' }), type)(0);
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
}

/** Text or bytes above all that start with the prefix, if there are any. */
function abovePrefix(prefix: Value): Value | undefined {
  const isText = typeof prefix === 'string';
  const units = isText ? Array.from(prefix, (character) => character.codePointAt(0)!) : [...(prefix as Uint8Array)];
  while (units.at(-1) === (isText ? MAX_CODE_POINT : 0xff)) units.pop();
  const last = units.pop();
  if (last === undefined) return undefined;
  // Surrogates are not characters.
  units.push(last === 0xd7ff ? 0xe000 : last + 1);
  return isText ? units.map((unit) => String.fromCodePoint(unit)).join('') : Uint8Array.from(units);
}

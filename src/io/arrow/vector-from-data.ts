import * as arrow from 'apache-arrow';
import {
  childTypes,
  LAYOUT_WIDTH,
  layoutOf,
  type LayoutTree,
  layoutTreeOf,
  NO_VALUES,
  offsetsFromZero,
  type TextDictionary,
  type Vector,
} from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import { MillraceError } from '../../ir/errors.js';
import { textDictionary } from '../../ir/text-dictionary.js';
import { type DataType, isText } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { widenFloat16 } from './buffers/float16.js';
import { badIndex, emptyVector, gather, nullVector, spread } from './buffers/gather.js';
import { fitIntegers, resizeIntegers } from './buffers/integers.js';
import { checkMapKeys } from './buffers/nested.js';
import { checkUtf8 } from './buffers/utf8.js';
import { aligned, evenOffsets, wordsOf } from './buffers/views.js';
import { fixedValuesOf, flagsOf, offsetsOf, runsOf, validityOf, viewedRunsOf } from './data-buffers.js';
import { daysFromDate64, intervalsFromData } from './temporal-from-data.js';

export interface Dictionary {
  readonly vector: Vector;
  readonly size: number;
  /** The same as vectors carry it, once that was asked for. Null if it does not qualify. */
  carried?: TextDictionary | null;
}

/** Batches mostly share a dictionary, which is then validated once. */
const dictionaries = new WeakMap<object, Dictionary>();

/** An Arrow array as a validated vector of `type`, which is what `typeFromArrow` gives for it. */
export function vectorFromData(data: arrow.Data, type: DataType): Vector {
  if (data.typeId === arrow.Type.Null) return nullVector(layoutTreeOf(type), data.length);
  if (data.typeId === arrow.Type.Dictionary) return lookUp(data, dictionaryOf(data, type), layoutTreeOf(type));
  if (isNested(type)) return nestedVector(data, type);
  const validity = validityOf(data);
  const vector = { ...flatValues(data, type, validity), validity };
  if (isText(type)) checkUtf8(vector);
  return vector;
}

function flatValues(data: arrow.Data, type: DataType, validity: Uint8Array | undefined): Vector {
  switch (data.typeId) {
    case arrow.Type.Bool:
      return { values: flagsOf(data, data.values as Uint8Array, 'the value buffer') };
    case arrow.Type.Int:
      if (type.kind !== 'bool') break;
      return { values: fixedValuesOf(data, 1).map((byte) => Number(byte !== 0)) };
    case arrow.Type.Utf8:
    case arrow.Type.LargeUtf8:
    case arrow.Type.Binary:
    case arrow.Type.LargeBinary:
      return runsOf(data);
    case arrow.Type.Utf8View:
    case arrow.Type.BinaryView:
      return viewedRunsOf(data, validity);
    case arrow.Type.FixedSizeBinary: {
      const { byteWidth } = data.type as arrow.FixedSizeBinary;
      return { values: fixedValuesOf(data, byteWidth), offsets: evenOffsets(data.length, byteWidth) };
    }
    case arrow.Type.Decimal:
    case arrow.Type.Duration: {
      const width = data.typeId === arrow.Type.Decimal ? (data.type as arrow.Decimal).bitWidth / 8 : 8;
      return { values: fitIntegers(fixedValuesOf(data, width), width, type, validity) };
    }
    case arrow.Type.Time: {
      const width = (data.type as arrow.Time).bitWidth / 8;
      return { values: resizeIntegers(fixedValuesOf(data, width), width, 8) };
    }
    case arrow.Type.Interval:
      return intervalsFromData(data, type);
    case arrow.Type.Date:
      if ((data.type as arrow.Date_).unit === arrow.DateUnit.DAY) break;
      return { values: daysFromDate64(data, type, validity) };
    case arrow.Type.Float:
      if ((data.type as arrow.Float).precision !== arrow.Precision.HALF) break;
      return { values: widenFloat16(fixedValuesOf(data, 2), data.length) };
  }
  const width = LAYOUT_WIDTH[layoutOf(type)];
  return { values: aligned(fixedValuesOf(data, width), width) };
}

/** Like `vectorFromData`, but dictionary-encoded text stays so, unless the dictionary is very large. */
export function codedVectorFromData(data: arrow.Data, type: DataType): Vector {
  if (data.typeId !== arrow.Type.Dictionary || !isText(type)) return vectorFromData(data, type);
  const source = dictionaryOf(data, type);
  const { values, offsets, validity: validEntries } = source.vector;
  if (source.carried === undefined) source.carried = textDictionary(values, offsets!) ?? null;
  if (!source.carried) return lookUp(data, source, 'bytes');
  const present = validityOf(data);
  const indices = presentIndices(data, present, source.size);
  const codes = new Uint16Array(data.length);
  const validity = validEntries ? new Uint8Array(data.length) : present;
  for (let row = 0, read = 0; row < codes.length; row++) {
    if (present?.[row] === 0) continue;
    const index = indices[read++];
    if (index >>> 0 >= source.size) throw badIndex(index, source.size);
    if (validEntries && (validity![row] = validEntries[index]) === 0) continue;
    codes[row] = index;
  }
  return { validity, values: new Uint8Array(codes.buffer), dictionary: source.carried };
}

function dictionaryOf(data: arrow.Data, type: DataType): Dictionary {
  const layout = layoutTreeOf(type);
  const source = data.dictionary;
  if (!source) throw new MillraceError('invalid_data', 'a dictionary-encoded column has no dictionary');
  let dictionary = dictionaries.get(source);
  if (!dictionary) {
    const parts = source.data.map((part) => ({ rowCount: part.length, vector: vectorFromData(part, type) }));
    dictionaries.set(source, (dictionary = { vector: concatVectors(parts, layout), size: source.length }));
  }
  return dictionary;
}

/** The entries that a dictionary-encoded array points at. */
export function lookUp(data: arrow.Data, dictionary: Dictionary, layout: LayoutTree): Vector {
  const validity = validityOf(data);
  const dense = gather(dictionary.vector, layout, presentIndices(data, validity, dictionary.size));
  return validity ? spread(dense, layout, validity) : dense;
}

/** The dictionary indices of the rows that are not null. Those under a null may be anything. */
function presentIndices(data: arrow.Data, validity: Uint8Array | undefined, size: number): Int32Array {
  const width = (data.type as arrow.Dictionary).indices.bitWidth / 8;
  const bytes = fixedValuesOf(data, width);
  if (width === 4 && !validity) return wordsOf(bytes);
  const stored = data.values as ArrayLike<number | bigint>;
  const indices = new Int32Array(data.length);
  let count = 0;
  for (let row = 0; row < data.length; row++) {
    if (validity?.[row] === 0) continue;
    const index = Number(stored[row]);
    if (index < 0 || index >= size) throw badIndex(stored[row], size);
    indices[count++] = index;
  }
  return indices.subarray(0, count);
}

function nestedVector(data: arrow.Data, type: DataType): Vector {
  const validity = validityOf(data);
  const types = childTypes(type);
  if (type.kind === 'struct') {
    const children = types.map((child, index) => childVector(data.children[index], child, 0, data.length));
    return { validity, values: NO_VALUES, children };
  }
  const { offsets, base } =
    data.typeId === arrow.Type.FixedSizeList
      ? { offsets: evenOffsets(data.length, (data.type as arrow.FixedSizeList).listSize), base: 0 }
      : offsetsOf(data, data.children[0]?.length ?? 0);
  const elements = childVector(data.children[0], types[0], base + offsets[0], base + offsets[data.length]);
  const vector = { validity, values: NO_VALUES, offsets: offsetsFromZero(offsets), children: [elements] };
  if (type.kind === 'map') checkMapKeys(vector);
  return vector;
}

function childVector(child: arrow.Data | undefined, type: DataType, start: number, end: number): Vector {
  if (start === end) return emptyVector(layoutTreeOf(type));
  if (!child || child.length < end) {
    throw new MillraceError('invalid_data', 'a child array is too short', {
      found: `${child?.length ?? 0} values`,
      expected: `${end}`,
    });
  }
  return vectorFromData(end - start === child.length ? child : child.slice(start, end - start), type);
}

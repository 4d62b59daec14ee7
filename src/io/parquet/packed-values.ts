import type { Encoding } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readVarInt, readZigZagBigInt } from 'hyparquet/src/thrift.js';
import { addressable } from '../../ir/addressable.js';
import type { Vector } from '../../ir/chunk.js';
import { ByteCopier, COPY_SLACK } from '../arrow/buffers/copy-bytes.js';
import { bytesOf, viewOf } from '../arrow/buffers/views.js';
import type { ColumnFormat } from './column-format.js';
import { damaged, section, VALUES } from './damage.js';

interface Reader {
  readonly view: DataView;
  offset: number;
}

/** As `storedValues`, for the delta encodings and ALP. Undefined if the encoding cannot hold the type. */
export function packedValues(
  bytes: Uint8Array,
  encoding: Encoding,
  count: number,
  { physical, width }: ColumnFormat,
): Vector | undefined {
  const variable = physical === 'BYTE_ARRAY';
  const reader = { view: viewOf(bytes), offset: 0 };
  switch (encoding) {
    case 'DELTA_BINARY_PACKED':
      if (physical !== 'INT32' && physical !== 'INT64') break;
      return { values: bytesOf(deltas(reader, width === 4 ? new Int32Array(count) : new BigInt64Array(count))) };
    case 'DELTA_LENGTH_BYTE_ARRAY':
      if (!variable) break;
      return deltaLengthRuns(bytes, reader, count);
    case 'DELTA_BYTE_ARRAY': {
      if (!physical.endsWith('BYTE_ARRAY')) break;
      const { values, offsets } = prefixedRuns(bytes, reader, count);
      if (variable) return { values, offsets };
      if (offsets!.some((offset, i) => offset !== i * width)) throw damaged('a value has the wrong length');
      return { values };
    }
    case 'ALP':
      if (physical !== 'FLOAT' && physical !== 'DOUBLE') break;
      return { values: bytesOf(alpDecode(reader, count, physical) as Float32Array | Float64Array) };
  }
  return undefined;
}

function deltas<T extends Int32Array | BigInt64Array>(reader: Reader, target: T): T {
  // hyparquet trusts this header, and a bad one can send it round in circles.
  const header = { ...reader };
  const [blockSize, miniblocks, count] = [readVarInt(header), readVarInt(header), readVarInt(header)];
  if (blockSize <= 0 || miniblocks <= 0 || (blockSize / miniblocks) % 8 !== 0 || count !== target.length) {
    throw damaged('the header of a delta-encoded page is invalid');
  }
  deltaBinaryUnpack(reader, count, target);
  if (target instanceof Int32Array) {
    // DuckDB writes an unsigned first value in up to 33 bits, and hyparquet drops the highest.
    const lost = Number(BigInt.asIntN(32, readZigZagBigInt(header))) - target[0];
    if (lost !== 0) for (let i = 0; i < count; i++) target[i] += lost;
  }
  return target;
}

function deltaLengthRuns(bytes: Uint8Array, reader: Reader, count: number): Vector {
  const lengths = deltas(reader, new Int32Array(count));
  const offsets = new Int32Array(count + 1);
  let total = 0;
  for (let i = 0; i < count; i++) {
    if (lengths[i] < 0) throw damaged('a value has a negative length');
    offsets[i + 1] = total += lengths[i];
  }
  return { values: section(bytes, reader.offset, total, VALUES), offsets };
}

/** Each value is a prefix of the one before it, and a suffix of its own. */
function prefixedRuns(bytes: Uint8Array, reader: Reader, count: number): Vector {
  const prefixes = deltas(reader, new Int32Array(count));
  const suffixes = deltaLengthRuns(bytes, reader, count);
  const bounds = suffixes.offsets!;
  const offsets = new Int32Array(count + 1);
  let total = 0;
  for (let i = 0, length = 0; i < count; i++) {
    if (prefixes[i] < 0 || prefixes[i] > length) throw damaged('a prefix is longer than the value before it');
    length = prefixes[i] + bounds[i + 1] - bounds[i];
    offsets[i + 1] = total += length;
  }
  const values = new Uint8Array(addressable(total) + COPY_SLACK);
  const fromPrevious = new ByteCopier(values, values);
  const fromSuffixes = new ByteCopier(suffixes.values, values);
  for (let i = 0; i < count; i++) {
    if (i > 0) fromPrevious.copy(offsets[i - 1], offsets[i], prefixes[i]);
    fromSuffixes.copy(bounds[i], offsets[i] + prefixes[i], bounds[i + 1] - bounds[i]);
  }
  return { values: values.subarray(0, total), offsets };
}

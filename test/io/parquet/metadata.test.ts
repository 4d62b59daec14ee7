import { ByteWriter } from 'hyparquet-writer';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';
import { expect, it } from 'vitest';
import { decodeMetadata } from '../../../src/io/parquet/metadata.js';

const root = { field_4: 'root' };
const sound = { field_2: [root], field_4: [] };
const withChunk = (chunk: object) => ({ ...sound, field_4: [{ field_1: [chunk], field_3: 1n }] });

it.each([
  ['the schema', { field_4: [] }],
  ['the schema', { ...sound, field_2: [1] }],
  ['an element of the schema', { ...sound, field_2: [{ ...root, field_5: 1 }] }],
  ['a unit of time', { ...sound, field_2: [{ ...root, field_10: { field_8: { field_1: true } } }] }],
  ['the list of row groups', { ...sound, field_4: 1 }],
  ['the list of column orders', { ...sound, field_7: 'text' }],
  ['a list of column chunks', { ...sound, field_4: [{ field_3: 1n }] }],
  ['the description of a column chunk', withChunk({ field_2: 0n })],
  ['a list of page counts', withChunk({ field_3: { field_9: 4n, field_13: 1 } })],
])('names %s where a footer lacks it or holds something else', (part, footer) => {
  const writer = new ByteWriter();
  serializeTCompactProtocol(writer, footer);
  expect(() => decodeMetadata(new Uint8Array(writer.getBuffer()))).toThrow(`${part} is missing or malformed`);
});

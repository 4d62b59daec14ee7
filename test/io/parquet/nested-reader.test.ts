import { describe, expect, it } from 'vitest';
import { FlatReader } from '../../../src/io/parquet/column-reader.js';
import { leavesOf, shapeOf } from '../../../src/io/parquet/column-shape.js';
import { levelWidth } from '../../../src/io/parquet/levels.js';
import type { SchemaNode } from '../../../src/io/parquet/metadata.js';
import { NestedReader } from '../../../src/io/parquet/nested-reader.js';
import { formatType } from '../../../src/ir/types.js';
import { rowsOfChunk } from '../../../src/ir/vector-values.js';

const REPETITIONS = { '!': 'REQUIRED', '?': 'OPTIONAL', '*': 'REPEATED' } as const;

/** A group, or an INT32 leaf, from text like `?name:LIST`. */
function node(text: string, ...children: SchemaNode[]): SchemaNode {
  const [name, annotation] = text.slice(1).split(':');
  return {
    name,
    repetition: REPETITIONS[text[0] as '!'],
    physical: children.length === 0 ? 'INT32' : undefined,
    length: 0,
    annotation: annotation ? { name: annotation } : undefined,
    children,
  };
}

it.each([
  ['list?<i32?>', node('?l:LIST', node('*bag', node('?item')))],
  ['list?<i32>', node('?l:LIST', node('*element'))],
  ['list<struct<a:i32,b:i32?>>', node('!l:LIST', node('*element', node('!a'), node('?b')))],
  ['list?<struct<a:i32>>', node('?l:LIST', node('*array', node('!a')))],
  ['list?<struct<a:i32>>', node('?l:LIST', node('*l_tuple', node('!a')))],
  ['list?<struct<a:list<i32>>>', node('?l:LIST', node('*list', node('*a')))],
  ['list?<list<i32>>', node('?l:LIST', node('*inner:LIST', node('*a')))],
  ['list<struct<a:list<i32>>>', node('*r', node('*a'))],
  ['map?<i32,i32?>', node('?m:MAP', node('*map:MAP_KEY_VALUE', node('?k'), node('?v')))],
  ['map?<i32,i32>', node('?m:MAP_KEY_VALUE', node('*map', node('!k'), node('!v')))],
  ['list?<i32>', node('?m:MAP', node('*key_value', node('!key')))],
  ['struct?<a:i32>', node('?v:OTHER', node('!a:OTHER'))],
])('reads layout %# as %s', (type, schema) => {
  expect(formatType(shapeOf(schema).type)).toBe(type);
});

type Entry = [repetition: number, definition: number, value?: number];

/** Reads a column whose leaves are given as version 1 pages, with BIT_PACKED levels. */
function read(schema: SchemaNode, rowCount: number, ...leaves: Entry[][][]) {
  const shape = shapeOf(schema);
  const pack = (levels: number[], max: number) => {
    const bits = max === 0 ? '' : levels.map((level) => level.toString(2).padStart(levelWidth(max), '0')).join('');
    return (bits.match(/.{1,8}/g) ?? []).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
  };
  const sources = leavesOf(shape).map((leaf, index) => {
    const bytes = leaves[index].flatMap((entries) => {
      const part = (at: number) => entries.flatMap((entry) => entry[at] ?? []);
      const values = part(2).flatMap((value) => [value, 0, 0, 0]);
      const body = [...pack(part(0), leaf.repetition), ...pack(part(1), leaf.definition), ...values];
      const integers = (...fields: number[]) => fields.flatMap((field) => [0x15, 2 * field]);
      return [...integers(0, body.length, body.length), 0x2c, ...integers(entries.length, 0, 4, 4), 0, 0, ...body];
    });
    const valueCount = leaves[index].flat().length;
    const decompress = (input: Uint8Array) => input;
    return { bytes: Uint8Array.from(bytes), format: leaf.format!, levels: leaf, decompress, valueCount, place: 'f' };
  });
  const reader = shape.format ? new FlatReader(sources[0]) : new NestedReader(shape, sources, rowCount);
  return rowsOfChunk({ rowCount, vectors: [reader.take(rowCount)] }, [shape.type]).map(([value]) => value);
}

// prettier-ignore
describe('levels', () => {
  const list = node('?l:LIST', node('*list', node('?element')));
  const map = node('?m:MAP', node('*key_value', node('?key'), node('?value')));

  it('may be bit-packed in a flat column', () => {
    expect(read(node('?a'), 3, [[[0, 1, 7], [0, 1, 8], [0, 0]]])).toEqual([7, 8, null]);
  });

  it('may carry a row over to the next page', () => {
    const pages: Entry[][] = [[[0, 0], [0, 1], [0, 3, 1], [1, 2]], [[1, 3, 2], [0, 3, 3]]];
    expect(read(list, 4, pages)).toEqual([null, [], [1, null, 2], [3]]);
  });

  it.each<[string, SchemaNode, number, Entry[][][]]>([
    ['start inside a row', list, 1, [[[[1, 3, 1]]]]],
    ['give too many rows', list, 1, [[[[0, 3, 1], [0, 3, 2]]]]],
    ['give too few rows', list, 2, [[[[0, 3, 1], [1, 3, 2]]]]],
    ['repeat an empty list', list, 1, [[[[0, 3, 1], [1, 1]]]]],
    ['give more values than keys', map, 1, [[[[0, 3, 1]]], [[[0, 3, 1], [1, 3, 2]]]]],
    ['give a null key', map, 1, [[[[0, 2]]], [[[0, 3, 1]]]]],
  ])('may not %s', (_, schema, rowCount, leaves) => {
    expect(() => read(schema, rowCount, ...leaves)).toThrow(/damaged Parquet file: (the levels|a map).*\(at f/);
  });
});

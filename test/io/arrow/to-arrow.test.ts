import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fieldsFromArrow, schemaToArrow } from '../../../src/io/arrow/arrow-types.js';
import { chunkFromBatch } from '../../../src/io/arrow/from-arrow.js';
import { batchFromChunk } from '../../../src/io/arrow/to-arrow.js';
import { layoutTreeOf, sliceChunk } from '../../../src/ir/chunk.js';
import { type DataType, decimalType, formatType, isText, rangeOf, simpleType } from '../../../src/ir/types.js';
import { fromInteger, type Value } from '../../../src/ir/values.js';
import { chunkFromRows, rowsOfChunk } from '../../../src/ir/vector-values.js';

const nullable = true;
const text = simpleType('string', nullable);
const TYPES: DataType[] = [
  ...(['bool', 'i8', 'i16', 'i32', 'i64', 'u8', 'u16', 'u32', 'u64'] as const).map((kind) => simpleType(kind, true)),
  ...(['fp32', 'fp64', 'string', 'binary', 'date', 'uuid', 'interval_year'] as const).map((k) => simpleType(k, true)),
  ...[1, 18, 19, 38].map((precision) => decimalType(precision, 1, nullable)),
  ...(['time', 'timestamp', 'timestamp_tz', 'interval_day'] as const).flatMap((kind) =>
    [0, 3, 6, 9].map((precision) => ({ kind, precision, nullable })),
  ),
  { kind: 'interval_compound', precision: 9, nullable },
  { kind: 'fixedbinary', length: 3, nullable },
  { kind: 'list', element: { kind: 'list', element: decimalType(5, 2, nullable), nullable }, nullable },
  { kind: 'map', key: text, value: simpleType('bool', nullable), nullable },
  { kind: 'struct', fields: [text, simpleType('i64', true)].map((type) => ({ name: '__proto__', type })), nullable },
];

const valueOf = (type: DataType): fc.Arbitrary<Value> => fc.option(presentValueOf(type), { freq: 4 });

function presentValueOf(type: DataType): fc.Arbitrary<Value> {
  if (isText(type)) return fc.string({ unit: 'binary' });
  switch (type.kind) {
    case 'bool':
      return fc.boolean();
    case 'fp32':
      return fc.float();
    case 'fp64':
      return fc.double();
    case 'binary':
      return fc.uint8Array();
    case 'uuid':
      return fc.uint8Array({ minLength: 16, maxLength: 16 });
    case 'fixedbinary':
      return fc.uint8Array({ minLength: type.length, maxLength: type.length });
    case 'time':
      return fc.bigInt(0n, 86_400n * 10n ** BigInt(type.precision) - 1n);
    case 'interval_day':
      return fc.bigInt(-(2n ** 48n), 2n ** 48n);
    case 'interval_compound':
      return fc.tuple(fc.integer(), fc.bigInt(-(2n ** 70n), 2n ** 70n));
    case 'list':
      return fc.array(valueOf(type.element), { maxLength: 3 });
    case 'map':
      return fc.array(fc.tuple(presentValueOf(type.key), valueOf(type.value)), { maxLength: 3 });
    case 'struct':
      return fc.tuple(...type.fields.map((field) => valueOf(field.type)));
    default:
      return fc.bigInt(rangeOf(type)!).map((integer) => fromInteger(integer, type));
  }
}

function toBatch(rows: Value[][], types: DataType[], start = 0) {
  const fields = types.map((type) => ({ name: 'x', type }));
  const chunk = sliceChunk(
    chunkFromRows(rows, types),
    types.map((type) => layoutTreeOf(type)),
    start,
    rows.length,
  );
  return batchFromChunk(chunk, fields, schemaToArrow(fields));
}

it.each(TYPES.map((type) => [formatType(type), type] as const))('%s survives slicing and IPC', (name, type) => {
  const rows = fc.array(fc.tuple(valueOf(type)), { minLength: 12, maxLength: 30 });
  const property = fc.property(rows, fc.nat(2), fc.nat(9), fc.boolean(), (rows, before, after, throughIpc) => {
    let batch = toBatch(rows, [type], before);
    if (throughIpc) [batch] = arrow.tableFromIPC(arrow.tableToIPC(new arrow.Table(batch))).batches;
    const fields = fieldsFromArrow(batch.schema);
    expect(formatType(fields[0].type)).toBe(name);
    const chunk = chunkFromBatch(batch.slice(after), fields, [0], 't');
    expect(rowsOfChunk(chunk, [type])).toEqual(rows.slice(before + after));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it('gives each column its own type where names repeat', () => {
  const batch = toBatch([['é', -5n, -1]], [text, decimalType(4, 2), simpleType('date')]);
  const { schema } = new arrow.Table(batch.schema, [batch]);
  expect(schema.fields.map(String)).toEqual(['x: Utf8', 'x: Decimal[4e+2]', 'x: Date32<DAY>']);
  expect([0, 1, 2].map((index) => String(batch.getChildAt(index)!.get(0)))).toEqual(['é', '-5', '-86400000']);
});

it('keeps the row count of a batch with no columns', () => {
  const batch = toBatch([[], [], []], []);
  expect([batch.numRows, chunkFromBatch(batch, [], [], 't').rowCount]).toEqual([3, 3]);
});

it('moves to the next finer time unit, and refuses to lose digits', () => {
  const ticks = (value: bigint, kind: 'timestamp' | 'interval_day', precision: number): unknown =>
    toBatch([[value]], [{ kind, precision, nullable }]).data.children[0].values;
  expect(ticks(-12n, 'timestamp', 1)).toEqual(BigInt64Array.of(-1200n));
  expect(ticks(5000n, 'timestamp', 12)).toEqual(BigInt64Array.of(5n));
  expect(() => ticks(5001n, 'timestamp', 12)).toThrow('output column "x"');
  expect(() => ticks(2n ** 63n, 'interval_day', 9)).toThrow('cannot hold');
});

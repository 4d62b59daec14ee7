import * as arrow from 'apache-arrow';
import { expect, it } from 'vitest';
import { schemaToArrow } from '../../src/io/arrow/arrow-types.js';
import { batchFromChunk } from '../../src/io/arrow/to-arrow.js';
import { parseType } from '../../src/ir/parse-type.js';
import type { DataType } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { chunkFromRows } from '../../src/ir/vector-values.js';
import { testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const nullable = true;
const flat = (text: string): DataType => ({ ...parseType(text, 'test'), nullable });
const bytes = (length: number, byte: number) => new Uint8Array(length).fill(byte);
const LONG = 'more than twelve bytes: é';

/** The type in the plan, two values in ascending order, and the type itself where it is nested. */
// prettier-ignore
const CASES: [string, Value, Value, DataType?][] = [
  ['bool?', false, true],
  ...['i8?', 'i16?', 'i32?', 'date?', 'interval_year?'].map((type): [string, Value, Value] => [type, -3, 100]),
  ...['fp32?', 'fp64?'].map((type): [string, Value, Value] => [type, -0, NaN]),
  ...['i64?', 'decimal?<9,2>', 'decimal?<38,2>', 'timestamp?<0>', 'timestamp_tz?<9>', 'interval_day?<6>', 'time?<3>', 'time?<9>']
    .map((type): [string, Value, Value] => [type, 5n, 70_000n]),
  ['interval_compound?<9>', [1, 2n], [3, 4n]],
  ['string?', '', LONG],
  ['binary?', bytes(1, 0), bytes(20, 255)],
  ['fixedbinary?<3>', bytes(3, 0), bytes(3, 1)],
  ['uuid?', bytes(16, 0), bytes(16, 1)],
  ['list?<string?>', [], [LONG, null, ''], { kind: 'list', element: flat('string'), nullable }],
  ['map?<string,fp64?>', [['a', -0]], [['b', null], ['a', 1]], { kind: 'map', key: flat('string'), value: flat('fp64'), nullable }],
  ['struct?<a:i64?,b:list?<bool?>>', [1n, [true, null]], [null, null], {
    kind: 'struct',
    fields: [{ name: 'a', type: flat('i64') }, { name: 'b', type: { kind: 'list', element: flat('bool'), nullable } }],
    nullable,
  }],
];

function plain(values: Value[], type: DataType) {
  const fields = [{ name: 'x', type }];
  return batchFromChunk(
    chunkFromRows(
      values.map((value) => [value]),
      [type],
    ),
    fields,
    schemaToArrow(fields),
  );
}

/** The same values with 64-bit offsets or as views, at every depth. */
function restored(data: arrow.Data, style: 'large' | 'view'): arrow.Data {
  const { type, length, nullCount, nullBitmap } = data;
  const large = style === 'large';
  const built = (as: arrow.DataType) => arrow.vectorFromArray([...arrow.makeVector(data)], as).data[0];
  if (arrow.DataType.isUtf8(type)) return built(large ? new arrow.LargeUtf8() : new arrow.Utf8View());
  if (arrow.DataType.isBinary(type)) return built(large ? new arrow.LargeBinary() : new arrow.BinaryView());
  if (data.children.length === 0) return data;
  const children = data.children.map((child) => restored(child, style));
  const fields = (type as arrow.Struct).children.map((field, i) => field.clone({ type: children[i].type }));
  const make = (as: arrow.DataType, valueOffsets?: Int32Array | BigInt64Array) =>
    arrow.makeData({
      type: as,
      length,
      nullCount,
      nullBitmap,
      children,
      child: children[0],
      valueOffsets,
    } as never) as arrow.Data;
  if (arrow.DataType.isStruct(type)) return make(new arrow.Struct(fields));
  const offsets = data.valueOffsets as Int32Array;
  if (arrow.DataType.isMap(type)) return make(new arrow.Map_(fields[0] as never), offsets);
  if (!large) return make(new arrow.List(fields[0]), offsets);
  return make(
    new arrow.LargeList(fields[0]),
    BigInt64Array.from(offsets, (offset) => BigInt(offset)),
  );
}

/** Each layout of the values, behind three rows that are sliced off. */
function batchesOf(values: Value[], type: DataType) {
  const padded = [...values.slice(0, 3), ...values];
  const {
    schema,
    data: {
      children: [data],
    },
  } = plain(padded, type);
  const coded = (entries: Value[]) =>
    arrow.makeData({
      type: new arrow.Dictionary(data.type, new arrow.Int8()),
      data: Int8Array.from(padded, (value) => entries.findIndex((entry) => Object.is(entry, value))),
      dictionary: plain(entries, type).getChildAt(0)!,
    });
  const layouts = [data, restored(data, 'large'), restored(data, 'view'), coded(values), coded(values.toReversed())];
  return layouts.map((child) => {
    const fields = [schema.fields[0].clone({ type: child.type })];
    const struct = arrow.makeData({ type: new arrow.Struct(fields), length: padded.length, children: [child] });
    return new arrow.RecordBatch(new arrow.Schema(fields), struct).slice(3);
  });
}

/** The serialized form shows the type, every buffer and the sign of a zero. */
const serialized = (batch: arrow.RecordBatch) => arrow.tableToIPC(new arrow.Table(batch));

it.each(CASES)('%s gives the same rows in every Arrow layout', async (text, low, high, type = flat(text)) => {
  const engine = await testEngine();
  const batches = batchesOf([high, null, low, high], type);
  await engine.register('t', {
    schema: batches[0].schema,
    batches: async function* () {
      yield* batches;
    },
  });
  const source = p.read('t', `x:${text}`);
  const names = p.schema(`x:${text}`).names as string[];
  const run = (rel: p.Json, ...more: string[]) => engine.execute(p.plan(rel, ...names, ...more)).toTable();

  const sorted = await run(p.sort(source, p.sortKey(p.field(0))));
  const expected = [low, high, high, null].flatMap((value) => batches.map(() => value));
  expect(sorted.batches.map(serialized)).toEqual([serialized(plain(expected, type))]);

  const counted = await run(p.sort(p.aggregate(source, [p.field(0)], p.measure('count')), p.sortKey(p.field(0))), 'n');
  expect([...counted.getChild('n')!]).toEqual([5n, 10n, 5n]);
});

it("gives nested output that Arrow's own accessors read", async () => {
  const engine = await testEngine();
  const people = [{ name: 'a', scores: [1.5, null] }, null, { name: null, scores: [] }];
  const scores = new arrow.List(new arrow.Field('item', new arrow.Float64(), true));
  const type = new arrow.Struct([
    new arrow.Field('name', new arrow.Utf8(), true),
    new arrow.Field('scores', scores, true),
  ]);
  await engine.register('t', new arrow.Table({ x: arrow.vectorFromArray(people, type) }));
  const source = p.read('t', 'x:struct?<name:string?,scores:list?<fp32?>>');
  const keyed = { nested: { map: { keyValues: [{ key: p.str('k'), value: p.field(0) }] } } };
  const table = await engine.execute(p.plan(p.project(source, keyed), 'x', 'who', 'marks', 'm', 'a', 'b')).toTable();
  expect(JSON.parse(JSON.stringify(table.toArray()))).toEqual([
    { x: { who: 'a', marks: [1.5, null] }, m: { k: { a: 'a', b: [1.5, null] } } },
    { x: null, m: { k: null } },
    { x: { who: null, marks: [] }, m: { k: { a: null, b: [] } } },
  ]);
});

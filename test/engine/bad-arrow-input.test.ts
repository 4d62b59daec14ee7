import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const make = (type: arrow.DataType, parts: object) => arrow.makeData({ type, ...parts } as never) as arrow.Data;
const words = (...values: number[]) => Int32Array.from(values);
const text = (offsets: number[], ...bytes: number[]) =>
  make(new arrow.Utf8(), { valueOffsets: words(...offsets), data: Uint8Array.from(bytes) });
const view = (...values: number[]) =>
  make(new arrow.Utf8View(), { views: new Uint8Array(words(...values).buffer), variadicBuffers: [new Uint8Array(16)] });
const coded = (index: number, entries = text([0, 1], 97)) =>
  make(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), {
    data: words(index),
    dictionary: new arrow.Vector([entries]),
  });
const struct = (child: arrow.Data, length: number) =>
  make(new arrow.Struct([new arrow.Field('x', child.type, true)]), { length, children: [child] });
const one = make(new arrow.Int32(), { data: words(1) });
const withNull = make(new arrow.Int32(), { data: words(1, 2), nullBitmap: Uint8Array.of(1), nullCount: 1 });

describe.each(['register', 'load'] as const)('Arrow data given to %s', (method) => {
  async function run(data: arrow.Data, plan?: p.Json) {
    const engine = await testEngine();
    await engine[method]('t', new arrow.Table(new arrow.RecordBatch({ c: data })));
    return (plan ? engine.execute(plan) : engine.from('t')).toTable();
  }

  it.each([
    ['descend', text([0, 2, 1], 97, 97)],
    ['offset is out of range', text([0, 2], 97)],
    ['too short', make(new arrow.Int32(), { data: words(1), length: 2 })],
    ['too short', struct(one, 2)],
    ['dictionary index', coded(1)],
    ['dictionary index', coded(-1)],
    ['outside its buffers', view(13, 0, 1, 0)],
    ['outside its buffers', view(13, 0, 0, 4)],
    ['outside its buffers', view(-1, 0, 0, 0)],
    ['UTF-8', text([0, 1], 0xff)],
    ['UTF-8', view(1, 0xff, 0, 0)],
    ['UTF-8', coded(0, text([0, 1], 0xff))],
    ['UTF-8', struct(text([0, 1], 0xff), 1)],
    ['does not fit decimal<2,0>', make(new arrow.Decimal(0, 2), { data: Uint32Array.of(100, 0, 0, 0), length: 1 })],
    [
      'does not fit decimal<38,0>',
      make(new arrow.Decimal(0, 38), { data: Uint32Array.of(0, 0, 0, 2 ** 31), length: 1 }),
    ],
  ])('is refused: %s (%#)', async (message, data) => {
    await expect(run(data)).rejects.toMatchObject({ code: 'invalid_data', message: expect.stringContaining(message) });
  });

  it('is refused with a null in a column that the plan requires', async () => {
    await expect(run(withNull, p.plan(p.read('t', 'c:i32'), 'c'))).rejects.toMatchObject({
      code: 'invalid_data',
      message: expect.stringContaining('null'),
    });
  });

  it('keeps a null in a column that only its own schema calls required', async () => {
    const engine = await testEngine();
    const schema = new arrow.Schema([new arrow.Field('c', withNull.type, false)]);
    const rows = make(new arrow.Struct(schema.fields), { length: 2, children: [withNull] });
    await engine[method](
      't',
      new arrow.Table(schema, [new arrow.RecordBatch(schema, rows as arrow.Data<arrow.Struct>)]),
    );
    expect([...(await engine.from('t').toTable()).getChildAt(0)!]).toEqual([1, null]);
  });
});

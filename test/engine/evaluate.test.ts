import { fromJson, type JsonValue, toBinary } from '@bufbuild/protobuf';
import * as arrow from 'apache-arrow';
import { expect, it } from 'vitest';
import { ExtendedExpressionSchema } from '../../src/gen/substrait/extended_expression_pb.js';
import type { EvaluateInput } from '../../src/index.js';
import { endlessNumbers, numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

/** Each reference is `{ expression }` or `{ measure }`, under its output name. */
function message(columns: string, references: Record<string, p.Json>) {
  const { relations, ...extensions } = p.plan(references);
  const anchored = (relations as { root: { input: Record<string, p.Json> } }[])[0].root.input;
  const referredExpr = Object.entries(anchored).map(([name, reference]) => ({ ...reference, outputNames: [name] }));
  return { ...extensions, baseSchema: p.schema(columns), referredExpr };
}

const twice = { expression: p.fn('add', p.field(0), p.field(0)) };
const TWICE = message('n:i32', { twice });
const TOTALS = message('n:i32', { total: p.measure('sum', [p.field(0)]), rows: p.measure('count') });

async function evaluate(source: object | string, input: EvaluateInput, options = {}) {
  return rowsOf(await (await testEngine()).evaluate(source, input, options).toTable());
}

const batches = () => [...numbers(2).batches, ...numbers(1, 2).batches];
async function* stream(items: arrow.RecordBatch[]) {
  yield* items;
}

it.each<[string, () => EvaluateInput]>([
  ['a batch', () => numbers(3).batches[0]],
  ['a table', () => new arrow.Table(batches())],
  ['an array', batches],
  ['a generator', () => stream(batches())],
  ['a reader', () => arrow.RecordBatchReader.from(arrow.tableToIPC(numbers(3)))],
  ['a batch source', () => ({ schema: numbers(0).schema, batches })],
])('evaluates expressions and measures over %s', async (_, input) => {
  expect(await evaluate(TWICE, input())).toEqual([[0], [2], [4]]);
  expect(await evaluate(TOTALS, input())).toEqual([[3n, 3n]]);
});

it('takes input that has no batch to have no rows', async () => {
  expect(await evaluate(TWICE, stream([]))).toEqual([]);
  expect(await evaluate(TOTALS, [])).toEqual([[null, 0n]]);
});

it('reads binary and JSON text', async () => {
  const bytes = toBinary(ExtendedExpressionSchema, fromJson(ExtendedExpressionSchema, TWICE as JsonValue));
  for (const source of [bytes, JSON.stringify(TWICE)]) expect(await evaluate(source, numbers(1, 4))).toEqual([[8]]);
});

it('binds columns by name, and gives the output its names', async () => {
  const engine = await testEngine();
  const parameter = { dynamicParameter: { parameterReference: 1, type: p.type('string') } };
  const source = message('N:i64, s:string', { s: { expression: p.field(1) }, twice, given: { expression: parameter } });
  const input = arrow.tableFromArrays({ s: ['a'], other: [true], n: Int32Array.of(21) });
  const table = await engine.evaluate(source, input, { parameters: { 1: 'b' } }).toTable();
  expect(table.get(0)!.toJSON()).toEqual({ s: 'a', twice: 42n, given: 'b' });
});

it.each([
  ['invalid_plan', 'baseSchema.names', message('m:i32', { twice })],
  ['invalid_plan', 'referredExpr[1]', message('n:i32', { twice, rows: p.measure('count') })],
  ['invalid_plan', 'referredExpr[0].outputNames', { ...TWICE, referredExpr: [{ expression: p.field(0) }] }],
  ['invalid_plan', 'baseSchema', { ...TWICE, baseSchema: undefined }],
  ['unsupported', 'referredExpr[0].measure', message('n:i32', { x: p.measure('nothing') })],
  [
    'execution',
    'referredExpr[1].expression.scalarFunction',
    message('n:i32', { twice, x: { expression: p.fn('divide', p.i32(1), p.field(0)) } }),
  ],
])('fails with %s at %s', async (code, place, source) => {
  await expect(evaluate(source, numbers(2))).rejects.toMatchObject({ code, place });
});

it('refuses input that is not Arrow data', async () => {
  for (const input of [null, 't', [1], stream([1 as never])]) {
    await expect(evaluate(TWICE, input as never)).rejects.toMatchObject({ code: 'invalid_data' });
  }
});

it('closes a stream when the reader stops, and when the message does not fit', async () => {
  const engine = await testEngine();
  const [read, unread] = [endlessNumbers(), endlessNumbers()];
  for await (const batch of engine.evaluate(TWICE, read.batches())) if (batch.numRows > 0) break;
  await expect(engine.evaluate(message('m:i32', { twice }), unread.batches()).toTable()).rejects.toThrow('no such');
  expect([read.closed, unread.closed]).toEqual([true, true]);
});

import type { RecordBatch, RecordBatchReader, Table as ArrowTable } from 'apache-arrow';
import { decodeExtendedExpression, type PlanSource } from '../../compiler/substrait/decode.js';
import { INPUT_TABLE, placedInMessage, planOfExpressions } from '../../compiler/substrait/extended-expression.js';
import { hasMethod } from '../../io/arrow/has-method.js';
import { OneShot } from '../../io/arrow/one-shot.js';
import { type BatchSource, streamTable, untilAborted } from '../../io/arrow/stream-table.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Table } from '../../ir/table.js';
import { tableFromArrow } from '../catalog/catalog.js';
import { isArrowTable } from '../flow/source.js';
import type { ExecuteOptions } from '../host/options.js';
import type { Runnable } from '../statement/query-result.js';
import type { Session } from '../statement/session.js';

/** The rows that an extended expression reads. A stream is closed when the result ends, however it ends. */
export type EvaluateInput =
  | RecordBatch
  | ArrowTable
  | BatchSource
  | RecordBatchReader
  | Iterable<RecordBatch>
  | AsyncIterable<RecordBatch>
  | ReadableStream<RecordBatch>;

const PLACE = 'the input';

export async function bindExpressions(
  session: Session,
  source: PlanSource,
  input: EvaluateInput,
  options: ExecuteOptions,
): Promise<Runnable> {
  const stream = OneShot.of(input);
  const owner = {};
  const fail = async (error: unknown): Promise<never> => {
    await stream?.release(owner).catch(() => undefined);
    throw placedInMessage(error);
  };
  try {
    const values = session.values(options);
    const message = decodeExtendedExpression(source, session.limits);
    const [others, table] = await Promise.all([
      // A subquery may read registered tables.
      session.tablesOf(planOfExpressions(message, false), options),
      session.supervisor.run(
        async (signal) => (stream ? openStream(stream, owner, signal) : tableOf(input)),
        options.signal,
      ),
    ]);
    const find = (names: readonly string[]): Table | undefined =>
      names[0] === INPUT_TABLE ? table : others.table(names);
    const plan = planOfExpressions(message, table !== undefined);
    const { query } = (await session.bind(plan, { ...others, table: find }, 'run', values, options)).bound;
    const produce = session.producer(query, options);
    return {
      output: query.output,
      produce: (emit, signal) => produce(emit, signal).then(() => stream?.release(owner), fail),
    };
  } catch (error) {
    return fail(error);
  }
}

/** Nothing for a stream that ends before it shows a schema. */
async function openStream(stream: OneShot, owner: object, signal: AbortSignal): Promise<Table | undefined> {
  stream.refuseIfUsed(owner, PLACE);
  stream.claim(owner);
  const schema = await untilAborted(stream.schema(), signal, 0);
  if (signal.aborted) throw cancelled(signal);
  const batches = (): AsyncIterable<RecordBatch> => stream.take(owner, PLACE) as AsyncIterable<RecordBatch>;
  if (schema) return streamTable(INPUT_TABLE, { schema, batches });
  for await (const item of batches()) throw wrongInput(item);
  return undefined;
}

function tableOf(input: unknown): Table | undefined {
  if (isArrowTable(input) || hasMethod(input, 'batches')) return tableFromArrow(INPUT_TABLE, input as BatchSource);
  if (isBatch(input)) return tableOf([input]);
  if (typeof input !== 'object' || !hasMethod(input, Symbol.iterator)) throw wrongInput(input);
  const batches = Array.from(input as Iterable<unknown>, (item) => {
    if (isBatch(item)) return item;
    throw wrongInput(item);
  });
  return batches.length === 0
    ? undefined
    : streamTable(INPUT_TABLE, { schema: batches[0].schema, batches: () => batches });
}

function isBatch(value: unknown): value is RecordBatch {
  return hasMethod(value, 'getChildAt') && 'numRows' in (value as object) && !isArrowTable(value);
}

function wrongInput(found: unknown): MillraceError {
  return new MillraceError('invalid_data', 'wrong input for an extended expression', {
    found: found === null ? 'null' : typeof found,
    expected: 'an Arrow RecordBatch, a Table, a stream of batches or { schema, batches }',
  });
}

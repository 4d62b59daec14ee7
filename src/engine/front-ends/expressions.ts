import type { RecordBatch } from 'apache-arrow';
import { extendedExpressionSteps, type PlanSource } from '../../compiler/substrait/decode.js';
import { INPUT_TABLE, placedInMessage } from '../../compiler/substrait/expression-places.js';
import { hasMethod, isArrowTable } from '../../io/arrow/duck-types.js';
import { OneShot } from '../../io/arrow/one-shot.js';
import { type BatchSource, streamTable } from '../../io/arrow/stream-table.js';
import { begin } from '../../ir/compile-context.js';
import { deferringFailure, MillraceError } from '../../ir/errors.js';
import type { Limits } from '../../ir/limits.js';
import type { Table } from '../../ir/table.js';
import type { ParsedStatement } from '../statement/statement.js';
import { tableFromArrow } from '../tables/table-entries.js';
import { bindSubstrait, type Reading } from './substrait.js';

const PLACE = 'the input';

/** The front end for Substrait's extended expressions, which it reads as plans over `input`. */
export function parseExpressions(
  source: PlanSource,
  input: unknown,
  limits: Limits,
  reading: Reading,
): ParsedStatement {
  const decode = begin(extendedExpressionSteps(source, limits));
  const stream = OneShot.of(input);
  const given = deferringFailure(() => (stream ? undefined : tableOf(input)));
  return {
    streams: stream ? [stream] : [],
    locate: placedInMessage,
    async bind(scope, tables) {
      const message = await decode(scope.context);
      const table = await tables.once(PLACE, async ({ reading }) =>
        stream ? openStream(stream, reading.nodes) : given(),
      );
      const { planOfExpressions } = await import('../../compiler/substrait/extended-expression.js');
      return bindSubstrait(planOfExpressions(message, table !== undefined), reading, scope, tables, table);
    },
  };
}

/** Nothing for a stream that ends before it shows a schema. */
async function openStream(stream: OneShot, owner: object): Promise<Table | undefined> {
  stream.refuseIfUsed(owner, PLACE);
  stream.claim(owner);
  const schema = await stream.schema();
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

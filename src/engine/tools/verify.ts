import * as arrow from 'apache-arrow';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import type { Chunk } from '../../ir/chunk.js';
import { type ErrorDetails, isValueError, messageOf, MillraceError } from '../../ir/errors.js';
import { rowsOfChunk } from '../../ir/vector-values.js';
import type { Call } from '../statement/call.js';
import { effectOf, type Statement } from '../statement/statement.js';
import { whyErrorMayBeAdded } from './verify/added-errors.js';
import { holdTables } from './verify/held-tables.js';
import { referenceFor } from './verify/reference.js';

/**
 * Runs a query compiled and interpreted over the engine's tables, and gives the compiled result if the two agree in
 * all that the semantics define. Otherwise it fails with the code `execution` and the first rows that differ, or with
 * `unsupported` if both results may be right. It is for small data: the interpreter tries every pair of a join's rows.
 */
export function verify(call: Call): Promise<arrow.Table> {
  return call.run(async (signal) => {
    const statement = await call.bind('run', signal);
    const { effect } = effectOf(statement) ?? {};
    if (effect) throw undecided(`the plan ${effect}, and only a query can be run twice`);
    const chunks = await runBothWays(call, statement, signal);
    const { output } = statement.query;
    const schema = schemaToArrow(output);
    return new arrow.Table(
      schema,
      chunks.map((chunk) => batchFromChunk(chunk, output, schema)),
    );
  });
}

async function runBothWays(call: Call, statement: Statement, signal: AbortSignal): Promise<Chunk[]> {
  const { query } = statement;
  const { rowsOf, replaying } = await holdTables(
    query.root,
    call.session.executor.runtime,
    call.contextOf(statement, signal),
  );
  // The interpreter goes first, since it refuses a result that is too large to hold.
  const reference = await orDataError(referenceFor(query, rowsOf, 'millrace', signal));
  const chunks: Chunk[] = [];
  const produce = call.producer(statement, replaying, { onProgress: call.options.onProgress });
  const failure = await orDataError(produce(async (chunk) => void chunks.push(chunk), signal));

  if (reference instanceof MillraceError) {
    if (failure) throw failure;
    const reason = `only the interpreter fails, and the optimizer may remove an error (${messageOf(reference)})`;
    throw undecided(reason, { cause: reference });
  }
  if (failure) {
    const doubt = reference.doubt ?? whyErrorMayBeAdded(query.root);
    throw disagreement(`only the compiled plan fails (${messageOf(failure)})`, doubt, { cause: failure });
  }
  const types = query.output.map(({ type }) => type);
  const difference = reference.differenceOf(chunks.flatMap((chunk) => rowsOfChunk(chunk, types)));
  if (difference) throw disagreement(difference.reason, reference.doubt, difference);
  return chunks;
}

/** Gives, in place of throwing it, an error that some value of the data caused. */
function orDataError<T>(work: Promise<T>): Promise<T | MillraceError> {
  return work.catch((error: unknown) => {
    if (error instanceof MillraceError && (isValueError(error) || error.code === 'invalid_data')) return error;
    throw error;
  });
}

function disagreement(reason: string, doubt: string | undefined, details: ErrorDetails): MillraceError {
  if (doubt !== undefined) return undecided(`${doubt}, so both results may be right although ${reason}`, details);
  return new MillraceError('execution', `the compiled plan disagrees with the interpreter: ${reason}`, details);
}

function undecided(reason: string, details?: ErrorDetails): MillraceError {
  return new MillraceError('unsupported', `cannot verify: ${reason}`, details);
}

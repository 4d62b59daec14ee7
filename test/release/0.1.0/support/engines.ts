import assert from 'node:assert/strict';
import { after } from 'node:test';
import type { Table } from 'apache-arrow';
import { createEngine, type Engine, type EngineOptions, type ErrorCode, MillraceError } from 'millrace';
import { deliveries, mills } from './tables.js';
import { rowsOf } from './values.js';

const engines: Engine[] = [];
after(() => Promise.all(engines.map((engine) => engine.close())));

/** An engine with the tables `mills` and `deliveries`, which is closed when the program ends. */
export async function openEngine(options?: EngineOptions): Promise<Engine> {
  const engine = await createEngine({ threads: 1, ...options });
  engines.push(engine);
  await engine.register('mills', mills);
  await engine.register('deliveries', deliveries);
  return engine;
}

interface Query {
  toTable(): Promise<Table>;
}

export async function rows(query: Query): Promise<unknown[][]> {
  return rowsOf(await query.toTable());
}

export async function firstColumn(query: Query): Promise<unknown[]> {
  return (await rows(query)).map(([value]) => value);
}

/** The rows as sorted lines, where their order is open. */
export async function bag(query: Query): Promise<string[]> {
  return (await rows(query)).map((row) => row.map(String).join()).sort();
}

/** The MillraceError with which the work must fail. */
export async function failure(work: Promise<unknown>, code: ErrorCode): Promise<MillraceError> {
  const error = await work.then(
    () => assert.fail(`it should fail with ${code}`),
    (error: unknown) => error,
  );
  assert.ok(error instanceof MillraceError, `${error} is no MillraceError`);
  assert.equal(error.code, code, error.message);
  return error;
}

/** An error of the user's own comes back as it is, or as the cause. */
export async function failsWith(work: Promise<unknown>, own: Error): Promise<void> {
  await assert.rejects(work, (error: Error) => error === own || error.cause === own);
}

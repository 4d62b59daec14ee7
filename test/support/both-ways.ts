import { bindPlan, type BindOptions } from '../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../src/compiler/substrait/decode.js';
import { interpret } from '../../src/interpreter/interpret.js';
import { expect } from 'vitest';
import * as p from './plans.js';
import { runQuery } from './run-query.js';

export type Cell = number | null;

export const pairs = (rows: readonly (readonly Cell[])[]) =>
  p.virtual(
    'a:i32?, b:i32?',
    ...rows.map((row) => row.map((cell) => (cell === null ? p.nullOf('i32?') : p.i32(cell)))),
  );

export const bound = (json: p.Json, options?: BindOptions) =>
  bindPlan(decodePlan(json), { table: () => undefined, names: [] }, options).query.root;

/** Expects these rows, or a failure with this message, from the interpreter and from compiled code. */
export async function expectRows(json: p.Json, expected: readonly (readonly unknown[])[] | RegExp, ordered = false) {
  const root = bound(json);
  const text = (rows: readonly (readonly unknown[])[]) => {
    const lines = rows.map((row) => row.map(String).join());
    return ordered ? lines : lines.sort();
  };
  const compiled = (optimize: boolean) => () => runQuery(root, { threads: 1, optimize });
  for (const run of [async () => interpret(root, () => []), compiled(false), compiled(true)]) {
    if (expected instanceof RegExp) await expect(run()).rejects.toThrow(expected);
    else expect(text(await run())).toEqual(text(expected));
  }
}

import { Buffer } from 'node:buffer';
import { tableFromIPC } from 'apache-arrow';
import { difference, duckdbOver, referenceAnswer } from './answers.js';
import { millrace } from './build.js';
import { currentPython } from './environments.js';
import { askPython } from './python-plans.js';

/** DataFusion and Acero cut a quotient of decimals short, where Substrait's consumers may also round. */
const TRUNCATION = 1;

/**
 * Writes each case, `{ name, sql, plan, optimize }`, as Substrait, and has a consumer run it. Gives for each what the
 * consumer said in refusing it, or how its rows differ from DuckDB's.
 */
export async function consume(consumer, tables, cases) {
  const engine = await millrace.createEngine({ threads: 1 });
  const duckdb = await duckdbOver(tables, 2);
  try {
    for (const [table, path] of Object.entries(tables)) await engine.register(table, path);
    const plans = [];
    for (const { plan, optimize } of cases) {
      plans.push(Buffer.from(await engine.toSubstrait(plan, { optimize })).toString('hex'));
    }
    const results = askPython(currentPython(), new URL('checks/consume.py', import.meta.url), {
      consumer,
      tables,
      plans,
    });
    const outcomes = [];
    for (const [i, { refused, hex }] of results.entries()) {
      const { name, sql, optimize } = cases[i];
      const fault =
        hex &&
        difference(await referenceAnswer(duckdb, sql), tableFromIPC(Buffer.from(hex, 'hex')), { slack: TRUNCATION });
      outcomes.push({ name: optimize ? `${name}, optimized` : name, refused, fault });
    }
    return outcomes;
  } finally {
    duckdb.closeSync();
    await engine.close();
  }
}

import { Buffer } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { tableFromIPC } from 'apache-arrow';
import { rowsOf } from '../answers.js';
import { millrace } from '../build.js';
import { currentPython } from '../environments.js';
import { askPython } from '../python-plans.js';

export const name = "pyarrow's extended expressions";

const tableOf = (hex) => tableFromIPC(Buffer.from(hex, 'hex'));
const valuesOf = (table) => rowsOf(table).map(([value]) => (value === null ? null : String(value)));

export async function run() {
  const { table, cases } = askPython(currentPython(), new URL('expressions.py', import.meta.url), {});
  const engine = await millrace.createEngine({ threads: 1 });
  const failures = [];
  for (const { name, refused, message, values } of cases) {
    const fault = refused ?? (await faultOf(engine.evaluate(Buffer.from(message, 'hex'), tableOf(table)), values));
    if (fault) failures.push(`${name}: ${fault}`);
  }
  await engine.close();
  return { passed: cases.length - failures.length, failures };
}

function faultOf(result, values) {
  const expected = valuesOf(tableOf(values));
  return result.toTable().then(
    (table) => (isDeepStrictEqual(valuesOf(table), expected) ? undefined : `${valuesOf(table)}, expected ${expected}`),
    (error) => error.message,
  );
}

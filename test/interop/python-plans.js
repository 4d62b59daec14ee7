import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs a script that reads JSON from standard input and prints JSON. */
export function askPython(python, scriptUrl, request) {
  const options = { input: JSON.stringify(request), maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(python, ['-B', fileURLToPath(scriptUrl)], options));
}

/** The plans that a producer's script writes for a workload. */
export function pythonPlans(python, scriptUrl, { tables, queries }) {
  return askPython(python, scriptUrl, { tables, queries }).map(({ name, hex, refused }) =>
    hex ? { name, bytes: Buffer.from(hex, 'hex') } : { name, refused },
  );
}

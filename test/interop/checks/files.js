import { COMMAND } from '../build.js';
import { currentPython } from '../environments.js';
import { askPython } from '../python-plans.js';

export const name = 'Arrow IPC and Parquet files, to and from pyarrow';

export async function run() {
  const request = { command: [process.execPath, COMMAND] };
  const outcomes = Object.entries(askPython(currentPython(), new URL('files.py', import.meta.url), request));
  const failures = outcomes.filter(([, fault]) => fault).map(([pair, fault]) => `${pair}: ${fault}`);
  return { passed: outcomes.length - failures.length, failures };
}

#!/usr/bin/env node
import { constants } from 'node:os';
import { runProgram } from './run-program.js';

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // Only once: a second signal of the kind ends the process without cleaning up.
  process.once(name, () => interruption.abort(128 + constants.signals[name]));
}
// A failed write is reported to its callback. The event as well would be an uncaught exception.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.exitCode = await runProgram(process.argv.slice(2), process, interruption.signal);
// A blocked read or write may still be pending, and would keep the process alive.
if (interruption.signal.aborted) process.exit();

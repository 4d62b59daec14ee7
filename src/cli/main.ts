#!/usr/bin/env node
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { messageOf } from '../ir/errors.js';
import { escapeControls } from '../ir/escape-controls.js';
import { helpText } from './help.js';
import { parseCommand, UsageError } from './parse-command.js';
import { isClosedPipe, writeToStream } from './write-output.js';

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // Only once: a second signal of the kind ends the process without cleaning up.
  process.once(name, () => interruption.abort(128 + constants.signals[name]));
}
// A failed write is reported to its callback. The event as well would be an uncaught exception.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

try {
  await main(process.argv.slice(2), interruption.signal);
} catch (error) {
  // A blocked read or write may still be pending, and would keep the process alive.
  if (interruption.signal.aborted) process.exit(interruption.signal.reason as number);
  process.exitCode = report(error);
}

async function main(args: readonly string[], signal: AbortSignal): Promise<void> {
  const command = parseCommand(args);
  if (command.name === 'help') return writeToStream([helpText(command.topic)], process.stdout, signal);
  if (command.name === 'version') {
    const { version } = createRequire(import.meta.url)('millrace/package.json') as { version: string };
    return writeToStream([`${version}\n`], process.stdout, signal);
  }
  // The engine is most of the start-up time, so help and usage errors do without it.
  const { runCommand } = await import('./run-command.js');
  return runCommand(command, signal);
}

/** Prints the failure and returns the exit status. */
function report(error: unknown): number {
  if (isClosedPipe(error)) return 0;
  const isUsage = error instanceof UsageError;
  const hint = isUsage ? ' (see millrace --help)' : '';
  process.stderr.write(`millrace: ${escapeControls(messageOf(error))}${hint}\n`);
  if (process.env.MILLRACE_DEBUG) console.error(error);
  return isUsage ? 2 : 1;
}

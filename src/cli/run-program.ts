import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { messageOf } from '../ir/errors.js';
import { escapeControls } from '../ir/escape-controls.js';
import { UsageError } from './arguments.js';
import { flagHint } from './flag-hints.js';
import { helpText } from './help.js';
import { parseCommand } from './parse-command.js';
import type { Streams } from './streams.js';
import { isClosedPipe, writeToStream } from './write-output.js';

/** Does what the arguments say, and returns the exit status. That of an interrupted run is the signal's reason. */
export async function runProgram(args: readonly string[], streams: Streams, signal: AbortSignal): Promise<number> {
  try {
    await dispatch(args, streams, signal);
    return 0;
  } catch (error) {
    if (signal.aborted) return signal.reason as number;
    if (isClosedPipe(error)) return 0;
    const isUsage = error instanceof UsageError;
    const message = messageOf(error);
    streams.stderr.write(
      `millrace: ${escapeControls(message)}${isUsage ? ' (see millrace --help)' : flagHint(message)}\n`,
    );
    if (process.env.MILLRACE_DEBUG) streams.stderr.write(`${inspect(error)}\n`);
    return isUsage ? 2 : 1;
  }
}

async function dispatch(args: readonly string[], streams: Streams, signal: AbortSignal): Promise<void> {
  const command = parseCommand(args);
  if (command.name === 'help') return writeToStream([helpText(command.topic)], streams.stdout, signal);
  if (command.name === 'version') {
    const { version } = createRequire(import.meta.url)('millrace/package.json') as { version: string };
    return writeToStream([`${version}\n`], streams.stdout, signal);
  }
  if (command.name === 'playground') return (await import('./playground.js')).playground(command, streams, signal);
  // The engine is most of the start-up time, so help and usage errors do without it.
  const { runCommand } = await import('./run-command.js');
  return runCommand(command, streams, signal);
}

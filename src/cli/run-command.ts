import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { createEngine, type Engine } from '../index.js';
import { escapeControls } from '../ir/escape-controls.js';
import { findTables } from './find-tables.js';
import { formatResult } from './format-result.js';
import { type PlanCommand, UsageError } from './parse-command.js';
import { systemError } from './system-error.js';
import { untilAborted } from './until-aborted.js';
import { writeToFile, writeToStream } from './write-output.js';

export async function runCommand(command: PlanCommand, signal: AbortSignal): Promise<void> {
  if (command.format === 'arrow' && command.output === undefined && process.stdout.isTTY) {
    throw new UsageError('Arrow output is binary: redirect it or give --output');
  }
  const plan = await untilAborted(readPlan(command.plan), signal);
  const tables = await findTables(command.tableFolders, command.tables);
  const { threads, memoryLimit, strict, timeZone } = command;
  const engine = await createEngine({ threads, memoryLimit, strict, timeZone });
  try {
    for (const [name, path] of tables) await engine.register(name, path);
    if (command.name === 'run') return await run(engine, plan, command, signal);
    const lines = await untilAborted((command.name === 'check' ? check : explain)(engine, plan, command), signal);
    await writeToStream([printable(lines)], process.stdout, signal);
  } finally {
    await engine.close();
  }
}

async function run(engine: Engine, plan: Uint8Array, command: PlanCommand, signal: AbortSignal): Promise<void> {
  const batches = engine.execute(plan, { signal, parameters: command.parameters });
  const pieces = await formatResult({ schema: await batches.schema(), batches }, command);
  if (command.output === undefined) await writeToStream(pieces, process.stdout, signal);
  else await writeToFile(pieces, command.output, signal);
}

async function check(engine: Engine, plan: Uint8Array, command: PlanCommand): Promise<string[]> {
  const { fields, parameters, adaptations } = await engine.check(plan, { parameters: command.parameters });
  process.stderr.write(printable(parameters.map(({ reference, type }) => `parameter ${reference}: ${type}`)));
  process.stderr.write(printable(adaptations.map((adaptation) => `note: ${adaptation}`)));
  return fields.map(({ name, type }) => `${name}: ${type}`);
}

async function explain(engine: Engine, plan: Uint8Array, { parameters }: PlanCommand): Promise<string[]> {
  return (await engine.explain(plan, { parameters })).trimEnd().split('\n');
}

async function readPlan(path: string): Promise<Uint8Array> {
  try {
    return await (path === '-' ? buffer(process.stdin) : readFile(path));
  } catch (error) {
    throw systemError(`read the plan ${path === '-' ? 'from standard input' : path}`, error);
  }
}

function printable(lines: readonly string[]): string {
  return lines.map((line) => `${escapeControls(line)}\n`).join('');
}

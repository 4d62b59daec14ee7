import { readFile } from 'node:fs/promises';
import { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { createEngine, type Engine, type PlanOptions } from '../index.js';
import { escapeControls } from '../ir/escape-controls.js';
import { UsageError } from './arguments.js';
import { findTables } from './find-tables.js';
import { formatResult } from './format-result.js';
import type { PlanCommand } from './parse-command.js';
import { ProgressBar } from './progress-bar.js';
import type { Streams } from './streams.js';
import { systemError } from './system-error.js';
import { untilAborted } from './until-aborted.js';
import { type Pieces, writeToFile, writeToStream } from './write-output.js';

interface Job {
  readonly engine: Engine;
  readonly plan: Uint8Array;
  readonly options: PlanOptions;
  readonly streams: Streams;
}

export async function runCommand(command: PlanCommand, streams: Streams, signal: AbortSignal): Promise<void> {
  const format = command.conversion?.format ?? command.format;
  const { output, threads, memoryLimit, strict, timeZone, parameters, root } = command;
  if (['arrow', 'parquet', 'binary'].includes(format) && output === undefined && streams.stdout.isTTY) {
    throw new UsageError(`the format ${format} is binary: redirect it or give --output`);
  }
  const plan = await untilAborted(readPlan(command.plan, streams), signal);
  const tables = await findTables(command.tableFolders, command.tables);
  const allow = { ...command.allow, write: command.dataset ? [command.dataset.baseDir] : [] };
  const limits = { milliseconds: command.timeLimit };
  const engine = await createEngine({ limits, threads, memoryLimit, strict, timeZone, allow });
  try {
    const reading = { format: command.inputFormat, csv: command.csvInput };
    for (const [name, path] of tables) {
      await engine.register(name, path === '-' ? { bytes: streams.stdin, ...reading } : { path, ...reading });
    }
    const job = { engine, plan, options: { parameters, root }, streams };
    if (command.name === 'run') return await run(job, command, signal);
    if (command.name === 'convert') return await convert(job, command, signal);
    const lines = await untilAborted((command.name === 'check' ? check : explain)(job), signal);
    await writeToStream([printable(lines)], streams.stdout, signal);
  } finally {
    // A pipe that the plan did not read to its end would keep the process alive.
    if ([...tables.values()].includes('-')) streams.stdin.destroy();
    await engine.close();
  }
}

async function run({ engine, plan, options, streams }: Job, command: PlanCommand, signal: AbortSignal): Promise<void> {
  const { stdout, stderr } = streams;
  const bar = new ProgressBar(stderr, command.showsProgress && process.env.TERM !== 'dumb');
  try {
    const batches = engine.execute(plan, { ...options, signal, onProgress: bar.update });
    const schema = await untilAborted(batches.schema(), signal);
    if (command.dataset) {
      await engine.from({ schema, batches: () => batches }).write(command.dataset, { signal });
      return;
    }
    const pieces = await formatResult({ schema, batches }, command);
    if (command.output !== undefined) return await writeToFile(pieces, command.output, signal);
    // What goes into a pipe may reach the same terminal at any time.
    const sharesScreen = stdout.isTTY || stdout instanceof Socket;
    await writeToStream(sharesScreen ? endingBar(pieces, bar) : pieces, stdout, signal);
  } finally {
    bar.end();
  }
}

async function* endingBar(pieces: Pieces, bar: ProgressBar): AsyncGenerator<string | Uint8Array> {
  for await (const piece of pieces) {
    bar.end();
    yield piece;
  }
}

async function convert(job: Job, { conversion, output }: PlanCommand, signal: AbortSignal): Promise<void> {
  const { engine, plan, options, streams } = job;
  const written = await untilAborted(engine.toSubstrait(plan, { ...options, ...conversion }), signal);
  const pieces = [typeof written === 'string' ? `${written}\n` : written];
  await (output === undefined ? writeToStream(pieces, streams.stdout, signal) : writeToFile(pieces, output, signal));
}

async function check({ engine, plan, options, streams: { stderr } }: Job): Promise<string[]> {
  const { fields, parameters, adaptations } = await engine.check(plan, options);
  stderr.write(printable(parameters.map(({ reference, type }) => `parameter ${reference}: ${type}`)));
  stderr.write(printable(adaptations.map((adaptation) => `note: ${adaptation}`)));
  return fields.map(({ name, type }) => `${name}: ${type}`);
}

async function explain({ engine, plan, options }: Job): Promise<string[]> {
  return (await engine.explain(plan, options)).trimEnd().split('\n');
}

async function readPlan(path: string, streams: Streams): Promise<Uint8Array> {
  try {
    return await (path === '-' ? buffer(streams.stdin) : readFile(path));
  } catch (error) {
    throw systemError(`read the plan ${path === '-' ? 'from standard input' : path}`, error);
  }
}

function printable(lines: readonly string[]): string {
  return lines.map((line) => `${escapeControls(line)}\n`).join('');
}

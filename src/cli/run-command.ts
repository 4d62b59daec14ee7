import { readFile } from 'node:fs/promises';
import { Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { RULE_NAMES } from '../compiler/optimize/optimize.js';
import { callOf } from '../engine/engine.js';
import { createEngine, type Engine, type ExecuteOptions, type Trace } from '../index.js';
import { formatResult } from '../io/output/format-result.js';
import type { BatchStream } from '../io/output/result-rows.js';
import { escapeControls } from '../ir/escape-controls.js';
import { choice, UsageError } from './arguments.js';
import { BadRowsFile } from './bad-rows-file.js';
import { findTables } from './find-tables.js';
import { NotePrinter } from './note-printer.js';
import type { PlanCommand } from './parse-command.js';
import { ProgressBar } from './progress-bar.js';
import type { Streams } from './streams.js';
import { systemError } from './system-error.js';
import { untilAborted } from './until-aborted.js';
import { type Pieces, writeToFile, writeToStream } from './write-output.js';

interface Job {
  readonly engine: Engine;
  readonly plan: Uint8Array;
  readonly options: ExecuteOptions;
  readonly streams: Streams;
  readonly notes: NotePrinter;
}

export async function runCommand(command: PlanCommand, streams: Streams, signal: AbortSignal): Promise<void> {
  const format = command.conversion?.format ?? command.format;
  const { output, threads, memoryLimit, strict, dialect, timeZone, parameters, root } = command;
  if (['arrow', 'parquet', 'binary'].includes(format) && output === undefined && streams.stdout.isTTY) {
    throw new UsageError(`the format ${format} is binary: redirect it or give --output`);
  }
  const disable = command.disabledRules.map((name) => choice('--disable-rule', name, RULE_NAMES));
  const plan = await untilAborted(readPlan(command.plan, streams), signal);
  const tables = await findTables(command.tableFolders, command.tables);
  const allow = { ...command.allow, write: command.dataset ? [command.dataset.baseDir] : [] };
  const limits = { milliseconds: command.timeLimit };
  const notes = new NotePrinter(streams.stderr);
  const settings = { limits, threads, memoryLimit, strict, dialect, timeZone, allow, optimizer: { disable } };
  const engine = await createEngine({ ...settings, http: command.http, onNote: notes.print });
  const badRows = command.badRowsFile === undefined ? undefined : new BadRowsFile(command.badRowsFile);
  let trace: Trace | undefined;
  const onTrace = command.trace === undefined ? undefined : (given: Trace): void => void (trace = given);
  try {
    const reading = {
      format: command.inputFormat,
      parquet: command.parquetInput,
      csv: { ...command.csvInput, onBadRow: badRows?.add },
    };
    for (const [name, path] of tables) {
      await engine.register(name, path === '-' ? { bytes: streams.stdin, ...reading } : { path, ...reading });
    }
    const job = { engine, plan, options: { parameters, root, onTrace }, streams, notes };
    await { run, check, explain, convert }[command.name](job, command, signal);
    await badRows?.save(signal);
  } finally {
    // A pipe that the plan did not read to its end would keep the process alive.
    if ([...tables.values()].includes('-')) streams.stdin.destroy();
    await engine.close();
    badRows?.close();
    // The trace of a run that was interrupted is wanted too.
    if (trace) await writeToFile([JSON.stringify(trace)], command.trace!, new AbortController().signal);
  }
}

async function run(job: Job, command: PlanCommand, signal: AbortSignal): Promise<void> {
  const { engine, streams } = job;
  const { stdout, stderr } = streams;
  const bar = new ProgressBar(stderr, command.showsProgress && process.env.TERM !== 'dumb');
  job.notes.bar = bar;
  try {
    const options = { ...job.options, signal, onProgress: bar.update };
    const { schema, batches } = await untilAborted(
      (command.verifies ? verified : executed)({ ...job, options }),
      signal,
    );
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

async function executed({ engine, plan, options }: Job): Promise<BatchStream> {
  const batches = engine.execute(plan, options);
  return { schema: await batches.schema(), batches };
}

async function verified({ engine, plan, options }: Job): Promise<BatchStream> {
  const { verify } = await import('../engine/tools/verify.js');
  return verify(callOf(engine, plan, options));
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
  await deliver(typeof written === 'string' ? `${written}\n` : written, output, streams, signal);
}

async function check({ engine, plan, options, streams }: Job, _: PlanCommand, signal: AbortSignal): Promise<void> {
  const { fields, parameters, adaptations } = await untilAborted(engine.check(plan, options), signal);
  streams.stderr.write(printable(parameters.map(({ reference, type }) => `parameter ${reference}: ${type}`)));
  streams.stderr.write(printable(adaptations.map((adaptation) => `note: ${adaptation}`)));
  await writeToStream([printable(fields.map(({ name, type }) => `${name}: ${type}`))], streams.stdout, signal);
}

async function explain(job: Job, { explanation, output }: PlanCommand, signal: AbortSignal): Promise<void> {
  const { engine, plan, options, streams } = job;
  const text = (await untilAborted(engine.explain(plan, { ...options, ...explanation, signal }), signal)).trimEnd();
  await deliver(explanation?.format === 'text' ? printable(text.split('\n')) : `${text}\n`, output, streams, signal);
}

function deliver(
  piece: string | Uint8Array,
  output: string | undefined,
  { stdout }: Streams,
  signal: AbortSignal,
): Promise<void> {
  return output === undefined ? writeToStream([piece], stdout, signal) : writeToFile([piece], output, signal);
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

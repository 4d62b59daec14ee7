import { isTimeZone } from '../compiler/parameters/run-values.js';
import { DIALECT_NAMES, type DialectName } from '../compiler/substrait/profiles/choose-profile.js';
import type { ExplainOptions } from '../engine/host/options.js';
import {
  choice,
  choiceFlag,
  COMMON_OPTIONS,
  COMPILE_OPTIONS,
  countFlag,
  durationFlag,
  EXECUTION_OPTIONS,
  type Flags,
  RUN_OPTIONS,
  sizeFlag,
  tokenize,
  UsageError,
} from './arguments.js';
import { type Input, parseInput } from './parse-input.js';
import { type Output, parseOutput } from './parse-output.js';

export interface PlanCommand extends Input, Output {
  readonly name: Exclude<CommandName, 'playground'>;
  /** A path, or `-`. */
  readonly plan: string;
  readonly root?: number;
  /** Text or null, by reference number. */
  readonly parameters: ReadonlyMap<number, string | null>;
  readonly timeZone?: string;
  readonly strict: boolean;
  readonly dialect?: DialectName;
  readonly threads?: number;
  readonly memoryLimit?: number;
  /** In milliseconds. */
  readonly timeLimit?: number;
  readonly showsProgress: boolean;
  readonly disabledRules: readonly string[];
  /** The file for a Chrome trace. */
  readonly trace?: string;
  readonly verifies: boolean;
  /** What `explain` shows. */
  readonly explanation?: Pick<ExplainOptions, 'stage' | 'format' | 'analyze'>;
  /** How `convert` writes the plan. */
  readonly conversion?: { readonly format: 'binary' | 'json'; readonly optimize: boolean };
}

export interface PlaygroundCommand {
  readonly name: 'playground';
  /** 0 for any that is free. Absent for the usual one, if that is. */
  readonly port?: number;
  /** A folder for the page's files, which are then not served. */
  readonly output?: string;
}

export type CommandName = keyof typeof ACCEPTED;

export type Command =
  | PlanCommand
  | PlaygroundCommand
  | { readonly name: 'help'; readonly topic?: CommandName }
  | { readonly name: 'version' };

const [COMMON, COMPILE, EXECUTION] = [COMMON_OPTIONS, COMPILE_OPTIONS, EXECUTION_OPTIONS].map(Object.keys);

const ACCEPTED = {
  run: [...COMMON, ...Object.keys(RUN_OPTIONS)],
  check: COMMON,
  explain: [...COMMON, ...COMPILE, ...EXECUTION, 'stage', 'analyze'],
  convert: [...COMMON, ...COMPILE, 'optimize'],
  playground: ['port', 'output'],
};

const LAST_PORT = 65_535;

/** Reads the arguments that follow the program's name. It touches no file. */
export function parseCommand(args: readonly string[]): Command {
  const { values, positionals } = tokenize(args);
  const [name, plan, extra] = positionals;
  if (values.version) return { name: 'version' };
  if (name === 'help') return { name, topic: plan === undefined ? undefined : commandName(plan) };
  if (values.help) return { name: 'help', topic: name === undefined ? undefined : commandName(name) };

  const command = commandName(name);
  const foreign = Object.keys(values).find((option) => !ACCEPTED[command].includes(option));
  if (foreign) throw new UsageError(`${command} has no option --${foreign}`);
  if (command === 'playground') return parsePlayground(values, plan);
  if (!plan) throw new UsageError(`${command} needs a plan: a file, or - for standard input`);
  if (extra !== undefined) throw new UsageError(`${command} takes one plan, but "${extra}" follows "${plan}"`);

  return {
    name: command,
    plan,
    ...parseInput(values, plan),
    ...(command === 'run' ? parseOutput(values) : { format: 'table' }),
    ...(command === 'convert' && parseConversion(values)),
    ...(command === 'explain' && parseExplanation(values)),
    root: countFlag(values, 'root', 0),
    parameters: parameterValues(values.param ?? [], values['null-param'] ?? []),
    timeZone: values['time-zone'] === undefined ? undefined : timeZone(values['time-zone']),
    strict: values.strict ?? false,
    dialect: choiceFlag(values, 'dialect', DIALECT_NAMES),
    threads: countFlag(values, 'threads'),
    memoryLimit: sizeFlag(values, 'memory-limit'),
    timeLimit: durationFlag(values, 'time-limit'),
    showsProgress: !values['no-progress'],
    disabledRules: (values['disable-rule'] ?? []).flatMap((list) => list.split(',')),
    trace: values.trace,
    verifies: values.verify ?? false,
  };
}

function parseConversion(flags: Flags): Pick<PlanCommand, 'conversion' | 'output'> {
  const { output, optimize = false } = flags;
  const file = output === '-' ? undefined : output;
  const implied = file === undefined || /\.json$/i.test(file) ? 'json' : 'binary';
  return { output: file, conversion: { format: choiceFlag(flags, 'format', ['binary', 'json']) ?? implied, optimize } };
}

function parseExplanation(flags: Flags): Pick<PlanCommand, 'explanation' | 'output'> {
  const { analyze = false } = flags;
  if (flags.trace !== undefined && !analyze) throw new UsageError('--trace needs --analyze');
  const output = flags.output === '-' ? undefined : flags.output;
  const implied = (['json', 'svg'] as const).find((format) => output?.toLowerCase().endsWith(`.${format}`));
  const format = choiceFlag(flags, 'format', ['text', 'json', 'svg']) ?? implied ?? 'text';
  const stage = choiceFlag(flags, 'stage', ['checked', 'optimized', 'pipelines', 'code']);
  return { output, explanation: { stage, format, analyze } };
}

function parsePlayground(flags: Flags, extra: string | undefined): PlaygroundCommand {
  if (extra !== undefined) throw new UsageError(`playground takes no plan: drop "${extra}" on its page`);
  const port = countFlag(flags, 'port', 0);
  if (port !== undefined && port > LAST_PORT) throw new UsageError(`--port must be at most ${LAST_PORT}, not ${port}`);
  if (port !== undefined && flags.output !== undefined) throw new UsageError('give --port or --output, not both');
  return { name: 'playground', port, output: flags.output };
}

function commandName(name: string | undefined): CommandName {
  const names = Object.keys(ACCEPTED) as CommandName[];
  if (name === undefined) throw new UsageError(`give a command: ${names.join(', ')}`);
  return choice('the command', name, names);
}

function parameterValues(pairs: readonly string[], nulls: readonly string[]): Map<number, string | null> {
  const values = new Map<number, string | null>();
  const add = (reference: number, value: string | null): void => {
    if (values.has(reference)) throw new UsageError(`parameter ${reference} is given twice`);
    values.set(reference, value);
  };
  for (const pair of pairs) {
    const [, reference, value] = /^(\d{1,10})=(.*)$/s.exec(pair) ?? [];
    if (!reference) throw new UsageError(`--param must be NUMBER=VALUE, not "${pair}"`);
    add(Number(reference), value);
  }
  for (const reference of nulls) {
    if (!/^\d{1,10}$/.test(reference)) throw new UsageError(`--null-param must be a number, not "${reference}"`);
    add(Number(reference), null);
  }
  return values;
}

function timeZone(name: string): string {
  if (isTimeZone(name)) return name;
  throw new UsageError(`--time-zone must be an IANA name such as Europe/Paris, not "${name}"`);
}

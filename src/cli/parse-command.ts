import { isTimeZone } from '../compiler/substrait/parameters/run-values.js';
import {
  choice,
  choiceFlag,
  COMMON_OPTIONS,
  countFlag,
  durationFlag,
  type Flags,
  RUN_OPTIONS,
  sizeFlag,
  tokenize,
  UsageError,
} from './arguments.js';
import { type Input, parseInput } from './parse-input.js';
import { type Output, parseOutput } from './parse-output.js';

export interface PlanCommand extends Input, Output {
  readonly name: keyof typeof ACCEPTED;
  /** A path, or `-`. */
  readonly plan: string;
  readonly root?: number;
  /** Text or null, by reference number. */
  readonly parameters: ReadonlyMap<number, string | null>;
  readonly timeZone?: string;
  readonly strict: boolean;
  readonly threads?: number;
  readonly memoryLimit?: number;
  /** In milliseconds. */
  readonly timeLimit?: number;
  readonly showsProgress: boolean;
  /** How `convert` writes the plan. */
  readonly conversion?: { readonly format: 'binary' | 'json'; readonly optimize: boolean };
}

export type Command =
  PlanCommand | { readonly name: 'help'; readonly topic?: PlanCommand['name'] } | { readonly name: 'version' };

const COMMON = Object.keys(COMMON_OPTIONS);

const ACCEPTED = {
  run: [...COMMON, ...Object.keys(RUN_OPTIONS)],
  check: COMMON,
  explain: [...COMMON, 'format'],
  convert: [...COMMON, 'format', 'output', 'optimize'],
};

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
  if (!plan) throw new UsageError(`${command} needs a plan: a file, or - for standard input`);
  if (extra !== undefined) throw new UsageError(`${command} takes one plan, but "${extra}" follows "${plan}"`);
  if (command === 'explain') choiceFlag(values, 'format', ['text']);

  return {
    name: command,
    plan,
    ...parseInput(values, plan),
    ...(command === 'run' ? parseOutput(values) : { format: 'table' }),
    ...(command === 'convert' && parseConversion(values)),
    root: countFlag(values, 'root', 0),
    parameters: parameterValues(values.param ?? [], values['null-param'] ?? []),
    timeZone: values['time-zone'] === undefined ? undefined : timeZone(values['time-zone']),
    strict: values.strict ?? false,
    threads: countFlag(values, 'threads'),
    memoryLimit: sizeFlag(values, 'memory-limit'),
    timeLimit: durationFlag(values, 'time-limit'),
    showsProgress: !values['no-progress'],
  };
}

function parseConversion(flags: Flags): Pick<PlanCommand, 'conversion' | 'output'> {
  const { output, optimize = false } = flags;
  const file = output === '-' ? undefined : output;
  const implied = file === undefined || /\.json$/i.test(file) ? 'json' : 'binary';
  return { output: file, conversion: { format: choiceFlag(flags, 'format', ['binary', 'json']) ?? implied, optimize } };
}

function commandName(name: string | undefined): PlanCommand['name'] {
  const names = Object.keys(ACCEPTED) as PlanCommand['name'][];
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

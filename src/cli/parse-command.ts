import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import { isTimeZone } from '../compiler/substrait/parameters/run-values.js';

export type Format = (typeof FORMATS)[number];

export interface PlanCommand {
  readonly name: keyof typeof ACCEPTED;
  /** A path, or `-`. */
  readonly plan: string;
  readonly tables: ReadonlyMap<string, string>;
  readonly tableFolders: readonly string[];
  /** Text or null, by reference number. */
  readonly parameters: ReadonlyMap<number, string | null>;
  readonly timeZone?: string;
  readonly strict: boolean;
  readonly format: Format;
  /** Absent for standard output. */
  readonly output?: string;
  readonly threads?: number;
  readonly memoryLimit?: number;
}

export type Command =
  PlanCommand | { readonly name: 'help'; readonly topic?: PlanCommand['name'] } | { readonly name: 'version' };

export class UsageError extends Error {
  override readonly name = 'UsageError';
}

const FORMATS = ['table', 'csv', 'jsonl', 'arrow'] as const;

const EXTENSIONS: Readonly<Record<string, Format>> = {
  '.txt': 'table',
  '.csv': 'csv',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.arrow': 'arrow',
  '.arrows': 'arrow',
  '.feather': 'arrow',
};

const OPTIONS = {
  table: { type: 'string', multiple: true },
  tables: { type: 'string', multiple: true },
  param: { type: 'string', multiple: true },
  'null-param': { type: 'string', multiple: true },
  'time-zone': { type: 'string' },
  strict: { type: 'boolean' },
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  threads: { type: 'string' },
  'memory-limit': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

const COMMON = ['table', 'tables', 'param', 'null-param', 'strict'];

const ACCEPTED = {
  run: [...COMMON, 'format', 'output', 'time-zone', 'threads', 'memory-limit'],
  check: COMMON,
  explain: [...COMMON, 'format'],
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
  if (command === 'explain') choice('--format', values.format ?? 'text', ['text']);

  const output = values.output === '-' ? undefined : values.output;
  return {
    name: command,
    plan,
    tables: namedTables(values.table ?? []),
    tableFolders: values.tables ?? [],
    parameters: parameterValues(values.param ?? [], values['null-param'] ?? []),
    timeZone: values['time-zone'] === undefined ? undefined : timeZone(values['time-zone']),
    strict: values.strict ?? false,
    format: command === 'run' ? outputFormat(values.format, output) : 'table',
    output,
    threads: values.threads === undefined ? undefined : threadCount(values.threads),
    memoryLimit: values['memory-limit'] === undefined ? undefined : byteCount(values['memory-limit']),
  };
}

type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

function tokenize(args: readonly string[]): Arguments {
  // Strict parsing finds the same faults, but its messages run over several lines and speak of its own rules.
  const parsed = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) throw new UsageError(`unknown option ${rawName}`);
    if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
    } else if (!value || (!inlineValue && /^-\D/.test(value))) {
      throw new UsageError(`${rawName} needs a value`);
    }
  }
  return parsed as Arguments;
}

function commandName(name: string | undefined): PlanCommand['name'] {
  const names = Object.keys(ACCEPTED) as PlanCommand['name'][];
  if (name === undefined) throw new UsageError(`give a command: ${names.join(', ')}`);
  return choice('the command', name, names);
}

function choice<T extends string>(subject: string, value: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  const list = choices.length === 1 ? choices[0] : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  throw new UsageError(`${subject} must be ${list}, not "${value}"`);
}

function namedTables(pairs: readonly string[]): Map<string, string> {
  const tables = new Map<string, string>();
  for (const pair of pairs) {
    const [, name, path] = /^([^=]+)=(.+)$/s.exec(pair) ?? [];
    if (!name) throw new UsageError(`--table must be NAME=PATH, not "${pair}"`);
    if (tables.has(name)) throw new UsageError(`--table names "${name}" twice`);
    tables.set(name, path);
  }
  return tables;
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

function outputFormat(format: string | undefined, output: string | undefined): Format {
  if (format !== undefined) return choice('--format', format, FORMATS);
  const extension = extname(output ?? '').toLowerCase();
  if (extension === '') return 'table';
  if (Object.hasOwn(EXTENSIONS, extension)) return EXTENSIONS[extension];
  throw new UsageError(`no output format has the extension ${extension}: give --format (${FORMATS.join(', ')})`);
}

function threadCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new UsageError(`--threads must be a whole number above 0, not "${text}"`);
  return Number(text);
}

function byteCount(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(?:I?B)?|B?)$/.exec(text.toUpperCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? 'KMGT'.indexOf(unit) + 1 : 0));
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
  throw new UsageError(`--memory-limit must be a size such as 512MB or 2GB, not "${text}"`);
}

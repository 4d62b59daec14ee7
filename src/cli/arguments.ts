import { parseArgs } from 'node:util';

export class UsageError extends Error {
  override readonly name = 'UsageError';
}

const TEXT = { type: 'string' } as const;
const TEXTS = { type: 'string', multiple: true } as const;
const SWITCH = { type: 'boolean' } as const;

/** Every command takes these. */
export const COMMON_OPTIONS = {
  table: TEXTS,
  tables: TEXTS,
  'input-format': TEXT,
  allow: TEXTS,
  'allow-network': TEXTS,
  param: TEXTS,
  'null-param': TEXTS,
  root: TEXT,
  strict: SWITCH,
  dialect: TEXT,
  'csv-delimiter': TEXT,
  'csv-quote': TEXT,
  'csv-escape': TEXT,
  'csv-skip-lines': TEXT,
  'csv-no-header': SWITCH,
  'csv-keep-empty-rows': SWITCH,
  'csv-trim': SWITCH,
  'csv-no-trim': SWITCH,
  'csv-null': TEXTS,
  'csv-encoding': TEXT,
  'csv-decimal-mark': TEXT,
  'csv-date-order': TEXT,
  'csv-max-line-size': TEXT,
  'csv-sample-bytes': TEXT,
  'csv-drop-rows': TEXTS,
  'csv-bad-rows': TEXT,
  'csv-bad-rows-file': TEXT,
  'parquet-int96': TEXT,
  'parquet-calendar': TEXT,
  header: TEXTS,
  'header-from-env': TEXTS,
} as const;

/** These only make sense for a folder of files. */
export const DATASET_OPTIONS = {
  'partition-by': TEXTS,
  partitioning: TEXT,
  'basename-template': TEXT,
  'existing-data': TEXT,
  'max-rows-per-file': TEXT,
  'min-rows-per-group': TEXT,
  'max-open-files': TEXT,
  'max-partitions': TEXT,
} as const;

/** For the commands that optimize a plan and write something. */
export const COMPILE_OPTIONS = {
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  'disable-rule': TEXTS,
} as const;

/** For the commands that execute a plan. */
export const EXECUTION_OPTIONS = {
  'time-zone': TEXT,
  threads: TEXT,
  'memory-limit': TEXT,
  'time-limit': TEXT,
  trace: TEXT,
} as const;

export const RUN_OPTIONS = {
  ...COMPILE_OPTIONS,
  ...EXECUTION_OPTIONS,
  compression: TEXT,
  'max-rows-per-group': TEXT,
  'escape-formulas': SWITCH,
  verify: SWITCH,
  'no-progress': SWITCH,
  ...DATASET_OPTIONS,
} as const;

const OPTIONS = {
  ...COMMON_OPTIONS,
  ...RUN_OPTIONS,
  optimize: SWITCH,
  stage: TEXT,
  analyze: SWITCH,
  port: TEXT,
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'V' },
} as const;

const MAY_BE_EMPTY = ['csv-quote', 'csv-null'];

type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export type Flags = Arguments['values'];

export type TextFlag = { [K in keyof Flags]-?: NonNullable<Flags[K]> extends string ? K : never }[keyof Flags];

export function tokenize(args: readonly string[]): Arguments {
  // Strict parsing finds the same faults, but its messages run over several lines and speak of its own rules.
  const parsed = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) throw new UsageError(`unknown option ${rawName}`);
    if (OPTIONS[name as keyof typeof OPTIONS].type === 'boolean') {
      if (value !== undefined) throw new UsageError(`${rawName} takes no value`);
    } else if (value ? !inlineValue && /^-\D/.test(value) : value === undefined || !MAY_BE_EMPTY.includes(name)) {
      throw new UsageError(`${rawName} needs a value`);
    }
  }
  return parsed as Arguments;
}

export function choice<T extends string>(subject: string, value: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  const list = choices.length === 1 ? choices[0] : `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}`;
  throw new UsageError(`${subject} must be ${list}, not "${value}"`);
}

export function choiceFlag<const T extends string>(flags: Flags, name: TextFlag, choices: readonly T[]): T | undefined {
  const text = flags[name];
  return text === undefined ? undefined : choice(`--${name}`, text, choices);
}

export function countFlag(flags: Flags, name: TextFlag, least: 0 | 1 = 1): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(`--${name} must be a whole number${least ? ' above 0' : ''}, not "${text}"`);
}

const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** In milliseconds. A bare number is seconds. */
export function durationFlag(flags: Flags, name: TextFlag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const [, amount, unit = 's'] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h)?$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * MILLISECONDS[unit];
  throw new UsageError(`--${name} must be a time such as 500ms, 30s or 5m, not "${text}"`);
}

export function sizeFlag(flags: Flags, name: TextFlag): number | undefined {
  const text = flags[name];
  if (text === undefined) return undefined;
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([KMGT])(?:I?B)?|B?)$/.exec(text.toUpperCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? 'KMGT'.indexOf(unit) + 1 : 0));
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes;
  throw new UsageError(`--${name} must be a size such as 512MB or 2GB, not "${text}"`);
}

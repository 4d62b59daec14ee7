import { MillraceError } from '../../../ir/errors.js';
import { type Expression, literal } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import { isText } from '../../../ir/types.js';
import { call } from '../../../kernels/calls.js';
import { I64, STRING } from '../../../kernels/parameters.js';
import { constantValue } from '../../lower/constant-value.js';

type Options = Readonly<Record<string, readonly string[]>>;

interface StringCall {
  readonly name: string;
  readonly written: string;
  readonly args: readonly Expression[];
  readonly options: Options;
  readonly place: string;
  readonly limits: Limits;
}

const IGNORING_CASE = { case_sensitivity: ['CASE_INSENSITIVE'] };

const OTHER_NAMES: readonly (readonly [name: string, written: string, options?: Options])[] = [
  ['char_length', 'len length'],
  ['concat', '|| str_concat'],
  ['ends_with', 'endswith suffix'],
  ['like', '~~ like_escape like_match'],
  ['like', '~~* ilike ilike_escape like_imatch', IGNORING_CASE],
  ['lower', 'lcase'],
  ['octet_length', 'strlen'],
  ['regexp_like', 'regex_match regexp_matches rlike'],
  ['regexp_like', 'regex_imatch', IGNORING_CASE],
  ['regexp_string_split', 'regexp_split_to_array str_split_regex string_split_regex'],
  ['starts_with', 'prefix startswith'],
  ['string_agg', 'group_concat'],
  ['string_split', 'str_split'],
  ['strpos', 'instr'],
  ['upper', 'ucase'],
];

/** What DataFusion, DuckDB and Spark call the standard string functions. */
export const STRING_ALIASES = OTHER_NAMES.flatMap(([name, names, options]) =>
  names.split(' ').map((written) => [written, options ? { name, options } : { name }] as const),
);

/** DataFusion and DuckDB write their SQL's functions under the catalogue's names, with no options. */
export function sqlStringCall(
  invocation: StringCall,
  { producer }: { readonly producer: string | undefined },
): Partial<StringCall> | undefined {
  if (producer !== 'datafusion' && producer !== 'duckdb') return undefined;
  const { name, written, args, options } = invocation;
  if (written === 'concat' && !('null_handling' in options) && args.some(({ type }) => type.nullable)) {
    return { options: { ...options, null_handling: ['IGNORE_NULLS'] } };
  }
  if (name === 'substring' && producer === 'datafusion' && !('negative_start' in options) && args.length > 1) {
    const start = constantValue(args[1], invocation.limits);
    if (start !== undefined && Number(start) >= 0) return undefined;
    return { options: { ...options, negative_start: ['LEFT_OF_BEGINNING'] } };
  }
  if (name === 'regexp_like' && args.length === 3) {
    return { args: args.slice(0, 2), options: flagOptions(flagsOf(invocation, 2), invocation, producer) };
  }
  if (name === 'regexp_replace' && (args.length === 3 || (args.length === 4 && isText(args[3].type)))) {
    const flags = args.length === 4 ? flagsOf(invocation, 3) : '';
    const replacement = producer === 'duckdb' ? withPlainDollars(args[2], invocation.place) : args[2];
    return {
      args: [args[0], args[1], replacement, literal(1n, I64), literal(flags.includes('g') ? 0n : 1n, I64)],
      options: flagOptions(flags.replaceAll('g', ''), invocation, producer),
    };
  }
  return undefined;
}

function flagsOf({ written, args, place, limits }: StringCall, position: number): string {
  const flags = constantValue(args[position], limits);
  if (typeof flags === 'string') return flags;
  throw new MillraceError('unsupported', `the flags of ${written} are not constant text`, { place });
}

/** DuckDB's `m` is not the multiline mode. */
function flagOptions(flags: string, { written, options, place }: StringCall, producer: string): Options {
  const known: Record<string, Options> = {
    i: IGNORING_CASE,
    s: { dotall: ['DOTALL_ENABLED'] },
    ...(producer === 'datafusion' && { m: { multiline: ['MULTILINE_ENABLED'] } }),
  };
  return Array.from(flags).reduce((all, flag) => {
    if (flag in known) return { ...all, ...known[flag] };
    const details = { found: flag, expected: Object.keys(known).join(', '), place };
    throw new MillraceError('unsupported', `unsupported flag of ${written}`, details);
  }, options);
}

/** DuckDB has no `$1` for a group. */
function withPlainDollars(replacement: Expression, place: string): Expression {
  return call('replace', [replacement, literal('$', STRING), literal('$$', STRING)], { place });
}

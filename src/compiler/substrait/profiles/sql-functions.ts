// Meanings that several SQL engines share. They write their own functions under the catalogue's names, with no options.
import { MillraceError } from '../../../ir/errors.js';
import { literal } from '../../../ir/expressions.js';
import { isInteger, isText } from '../../../ir/types.js';
import { I64 } from '../../../kernels/parameters.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Invocation } from '../dialect/invocation.js';
import type { Adapt, MeaningSite } from '../dialect/profile.js';

type Options = Invocation['options'];
type Rewrite = (invocation: Invocation, site: MeaningSite) => Partial<Invocation> | undefined;

/** The options that each letter of a regular expression's flags stands for. */
export type Flags = Readonly<Record<string, Options>>;

export const bitwiseIfIntegers: Adapt = ({ args }, site) => {
  if (!args.every(({ type }) => isInteger(type))) return undefined;
  site.note('functionAlias');
  return { name: 'bitwise_xor' };
};

export const concatSkippingNulls: Adapt = ({ args, options }, site) => {
  if ('null_handling' in options || !args.some(({ type }) => type.nullable)) return undefined;
  site.note('sqlStrings');
  return { options: { ...options, null_handling: ['IGNORE_NULLS'] } };
};

/** A test whose third argument is its flags. */
export function flaggedMatch(known: Flags): Rewrite {
  return (invocation, site) => {
    const { args } = invocation;
    if (args.length !== 3) return undefined;
    site.note('sqlStrings');
    return { args: args.slice(0, 2), options: flagOptions(flagsOf(invocation, 2), invocation, known) };
  };
}

/** A replacement of the first match, or with the flag `g` of all. */
export function flaggedReplace(known: Flags): Rewrite {
  return (invocation, site) => {
    const { args } = invocation;
    if (args.length !== 3 && !(args.length === 4 && isText(args[3].type))) return undefined;
    site.note('sqlStrings');
    const flags = args.length === 4 ? flagsOf(invocation, 3) : '';
    return {
      args: [...args.slice(0, 3), literal(1n, I64), literal(flags.includes('g') ? 0n : 1n, I64)],
      options: flagOptions(flags.replaceAll('g', ''), invocation, known),
    };
  };
}

function flagsOf({ written, args, place, limits }: Invocation, position: number): string {
  const flags = constantValue(args[position], limits);
  if (typeof flags === 'string') return flags;
  throw new MillraceError('unsupported', `the flags of ${written} are not constant text`, { place });
}

function flagOptions(flags: string, { written, options, place }: Invocation, known: Flags): Options {
  return Array.from(flags).reduce((all, flag) => {
    if (flag in known) return { ...all, ...known[flag] };
    const details = { found: flag, expected: Object.keys(known).join(', '), place };
    throw new MillraceError('unsupported', `unsupported flag of ${written}`, details);
  }, options);
}

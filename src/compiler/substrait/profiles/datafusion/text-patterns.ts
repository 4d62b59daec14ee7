// LIKE, and regular expressions in the syntax of Rust's regex crate.
import { MillraceError } from '../../../../ir/errors.js';
import { and, conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { call } from '../../../../kernels/calls.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import { fromRustPattern, fromRustReplacement, type Translation } from '../../../../kernels/text/rust-syntax.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meaning, Meanings, MeaningSite } from '../../dialect/profile.js';
import { IGNORING_CASE } from '../../dialect/string-aliases.js';
import { coerced } from './text-arguments.js';

type Options = Invocation['options'];

/** A pattern with its flags, as our functions take it. */
interface Pattern {
  readonly source: Expression;
  readonly translated: Expression;
  readonly options: Options;
  /** Present for a constant. */
  readonly known?: Translation;
}

const text = (value: string): Expression => literal(value, STRING);
const i64 = (value: bigint): Expression => literal(value, I64);

/** A backslash escapes by default, and stands for itself at the end. */
const like: Adapt = (invocation, site) => {
  const { options, limits } = invocation;
  const args = coerced(invocation, site, 'text');
  if (args.length < 2 || (args.length > 2 && constantValue(args[2], limits) === undefined)) return { args };
  const stated = args.length > 2 ? (constantValue(args[2], limits) as string | null) : undefined;
  if (stated === null) site.note('nullEscape');
  const [escape, pattern] = [stated ?? '\\', constantValue(args[1], limits) as string | null | undefined];
  if (pattern !== undefined && !pattern?.includes(escape)) return { args: args.slice(0, 2) };
  if (!stated) site.note('sqlStrings');
  const mayEndInEscape = escape === '\\' && (pattern?.endsWith(escape) ?? true);
  return {
    args: [args[0], args[1], text(escape)],
    options: mayEndInEscape ? { trailing_escape: ['LITERAL'], ...options } : options,
  };
};

const test: Adapt = (invocation, site) => {
  const args = coerced(invocation, site, 'text');
  if (args.length < 2) return undefined;
  const { translated, options } = patternOf(invocation, site, args[1], orNoFlags(args.at(2), invocation));
  return { args: [args[0], translated], options };
};

/** DataFusion's optimizer turns the test for `.*` into one for null, whose result is never null. */
const positiveTest: Adapt = (invocation, site) => {
  const { args, limits, place } = invocation;
  const [, pattern, flags = ''] = args.map((arg, i) => (i === 0 ? undefined : (constantValue(arg, limits) ?? null)));
  if (pattern !== '.*' || (flags !== '' && flags !== 'i')) return test(invocation, site);
  site.note('sqlStrings');
  return call('is_not_null', [args[0]], { place });
};

const match: Adapt = (invocation, site) => {
  const { args, options } = { ...invocation, ...(test(invocation, site) as Partial<Invocation>) };
  return { args, options: { unmatched_group: ['OMIT'], ...options } };
};

const replace: Adapt = (invocation, site) => {
  const { place, limits } = invocation;
  if (invocation.args.length < 3 || invocation.args.length > 4) return undefined;
  const [input, source, template, flags = text('')] = coerced(invocation, site, 'text');
  site.note('sqlStrings');
  const isGlobal = folded(call('contains', [flags, text('g')], { place }), invocation);
  const pattern = patternOf(invocation, site, source, call('replace', [flags, text('g'), text('')], { place }));
  const known = constantValue(template, limits);
  const replacement =
    pattern.known && typeof known === 'string'
      ? text(fromRustReplacement(known, pattern.known.groups))
      : call('regexp_replacement_from_rust', [template, pattern.source], { place });
  const occurrence =
    isGlobal.kind === 'literal'
      ? i64(isGlobal.value ? 0n : 1n)
      : conditional([{ when: isGlobal, then: i64(0n) }], i64(1n));
  return {
    args: [input, pattern.translated, replacement, i64(1n), occurrence],
    options: scanning(pattern, invocation),
  };
};

const count: Adapt = (invocation, site) => {
  const args = coerced(invocation, site, 'text', 'text', 'integer', 'text');
  if (args.length < 2) return undefined;
  const pattern = patternOf(invocation, site, args[1], args.at(3));
  const details = { options: scanning(pattern, invocation), place: invocation.place };
  const search: Search = (input, start) => call(invocation.name, [input, pattern.translated, start], details);
  return fromStart(invocation, pattern, args[0], args.at(2), search, (found) => found);
};

/** The position of a group is that in the first match, whichever occurrence is asked for. */
const position: Adapt = (invocation, site) => {
  const { place } = invocation;
  const args = coerced(invocation, site, 'text', 'text', 'integer', 'integer', 'text', 'integer');
  if (args.length < 2) return undefined;
  const [input, source, start = i64(1n), occurrence = i64(1n)] = args;
  const pattern = patternOf(invocation, site, source, args.at(4));
  const details = { options: scanning(pattern, invocation), place };
  const exceeds = (value: Expression, bound: number): Expression => call('gt', [value, i64(BigInt(bound))], { place });
  const search: Search = (input, start) => {
    const find = (...more: Expression[]): Expression =>
      call(invocation.name, [input, pattern.translated, start, ...more], details);
    if (args.length < 6) return find(occurrence);
    const group = args[5];
    const branches = [
      { when: call('is_null', [call('add', [occurrence, group], { place })], { place }), then: literal(null, I64) },
      { when: exceeds(group, 0), then: find(i64(1n), group) },
    ];
    return conditional(branches, find(occurrence));
  };
  return fromStart(invocation, pattern, input, start, search, (found) => {
    const skipped = call('subtract', [start, i64(1n)], { place });
    return conditional([{ when: exceeds(found, 0), then: call('add', [found, skipped], { place }) }], found);
  });
};

function negated({ name, options, adapt }: Meaning): Meaning {
  return {
    name,
    options,
    adapt: (invocation, site): Expression => {
      const { args, options, place } = { ...invocation, ...(adapt!(invocation, site) as Partial<Invocation>) };
      return call('not', [call(name, args, { options, place })], { place });
    },
  };
}

const LIKE = { name: 'like', adapt: like };
const ILIKE = { ...LIKE, options: IGNORING_CASE };
const MATCHES = { name: 'regexp_like', adapt: test };
const IMATCHES = { ...MATCHES, options: IGNORING_CASE };

export const PATTERN_FUNCTIONS: Meanings = {
  'like like_match': LIKE,
  'ilike like_imatch': ILIKE,
  like_not_match: negated(LIKE),
  like_not_imatch: negated(ILIKE),
  'regexp_like regex_match': { ...MATCHES, adapt: positiveTest },
  regex_imatch: { ...IMATCHES, adapt: positiveTest },
  regex_not_match: negated(MATCHES),
  regex_not_imatch: negated(IMATCHES),
  regexp_match: { name: 'regexp_match', adapt: match },
  regexp_replace: { name: 'regexp_replace', adapt: replace },
  regexp_count: { name: 'regexp_count_substring', adapt: count },
  regexp_instr: { name: 'regexp_strpos', adapt: position },
};

/** The flags go before the pattern, as `(?i)`. */
function patternOf(invocation: Invocation, site: MeaningSite, given: Expression, flags?: Expression): Pattern {
  const { place, limits } = invocation;
  const hasFlags = flags && constantValue(flags, limits) !== '';
  const source = hasFlags ? call('concat', [text('(?'), flags, text(')'), given], { place }) : given;
  const value = constantValue(source, limits);
  if (value === null) return { source, translated: literal(null, STRING), options: invocation.options };
  const known = value === undefined ? undefined : translationAt(value as string, place);
  if (flags || !known || known.pattern !== value) site.note('sqlStrings');
  const boundaries: Options = known?.hasUnicodeBoundaries === false ? {} : { word_boundary: ['UNICODE'] };
  const translated = known ? text(known.pattern) : call('regexp_from_rust', [source], { place });
  return { source, translated, known, options: { ...boundaries, ...invocation.options } };
}

function translationAt(pattern: string, place: string): Translation {
  try {
    return fromRustPattern(pattern);
  } catch (error) {
    throw error instanceof MillraceError ? new MillraceError(error.code, error.message, { place }) : error;
  }
}

/** The options for going from match to match. The choice about empty matches is stated only where there may be any. */
function scanning({ translated, options, known }: Pattern, { place, limits }: Invocation): Options {
  const matchesEmpty = constantValue(call('regexp_like', [text(''), translated], { options, place }), limits);
  const mayBeEmpty = matchesEmpty !== false || /\\b/i.test(known?.pattern ?? '');
  return mayBeEmpty ? { empty_match: ['NOT_AFTER_MATCH'], ...options } : options;
}

type Search = (input: Expression, start: Expression) => Expression;

/** DataFusion cuts off the text before the start, so anchors and word boundaries do not see it. */
function fromStart(
  { place, limits }: Invocation,
  { known }: Pattern,
  input: Expression,
  start = i64(1n),
  search: Search,
  inWhole: (found: Expression) => Expression,
): Expression {
  const seesBehind = !known || /(?<!\[)\^|\\[AbB]/.test(known.pattern);
  if (!seesBehind || constantValue(start, limits) === 1n) return search(input, start);
  const end = call('add', [call('char_length', [input], { place }), i64(1n)], { place });
  const when = and([call('gt', [start, i64(1n)], { place }), call('lte', [start, end], { place })]);
  const then = inWhole(search(call('substring', [input, start], { place }), i64(1n)));
  return conditional([{ when, then }], search(input, start));
}

function orNoFlags(flags: Expression | undefined, { place, limits }: Invocation): Expression | undefined {
  if (!flags) return undefined;
  const known = constantValue(flags, limits);
  return known === undefined ? call('coalesce', [flags, text('')], { place }) : text((known as string | null) ?? '');
}

function folded(expression: Expression, { limits }: Invocation): Expression {
  const value = constantValue(expression, limits);
  return value === undefined ? expression : literal(value, expression.type);
}

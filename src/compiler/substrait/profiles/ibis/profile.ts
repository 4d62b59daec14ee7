// Ibis leaves much to its backends. Where it does, the meaning is that of its default one, DuckDB.
import type { Expression } from '../../../../ir/expressions.js';
import { isInteger } from '../../../../ir/types.js';
import { withZone } from '../../../../ir/zones.js';
import { type CastMeaning, functionTable, type Meaning, type Profile } from '../../dialect/profile.js';
import { duckdbCast } from '../duckdb/casts.js';
import { onClock } from '../duckdb/clock.js';
import { BETWEEN, COMPARISON_NAMES, floatIn, NULLIF, totallyOrdered } from '../duckdb/comparisons.js';
import { MODULUS, ROUND, SIGN } from '../duckdb/numbers.js';
import { RE2, replaced } from '../duckdb/patterns.js';
import { substringOf, trimming, UPPER, upperCase } from '../duckdb/text.js';
import { CallFormula, Formula, formula } from '../formula.js';
import { LOSSES } from './losses.js';

/** Python's `string.whitespace`. */
const WHITESPACE = ' \t\n\r\v\f';

/** What is compared with an instant is a time on the session's clock, whatever zone the column has. */
function asInstants(f: CallFormula, args: readonly Expression[]): readonly Expression[] | undefined {
  const isInstant = ({ type }: Expression): boolean => type.kind === 'timestamp_tz';
  if (!args.some(isInstant) || args.every(isInstant)) return undefined;
  const { type } = args.find(isInstant)!;
  return args.map((arg) => (isInstant(arg) ? arg : f.site.cast(arg, withZone(type, undefined), f.place)));
}

const comparison = (name: string): Meaning =>
  formula(name, (f, x, y) => {
    const instants = asInstants(f, [x, y]);
    return instants ? f.call(name, ...instants) : totallyOrdered(f, name, x, y);
  });

const between: Meaning = {
  name: 'between',
  adapt(invocation, site) {
    const args = asInstants(new CallFormula(invocation, site), invocation.args);
    return args ? { args } : BETWEEN.adapt!(invocation, site);
  },
};

/** It counts from 0, or from the end if negative. */
const substring = formula(
  'substring',
  (f, text, start, ...[length]) => {
    if (!isInteger(start.type)) return undefined;
    f.site.note('zeroBasedSubstring');
    const next = f.call('add', start, 1n);
    const isFromLeft = Number(f.constant(start) ?? -1) >= 0;
    const first = isFromLeft
      ? next
      : f.choose(f.call('lt', start, 0n), f.call('add', next, f.call('char_length', text)), next);
    return length ? substringOf(f, text, first, length) : f.call('substring', text, first);
  },
  3,
);

const capitalize = formula('capitalize', (f, text) =>
  f.call('concat', upperCase(f, f.call('left', text, 1n)), f.call('lower', f.call('substring', text, 2n))),
);

const extract = formula('extract', (f, x) =>
  x.type.kind === 'timestamp_tz' ? f.part(onClock(f, x), ...f.invocation.enums) : undefined,
);

/** An integer counts seconds since 1970. */
const epochCast: CastMeaning = (input, type, place, site) => {
  if (!isInteger(input.type) || (type.kind !== 'timestamp' && type.kind !== 'timestamp_tz')) return undefined;
  return site.cast(new Formula(place, site).call('to_timestamp', input), type, place);
};

export const PROFILE: Profile = {
  title: 'Ibis',
  traits: { omitsUnlimitedCount: true },
  scalars: functionTable(trimming(WHITESPACE), {
    ...Object.fromEntries(COMPARISON_NAMES.map((name) => [name, comparison(name)])),
    between,
    nullif: NULLIF,
    coalesce: formula('coalesce', (f) => f.refuse('with no arguments, as Ibis writes coalesce and fill_null,')),
    modulus: MODULUS,
    sign: SIGN,
    round: ROUND,
    logb: formula('ln', (f, x, base) => f.call('divide', f.call('ln', x), f.call('ln', base))),
    upper: UPPER,
    capitalize,
    'substring substr': substring,
    strpos: formula('strpos', (f, text, part) => f.call('subtract', f.call('strpos', text, part), 1n)),
    regexp_match_substring: formula('regexp_extract', (f, text, pattern, group) =>
      f.call('regexp_extract', text, pattern, group),
    ),
    regexp_replace: formula('regexp_replace', (f, text, pattern, replacement) =>
      replaced(f, text, { pattern, options: RE2, isGlobal: true }, replacement),
    ),
    extract,
  }),
  casts: [epochCast, duckdbCast],
  floatIn,
  losses: LOSSES,
};

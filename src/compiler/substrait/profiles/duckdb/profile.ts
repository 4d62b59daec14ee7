import { literal } from '../../../../ir/expressions.js';
import { call } from '../../../../kernels/calls.js';
import { STRING } from '../../../../kernels/parameters.js';
import { extractedPart, standardDateCall } from '../../dialect/datetime-calls.js';
import { type Adapt, functionTable, type Profile } from '../../dialect/profile.js';
import { bitwiseIfIntegers, concatSkippingNulls, type Flags, flaggedMatch, flaggedReplace } from '../sql-functions.js';

/** Spark counts these from other days. */
const PART_NAMES = new Map([
  ['dayofweek', 'dow'],
  ['weekday', 'dow'],
]);

/** Its `m` is not the multiline mode. */
const FLAGS: Flags = { i: { case_sensitivity: ['CASE_INSENSITIVE'] }, s: { dotall: ['DOTALL_ENABLED'] } };

const datePart: Adapt = (invocation) => standardDateCall({ ...invocation, name: invocation.written }, PART_NAMES);

const extract: Adapt = (invocation, site) => {
  const changes = extractedPart(invocation, PART_NAMES);
  if (changes) site.note('functionAlias');
  return changes;
};

/** It has no `$1` for a group. */
const replace: Adapt = (invocation, site) => {
  const changes = flaggedReplace(FLAGS)(invocation, site);
  if (!changes?.args) return undefined;
  const dollars = [literal('$', STRING), literal('$$', STRING)];
  const replacement = call('replace', [changes.args[2], ...dollars], { place: invocation.place });
  return { ...changes, args: changes.args.with(2, replacement) };
};

export const PROFILE: Profile = {
  title: 'DuckDB',
  traits: { projectReplacesInputBefore: 58 },
  scalars: functionTable({
    concat: { name: 'concat', adapt: concatSkippingNulls },
    'date_part datepart dayofweek weekday': { name: 'extract', adapt: datePart },
    extract: { name: 'extract', adapt: extract },
    greatest: 'greatest_skip_null',
    least: 'least_skip_null',
    'regexp_like regexp_matches': { name: 'regexp_like', adapt: flaggedMatch(FLAGS) },
    regexp_replace: { name: 'regexp_replace', adapt: replace },
    xor: { name: 'xor', adapt: bitwiseIfIntegers },
  }),
};

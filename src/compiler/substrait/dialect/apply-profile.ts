import type { ColumnIds } from '../../../ir/column-ids.js';
import { MillraceError } from '../../../ir/errors.js';
import type { Expression } from '../../../ir/expressions.js';
import { statedCast } from '../../../kernels/coerce.js';
import type { Dialect } from './dialect.js';
import type { Invocation } from './invocation.js';
import type { FunctionKind, Meaning, MeaningSite, Refusal } from './profile.js';

export function meaningSite(
  dialect: Dialect,
  ids: ColumnIds,
  resolve: MeaningSite['resolve'],
  castsToNull = false,
): MeaningSite {
  const site: MeaningSite = {
    ids,
    resolve,
    castsToNull,
    note: (rule) => dialect.note(rule),
    predates: (minor) => dialect.predates(minor),
    cast(input, type, place) {
      for (const meaning of dialect.profile?.casts ?? []) {
        const converted = meaning(input, type, place, site);
        if (converted) return converted;
      }
      return statedCast(input, type, place);
    },
  };
  return site;
}

/** The call as its producer means it, or nothing if the profile is silent on it. */
export function profiledCall(
  invocation: Invocation,
  kind: FunctionKind,
  dialect: Dialect,
  ids: ColumnIds,
): Invocation | undefined {
  const { written, place } = invocation;
  const meaning =
    invocation.isArrow && !dialect.traits.namesArrowFunctions ? undefined : meaningOf(written, kind, dialect);
  if (!meaning) return undefined;
  if ('refused' in meaning) {
    const reason = `${dialect.profile!.title}'s function ${written} is not supported: ${meaning.refused}`;
    throw new MillraceError('unsupported', reason, { place });
  }
  const { name, options, adapt } = meaning;
  if (name !== written) dialect.note('functionAlias');
  const renamed = { ...invocation, name, given: invocation.args, options: { ...options, ...invocation.stated } };
  const changes = adapt?.(renamed, meaningSite(dialect, ids, invocation.resolve));
  return changes && isExpression(changes) ? { ...renamed, whole: changes } : { ...renamed, ...changes };
}

/** Our name for a scalar function. */
export function profiledName(written: string, dialect: Dialect): string {
  const meaning = meaningOf(written, 'scalars', dialect);
  return meaning && 'name' in meaning ? meaning.name : written;
}

function meaningOf(written: string, kind: FunctionKind, { profile }: Dialect): Meaning | Refusal | undefined {
  return profile?.[kind]?.get(written) ?? (kind === 'windows' ? profile?.aggregates?.get(written) : undefined);
}

function isExpression(changes: Partial<Invocation> | Expression): changes is Expression {
  return 'kind' in changes;
}

// DataFusion lays out the result of grouping sets in its own way, and its references above count on that.
import { equals } from '@bufbuild/protobuf';
import { type AggregateRel, ExpressionSchema, ReadRelSchema } from '../../../gen/substrait/algebra_pb.js';
import { columnRef, conditional, type Expression, literal } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { simpleType } from '../../../ir/types.js';
import { fromInteger } from '../../../ir/values.js';
import { call } from '../../../kernels/calls.js';
import type { Context, Site } from '../context.js';
import { findMessages } from '../find-messages.js';
import type { GroupingSet } from '../grouping-sets.js';
import { unsupported } from '../plan-errors.js';
import type { Dialect } from './dialect.js';
import type { Placed } from './old-fields.js';

type Keys = Placed<AggregateRel['groupingExpressions'][number]>[];

const ID_KINDS = ['u8', 'u16', 'u32', 'u64'] as const;

/** An emit on the aggregate shows a producer that has the specification's layout in mind. */
export function hasGroupingId({ common }: AggregateRel, dialect: Dialect): boolean {
  return dialect.traits.writesGroupingId === true && common?.emitKind.case !== 'emit';
}

/** The keys of one grouping that its producer outputs. */
export function outputKeys(keys: Keys, context: Context): Keys {
  const { dialect } = context;
  if (!dialect.traits.mergesRepeatedKeys) return keys;
  const distinct = keys.filter(([key], i) => keys.findIndex(([other]) => equals(ExpressionSchema, other, key)) === i);
  if (distinct.length === keys.length || isOptimized(context)) return keys;
  dialect.note('mergedKeys');
  return distinct;
}

/** DataFusion's optimizer gives every read of a table a mask. */
function isOptimized({ trees }: Context): boolean {
  return (
    trees !== undefined && findMessages(trees.plan, ReadRelSchema).some(({ projection }) => projection !== undefined)
  );
}

/** DataFusion may list a key again for each set, and still outputs it once. */
export function distinctKeys(
  written: { keys: Keys; sets: GroupingSet[] },
  { place, context }: Site,
): { keys: Keys; sets: GroupingSet[] } {
  const keys: Keys = [];
  const positions = written.keys.map((key) => {
    const known = keys.findIndex(([other]) => equals(ExpressionSchema, other, key[0]));
    return known >= 0 ? known : keys.push(key) - 1;
  });
  const sets = written.sets.map((set) => [...new Set(set.map((index) => positions[index]))]);
  // Simplifying may have made two keys alike. They stay two columns, and the plan does not say which is in which set.
  if (sets.some((set, i) => set.length < written.sets[i].length) && isOptimized(context)) {
    throw unsupported('a key that is twice in a grouping set of an optimized plan', place);
  }
  return { keys, sets };
}

/** The keys, a number with a bit for each key that the row's set lacks (the first key's is highest), and the measures. */
export function withGroupingId(
  groups: Relation,
  keyCount: number,
  sets: readonly GroupingSet[],
  dialect: Dialect,
): Expression[] {
  dialect.note('groupingId');
  const kind = ID_KINDS.find((_, i) => keyCount <= 8 << i);
  if (kind === undefined) throw unsupported('a grouping id of more than 64 keys', dialect.place);
  const type = simpleType(kind);
  const all = (1n << BigInt(keyCount)) - 1n;
  const ids = sets.map((set) => set.reduce((id, key) => id - (1n << BigInt(keyCount - 1 - key)), all));
  const fields: Expression[] = groups.columns.map(columnRef);
  const position = fields.pop()!;
  const branches = ids.map((id, i) => ({
    when: call('equal', [position, literal(i, simpleType('i32'))]),
    then: literal(fromInteger(id, type), type),
  }));
  return fields.toSpliced(keyCount, 0, conditional(branches.slice(1), branches[0].then));
}

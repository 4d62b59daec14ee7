// DataFusion lays out the result of grouping sets in its own way, and its references above count on that.
import { equals } from '@bufbuild/protobuf';
import { type AggregateRel, ExpressionSchema } from '../../../gen/substrait/algebra_pb.js';
import { columnRef, conditional, type Expression, literal } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { simpleType } from '../../../ir/types.js';
import { fromInteger } from '../../../ir/values.js';
import { call } from '../../../kernels/calls.js';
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

/** DataFusion may list a key again for each set, and still outputs it once. */
export function distinctKeys(written: { keys: Keys; sets: GroupingSet[] }): { keys: Keys; sets: GroupingSet[] } {
  const keys: Keys = [];
  const positions = written.keys.map((key) => {
    const known = keys.findIndex(([other]) => equals(ExpressionSchema, other, key[0]));
    return known >= 0 ? known : keys.push(key) - 1;
  });
  return { keys, sets: written.sets.map((set) => [...new Set(set.map((index) => positions[index]))]) };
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

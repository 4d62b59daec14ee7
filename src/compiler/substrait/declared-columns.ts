import { type ReadRel, ReadRelSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { MillraceError } from '../../ir/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../ir/limits.js';
import { atOnce } from '../../ir/steps.js';
import { type DataType, sameType } from '../../ir/types.js';
import { PlanSize } from '../bind/plan-size.js';
import { Dialect } from './dialect/dialect.js';
import type { Profile } from './dialect/profile.js';
import { Extensions } from './extensions.js';
import { findMessages } from './find-messages.js';
import { bindBaseSchema } from './relations/base-schema.js';

export interface DeclaredColumn {
  readonly name: string;
  /** Absent where the plan gives no type, or several. */
  readonly type?: DataType;
}

/**
 * The columns in the base schemas of the chosen reads, before the plan is bound. Nothing if there are none, or if
 * one is faulty, which binding then reports.
 */
export function declaredColumns(
  plan: Plan,
  profile: Profile | undefined,
  isChosen: (read: ReadRel) => boolean,
  limits: Limits = DEFAULT_LIMITS,
): DeclaredColumn[] | undefined {
  const columns = new Map<string, DeclaredColumn>();
  try {
    const dialect = new Dialect(plan.version, profile);
    const context = {
      dialect,
      extensions: new Extensions(plan, dialect),
      size: new PlanSize(limits),
    };
    for (const read of findMessages(plan, ReadRelSchema).filter(isChosen)) {
      const { names = [], fields } = atOnce(bindBaseSchema(read.baseSchema, 'baseSchema', context));
      for (const [i, name] of names.entries()) {
        const type = fields?.[i].type;
        const earlier = columns.has(name) ? columns.get(name)!.type : type;
        const agreed = type && earlier && sameType(type, earlier) ? (type.nullable ? type : earlier) : undefined;
        columns.set(name, { name, type: agreed });
      }
    }
  } catch (error) {
    if (error instanceof MillraceError) return undefined;
    throw error;
  }
  return columns.size > 0 ? [...columns.values()] : undefined;
}

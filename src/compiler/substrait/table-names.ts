import { ReadRel_NamedTableSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { findMessages } from './find-messages.js';

/** The qualified name of each table that the plan reads, once. */
export function tableNames(plan: Plan): (readonly string[])[] {
  const tables = findMessages(plan, ReadRel_NamedTableSchema);
  return [...new Map(tables.map(({ names }) => [JSON.stringify(names), names])).values()];
}

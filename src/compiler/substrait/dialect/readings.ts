import { ProjectRelSchema } from '../../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../../gen/substrait/plan_pb.js';
import { findMessages } from '../find-messages.js';
import { Dialect } from './dialect.js';
import type { Profile } from './profile.js';

/**
 * The ways to read a plan, likeliest first. The first under which it binds and fits its root names is used.
 * Old DuckDB and DataFusion wrote no emit, and meant a project to drop its input. One emit shows a newer producer.
 */
export function readingsOf(plan: Plan, profile: Profile | undefined): readonly Dialect[] {
  const standard = new Dialect(plan.version, profile);
  if (!standard.predates(standard.traits.projectReplacesInputBefore ?? 0)) return [standard];
  const projects = findMessages(plan, ProjectRelSchema);
  if (projects.length === 0 || projects.some(({ common }) => common?.emitKind.case === 'emit')) return [standard];
  return [new Dialect(plan.version, profile, true), standard];
}

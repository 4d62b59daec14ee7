// Before DataFusion analyses a plan, SQL's GROUPING(a, b) stands among the measures, though it aggregates nothing.
import { conditional, type Expression, literal } from '../../../ir/expressions.js';
import { simpleType } from '../../../ir/types.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { call } from '../../../kernels/calls.js';
import type { GroupingSet } from '../grouping-sets.js';
import { invalid, unsupported } from '../plan-errors.js';

const MAX_ARGUMENTS = 31;

const i32 = (value: number): Expression => literal(value, simpleType('i32'));

/** The groups of an aggregate. `position` tells which set a row is from, where there are several. */
export interface Groups {
  readonly keys: readonly Expression[];
  readonly sets: readonly GroupingSet[];
  readonly position?: Expression;
}

/** A bit for each argument that the row's set lacks. The first argument's is highest. */
export function groupingMask(args: readonly Expression[], { keys, sets, position }: Groups, place: string): Expression {
  if (args.length > MAX_ARGUMENTS) throw unsupported(`grouping with more than ${MAX_ARGUMENTS} arguments`, place);
  const identities = keys.map((key) => expressionKey(key));
  const chosen = args.map((argument) => identities.indexOf(expressionKey(argument)));
  if (chosen.includes(-1)) throw invalid('an argument of grouping is no grouping key', place);
  const masks = sets.map((set) => i32(chosen.reduce((mask, key) => 2 * mask + Number(!set.includes(key)), 0)));
  if (position === undefined) return masks[0];
  const branches = masks.map((then, i) => ({ when: call('equal', [position, i32(i)]), then }));
  return conditional(branches.slice(1), masks[0]);
}
